package aircheck.media.container;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes an MP4 file with its index at the front, in room that is left for it, so that the data is written once. */
public final class IndexedMp4Writer implements Mp4Writer {
    private static final int MDAT_HEADER = 16;
    private static final int FREE_HEADER = 8;

    private final FileChannel file;
    private final OutputStream out;
    private final HeaderSource source;
    private final long room;
    private final Map<Integer, SampleTable> tables = new HashMap<>();
    private SampleBatch batch = new SampleBatch();
    private long written;

    /**
     * @param file open to read and write
     * @param expectedSamples of all tracks. If there are many more, the data has to be moved at the end.
     */
    public IndexedMp4Writer(FileChannel file, long expectedSamples, HeaderSource source) throws IOException {
        this.file = file;
        this.source = source;
        room = 4096 + 14 * expectedSamples;
        out = new BufferedOutputStream(Channels.newOutputStream(file.position(room + MDAT_HEADER)), 1 << 18);
    }

    @Override
    public void write(int track, Sample sample) throws IOException {
        if (batch.endsBefore(track, sample)) {
            writeBatch();
        }
        batch.add(track, sample);
    }

    @Override
    public void finish() throws IOException {
        writeBatch();
        out.flush();
        Mp4Header header = source.header();
        List<SampleTable> all =
                IntStream.range(0, header.tracks().size()).mapToObj(this::table).toList();
        long used = Mp4Header.FILE_TYPE.length() + (long) header.indexed(all, 0).length();
        long front = Math.max(room, used + FREE_HEADER);
        moveData(front - room);
        file.position(0);
        Mp4Header.FILE_TYPE.writeTo(out);
        header.indexed(all, front + MDAT_HEADER).writeTo(out);
        new BoxWriter("").u32(front - used).text("free").body().writeTo(out);
        out.flush();
        file.position(front);
        new BoxWriter("").u32(1).text("mdat").u64(MDAT_HEADER + written).body().writeTo(out);
        out.flush();
    }

    private void writeBatch() throws IOException {
        batch.tracks()
                .forEach((track, samples) -> samples.forEach(sample -> {
                    table(track).add(sample, written);
                    written += sample.size();
                }));
        batch.writeTo(out);
        batch = new SampleBatch();
    }

    private SampleTable table(int track) {
        return tables.computeIfAbsent(track, first -> new SampleTable());
    }

    private void moveData(long distance) throws IOException {
        byte[] block = new byte[1 << 18];
        for (long left = distance == 0 ? 0 : written; left > 0; left -= block.length) {
            int count = (int) Math.min(block.length, left);
            long from = room + MDAT_HEADER + left - count;
            Media.readFully(file, from, block, 0, count);
            file.position(from + distance);
            out.write(block, 0, count);
            out.flush();
        }
    }
}
