package aircheck.media.container;

import aircheck.media.codec.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The index of one track of an MP4 file (ISO 14496-12 8.6 and 8.7), kept as compactly as it is written. */
final class SampleTable {
    /** Entries that each give a count and a value. */
    private static final class Runs {
        private final BoxWriter entries = new BoxWriter("");
        private int closed;
        private long count;
        private long value;

        void add(long next) {
            if (count > 0 && next != value) {
                entries.u32(count).u32(value);
                closed++;
                count = 0;
            }
            value = next;
            count++;
        }

        Bytes box(String type) {
            BoxWriter box =
                    BoxWriter.full(type, 0, 0).u32(count > 0 ? closed + 1 : 0).add(entries.body());
            return (count > 0 ? box.u32(count).u32(value) : box).build();
        }
    }

    /** Samples that lie together in the file. */
    private record Chunk(long offset, int firstSample) {}

    private final Runs durations = new Runs();
    private final Runs delays = new Runs();
    private final BoxWriter sizes = new BoxWriter("");
    private final BoxWriter syncs = new BoxWriter("");
    private final List<Chunk> chunks = new ArrayList<>();
    private int samples;
    private int syncSamples;
    private boolean reordered;
    private long duration;
    private long dataEnd = -1;

    long duration() {
        return duration;
    }

    /** @param offset counted from the first sample of the file */
    void add(Mp4Writer.Sample sample, long offset) {
        if (offset != dataEnd) {
            chunks.add(new Chunk(offset, samples));
        }
        dataEnd = offset + sample.size();
        durations.add(sample.duration());
        delays.add(sample.shownAfter());
        sizes.u32(sample.size());
        samples++;
        if (sample.sync()) {
            syncs.u32(samples);
            syncSamples++;
        }
        reordered |= sample.shownAfter() != 0;
        duration += sample.duration();
    }

    Bytes boxes(long dataStart) {
        BoxWriter counts = BoxWriter.full("stsc", 0, 0).u32(chunks.size());
        BoxWriter offsets = BoxWriter.full("co64", 0, 0).u32(chunks.size());
        for (int i = 0; i < chunks.size(); i++) {
            counts.u32(i + 1L)
                    .u32((long) (i + 1 < chunks.size() ? chunks.get(i + 1).firstSample() : samples)
                            - chunks.get(i).firstSample())
                    .u32(1);
            offsets.u64(dataStart + chunks.get(i).offset());
        }
        return Bytes.concat(List.of(
                durations.box("stts"),
                reordered ? delays.box("ctts") : Bytes.EMPTY,
                syncSamples < samples
                        ? BoxWriter.full("stss", 0, 0)
                                .u32(syncSamples)
                                .add(syncs.body())
                                .build()
                        : Bytes.EMPTY,
                counts.build(),
                BoxWriter.full("stsz", 0, 0)
                        .u32(0)
                        .u32(samples)
                        .add(sizes.body())
                        .build(),
                offsets.build()));
    }
}
