package aircheck.media.container;

import aircheck.media.codec.Bytes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Writes an MP4 that can be sent as it is made (ISO 14496-12 8.8). */
public final class FragmentedMp4Writer implements Mp4Writer {
    private static final int BASE_IS_MOOF = 0x20000;
    /** A data offset, and each sample's duration, size, flags and composition offset. */
    private static final int RUN_FIELDS = 0xF01;

    private static final int SYNC_SAMPLE = 0x0200_0000;
    private static final int DEPENDENT_SAMPLE = 0x0101_0000;

    private final OutputStream out;
    private final HeaderSource source;
    private SampleBatch batch = new SampleBatch();
    private int fragments;

    public FragmentedMp4Writer(OutputStream out, HeaderSource source) {
        this.out = new BufferedOutputStream(out, 1 << 18);
        this.source = source;
    }

    @Override
    public void write(int track, Sample sample) throws IOException {
        if (batch.endsBefore(track, sample)) {
            finish();
        }
        batch.add(track, sample);
    }

    @Override
    public void finish() throws IOException {
        if (fragments++ == 0) {
            Bytes.concat(List.of(Mp4Header.FILE_TYPE, source.header().fragmented()))
                    .writeTo(out);
        }
        fragment(fragment(0).length() + 8).writeTo(out);
        new BoxWriter("").u32(8 + batch.bytes()).text("mdat").body().writeTo(out);
        batch.writeTo(out);
        out.flush();
        batch = new SampleBatch();
    }

    private Bytes fragment(long dataOffset) {
        BoxWriter fragment = new BoxWriter("moof")
                .add(BoxWriter.full("mfhd", 0, 0).u32(fragments).build());
        long offset = dataOffset;
        for (Map.Entry<Integer, List<Sample>> track : batch.tracks().entrySet()) {
            BoxWriter run = BoxWriter.full("trun", 0, RUN_FIELDS)
                    .u32(track.getValue().size())
                    .u32(offset);
            for (Sample sample : track.getValue()) {
                run.u32(sample.duration())
                        .u32(sample.size())
                        .u32(sample.sync() ? SYNC_SAMPLE : DEPENDENT_SAMPLE)
                        .u32(sample.shownAfter());
                offset += sample.size();
            }
            fragment.add(BoxWriter.of(
                    "traf",
                    BoxWriter.full("tfhd", 0, BASE_IS_MOOF)
                            .u32(track.getKey() + 1L)
                            .build(),
                    BoxWriter.full("tfdt", 1, 0)
                            .u64(track.getValue().get(0).dts())
                            .build(),
                    run.build()));
        }
        return fragment.build();
    }
}
