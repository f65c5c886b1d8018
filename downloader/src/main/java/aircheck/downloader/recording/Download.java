package aircheck.downloader.recording;

import aircheck.downloader.fetch.Fetched;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.MemoryBody;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.fetch.TooLargeException;
import aircheck.downloader.tracking.Measurement;
import aircheck.downloader.tracking.Placement;
import aircheck.downloader.tracking.Slot;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.playlist.UnrecordableException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The attempts to store one segment. Until one comes whole, the best that has come of it is kept. */
final class Download {
    /**
     * @param sourceHash of the segment as its server has it, before any sound is joined to it
     * @param sound what was found of its separate sound; null if it needs none
     */
    record Stored(Segment segment, String sourceHash, SoundSearch.@Nullable Outcome sound) {
        boolean awaitsSound() {
            return sound != null && !sound.isFinal();
        }
    }

    /** Video that is in the archive, and whose sound may yet come. */
    private record Unfinished(Stored stored, SoundRendition.Span span, long firstPts, int soundFrames) {}

    private final RecorderContext context;
    private final StreamId stream;
    private final SegmentFetcher fetcher;
    private final SegmentPlacer placer;
    private @Nullable Segment kept;
    private long keptSize = -1;
    private long unmarkedSize = -1;
    private @Nullable Unfinished unfinished;

    Download(RecorderContext context, StreamId stream, SegmentFetcher fetcher, SegmentPlacer placer) {
        this.context = context;
        this.stream = stream;
        this.fetcher = fetcher;
        this.placer = placer;
    }

    /** Returns the whole segment, or throws why there is none yet. */
    Stored attempt(Slot slot, @Nullable SoundRendition sound, Progress progress)
            throws IOException, InterruptedException {
        if (unfinished != null && sound != null) {
            progress.fetched();
            return withLateSound(slot, sound, unfinished);
        }
        return sound == null ? asItIs(slot, progress) : joined(slot, sound, progress);
    }

    private Stored joined(Slot slot, SoundRendition sound, Progress progress) throws IOException, InterruptedException {
        Fetched<MemoryBody> video =
                fetcher.fetch(slot.entry(), MemoryBody::new, progress::advance).orThrow();
        progress.fetched();
        byte[] bytes = video.body().bytes();
        if (!video.endIsMarked() && endsEarly(bytes.clone(), slot.entry().duration())) {
            throw closedEarly(video);
        }
        String hash = ContentHash.of(bytes);
        Media media = Media.parse(bytes);
        if (!media.hasAudio()
                && (media.videoCodec() == VideoCodec.OTHER || media.frames().isEmpty())) {
            throw new UnrecordableException(
                    "the stream's sound is a separate rendition, which can be joined only to H.264 or HEVC video");
        }
        Placement place = placer.place(slot, Measuring.of(media));
        SegmentType type = trust(place, video.took());
        if (media.hasAudio()) {
            return new Stored(keep(slot, video.body().bytes(), type, place), hash, null);
        }
        SoundRendition.Span span = sound.span(media.frames(), place.duration());
        SoundSearch.Result found = sound.await(slot, span);
        byte[] joined = TsWriter.segment(media.frames(), found.frames());
        Stored stored = new Stored(keep(slot, joined, type, place), hash, found.outcome());
        unfinished = new Unfinished(
                stored, span, media.frames().get(0).pts(), found.frames().size());
        return stored;
    }

    /** The video is read back from the archive, since its server may no longer have it. */
    private Stored withLateSound(Slot slot, SoundRendition sound, Unfinished before)
            throws IOException, InterruptedException {
        SoundSearch.Result found = sound.look(slot, before.span());
        Segment segment = before.stored().segment();
        if (found.frames().size() > before.soundFrames()) {
            Media video = Media.read(context.archive().file(segment));
            // MPEG-TS has kept only 33 bits of each timestamp.
            long wrapped = video.firstPts().orElse(before.firstPts()) - before.firstPts();
            List<AudioFrame> frames = found.frames().stream()
                    .map(frame -> frame.at(frame.pts() + wrapped))
                    .toList();
            Placement place = new Placement(segment.start(), segment.duration(), false);
            segment = keep(slot, TsWriter.segment(video.frames(), frames), segment.type(), place);
        }
        Stored stored = new Stored(segment, before.stored().sourceHash(), found.outcome());
        unfinished = new Unfinished(
                stored,
                before.span(),
                before.firstPts(),
                Math.max(before.soundFrames(), found.frames().size()));
        return stored;
    }

