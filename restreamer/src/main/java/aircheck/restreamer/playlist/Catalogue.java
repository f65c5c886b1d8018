package aircheck.restreamer.playlist;

import aircheck.archive.SegmentIndex;
import aircheck.media.container.SegmentFormat;
import aircheck.model.Hour;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import aircheck.model.Times;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns a range into pages, one for each hour. It looks into each file once, and writes each whole hour
 * once, so a long playlist costs little more than its two ends.
 */
final class Catalogue {
    /** About 27 hours of 2 s segments. */
    static final int MOST_SEGMENTS = 50_000;

    private static final int MOST_KEPT = MOST_SEGMENTS + 10_000;

    private record WholeHour(StreamId stream, Hour hour) {}

    private record Written(long revision, Page page) {}

    private final SegmentIndex index;
    private final LoadingCache<Segment, Listed> seen =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_KEPT).build(this::look);
    private final Cache<WholeHour, Written> written = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MOST_KEPT)
            .weigher((WholeHour hour, Written kept) -> kept.page().items().size() + 1)
            .build();

    Catalogue(SegmentIndex index) {
        this.index = index;
    }

    Listed listed(Segment segment) {
        return seen.get(segment);
    }

    List<Page> pages(StreamId stream, TimeRange range) {
        List<Page> pages = new ArrayList<>();
        int segments = 0;
        for (Hour hour = Hour.of(range.start()); hour.start().isBefore(range.end()); hour = hour.plus(1)) {
            TimeRange whole = hour.range();
            TimeRange part = whole.clip(range);
            pages.add(
                    pages.isEmpty() || !part.equals(whole)
                            ? page(index.timeline(stream, part), pages.isEmpty())
                            : wholeHour(stream, hour, whole));
            segments += pages.get(pages.size() - 1).items().size();
            if (segments > MOST_SEGMENTS) {
                throw new InvalidInputException(
                        "end",
                        Times.format(range.end()),
                        "makes a playlist of over " + MOST_SEGMENTS + " segments; ask for a shorter range");
            }
        }
        return pages;
    }

    private Page wholeHour(StreamId stream, Hour hour, TimeRange range) {
        long revision = index.revision(stream, range);
        WholeHour key = new WholeHour(stream, hour);
        Written kept = written.getIfPresent(key);
        if (kept == null || kept.revision() != revision) {
            kept = new Written(revision, page(index.timeline(stream, range), false));
            written.put(key, kept);
        }
        return kept.page();
    }

    /** A segment that begins before a later page belongs to the page before. */
    private Page page(Timeline timeline, boolean first) {
        List<Item> items = new ArrayList<>(timeline.spans().size());
        Listed previous = null;
        boolean afterHole = false;
        for (Timeline.Span span : timeline.spans()) {
            Listed listed = span instanceof Timeline.Footage footage ? listed(footage.segment()) : null;
            if (listed == null || (listed.shape() == null && listed.segment().type() != SegmentType.FULL)) {
                afterHole = true;
            } else if (first
                    || previous != null
                    || !listed.segment().start().isBefore(timeline.range().start())) {
                items.add(new Item(listed, afterHole || (previous != null && !previous.leadsInto(listed))));
                previous = listed;
                afterHole = false;
            }
        }
        return new Page(items, afterHole, index.archive());
    }

    private Listed look(Segment segment) {
        try {
            return new Listed(segment, SegmentFormat.of(index.archive().file(segment)));
        } catch (IOException unreadable) {
            return new Listed(segment, null);
        }
    }
}
