package aircheck.media.codec;

import java.util.Map;

/** Reads and rewrites the ids in parameter sets and slice headers. */
final class ParameterSetIds {
    private ParameterSetIds() {}

    static int id(NalUnit set) throws DamagedMediaException {
        if (set.isVps()) {
            return set.payload(4).bits(4);
        }
        return set.isSps()
                ? SequenceParameterSet.parse(set).id()
                : PictureParameterSet.parse(set).id();
    }

    static int parentId(NalUnit set) throws DamagedMediaException {
        return set.isSps()
                ? SequenceParameterSet.parse(set).vpsId()
                : PictureParameterSet.parse(set).spsId();
    }

    /**
     * A slice's data must stay aligned to bytes. If the new id's code is as long as the old one's, or longer or shorter by
     * just one byte, the rest of the header moves as it is and need not be understood.
     */
    static boolean canReplace(int ppsId, int other) {
        return (BitWriter.codeLength(other) - BitWriter.codeLength(ppsId)) % Byte.SIZE == 0;
    }

    static NalUnit set(NalUnit set, int id, int parentId) throws DamagedMediaException {
        Bytes plain = set.unescaped(SequenceParameterSet.MAX_BYTES);
        long header = 8L * set.headerLength();
        BitWriter out = new BitWriter();
        out.copy(plain, 0, header);
        long rest;
        if (set.isVps()) {
            out.bits(4, id);
            rest = header + 4;
        } else if (set.isSps()) {
            SequenceParameterSet sps = SequenceParameterSet.parse(set);
            int vpsBits = set.isHevc() ? 4 : 0;
            out.bits(vpsBits, parentId);
            out.copy(plain, header + vpsBits, sps.idPosition());
            out.unsigned(id);
            rest = sps.idPosition() + BitWriter.codeLength(sps.id());
        } else {
            out.unsigned(id);
            out.unsigned(parentId);
            rest = header + BitWriter.codeLength(id(set)) + BitWriter.codeLength(parentId(set));
        }
        out.copy(plain, rest, plain.lastSetBit() + 1);
        return NalUnit.escaping(set.codec(), out.toBytes());
    }

    static NalUnit slice(NalUnit slice, Map<Integer, Integer> ppsIds) throws DamagedMediaException {
        BitReader in = SliceHeader.atPpsId(slice);
        long position = in.position();
        Integer id = ppsIds.get(in.unsigned());
        if (id == null) {
            return slice;
        }
        Bytes plain = slice.unescaped(Integer.MAX_VALUE);
        BitWriter out = new BitWriter();
        out.copy(plain, 0, position);
        out.unsigned(id);
        out.copy(plain, in.position(), 8L * plain.length());
        return NalUnit.escaping(slice.codec(), out.toBytes());
    }
}