    private Stored asItIs(Slot slot, Progress progress) throws IOException, InterruptedException {
        Fetched<SegmentBody> fetched =
                fetcher.fetch(slot.entry(), () -> new SegmentBody(context.archive(), stream, slot), progress::advance);
        progress.fetched();
        try (SegmentBody body = fetched.body()) {
            if (body.isWebPage()) {
                throw new IOException(HlsClient.describe(fetched.address()) + " sent a web page in place of a segment");
            }
            IOException failure = fetched.failure();
            if (failure == null
                    && !fetched.endIsMarked()
                    && endsEarly(body.bytes(), slot.entry().duration())) {
                failure = closedEarly(fetched);
            }
            if (failure == null && !body.isEmpty()) {
                Placement place = placer.place(slot, measure(slot, body));
                Segment segment = keep(body, trust(place, fetched.took()), place);
                placer.stored(slot);
                return new Stored(segment, segment.hash(), null);
            }
            boolean cutShort = !body.isEmpty()
                    && !(failure instanceof DiskException
                            || failure instanceof TooLargeException
                            || failure instanceof UnrecordableException);
            if ((failure == null || cutShort) && body.size() > keptSize) {
                keep(
                        body,
                        cutShort ? SegmentType.PARTIAL : SegmentType.SUSPECT,
                        placer.placePiece(slot, measure(slot, body)));
            }
            throw failure != null
                    ? failure
                    : new IOException(HlsClient.describe(fetched.address()) + " sent an empty segment");
        }
    }

    /** A playlist with dates and exact durations leaves nothing to find out. */
    private static @Nullable Measurement measure(Slot slot, SegmentBody body) throws IOException, InterruptedException {
        return slot.stated() != null && slot.precision().rounding().isZero() ? null : Measuring.of(body);
    }

    /**
     * Where HTTP cannot tell that a body is whole, its content must. Old playlists round durations to whole seconds,
     * some of them upwards, which is believed of a body that has come with the same size twice.
     */
    private boolean endsEarly(byte[] bytes, Duration stated) {
        boolean transportStream = bytes.length > 0 && bytes[0] == 0x47;
        Duration slack =
                Duration.ofMillis(stated.toMillis() % 1000 != 0 ? 150 : bytes.length == unmarkedSize ? 999 : 500);
        unmarkedSize = bytes.length;
        try {
            return (transportStream && bytes.length % 188 != 0)
                    || Media.parse(bytes).length().plus(slack).compareTo(stated) < 0;
        } catch (DamagedMediaException unreadable) {
            return transportStream;
        }
    }

    private static IOException closedEarly(Fetched<?> fetched) {
        return new EOFException(
                HlsClient.describe(fetched.address()) + " closed the connection before the segment's end");
    }

    private SegmentType trust(Placement place, Duration took) {
        return place.jumped() || took.compareTo(context.timings().slow()) >= 0 ? SegmentType.SUSPECT : SegmentType.FULL;
    }

    private Segment keep(Slot slot, byte[] whole, SegmentType type, Placement place) throws IOException {
        try (SegmentBody body = new SegmentBody(context.archive(), stream, slot)) {
            body.write(ByteBuffer.wrap(whole));
            Segment segment = keep(body, type, place);
            placer.stored(slot);
            return segment;
        }
    }

    private Segment keep(SegmentBody body, SegmentType type, Placement place) throws IOException {
        Segment segment = body.commit(type, place);
        context.listener().stored(segment, body.size());
        if (kept != null && !kept.equals(segment)) {
            context.archive().removeReplaced(kept);
        }
        kept = segment;
        keptSize = body.size();
        return segment;
    }
}
