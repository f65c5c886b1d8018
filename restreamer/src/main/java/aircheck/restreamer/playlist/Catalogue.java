package aircheck.restreamer.playlist;

import aircheck.archive.Archive;
import aircheck.media.container.Shape;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.Timeline;
import aircheck.model.Times;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Turns a timeline into a playlist's items. It looks into each file once, and remembers what it saw. */
final class Catalogue {
    /** About 27 hours of 2 s segments. */
    static final int MOST_SEGMENTS = 50_000;

    private final Archive archive;
    private final LoadingCache<Segment, Listed> seen = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_SEGMENTS + 10_000)
            .build(this::look);

    Catalogue(Archive archive) {
        this.archive = archive;
    }

    Listed listed(Segment segment) {
        return seen.get(segment);
    }

    List<Item> items(Timeline timeline) {
        if (timeline.spans().size() > MOST_SEGMENTS) {
            throw new InvalidInputException(
                    "end",
                    Times.format(timeline.range().end()),
                    "makes a playlist of over " + MOST_SEGMENTS + " segments; ask for a shorter range");
        }
        List<Item> items = new ArrayList<>(timeline.spans().size());
        Listed previous = null;
        boolean afterHole = false;
        for (Timeline.Span span : timeline.spans()) {
            Listed listed = span instanceof Timeline.Footage footage ? listed(footage.segment()) : null;
            if (listed == null || (listed.shape() == null && listed.segment().type() != SegmentType.FULL)) {
                afterHole = true;
            } else {
                items.add(new Item(listed, previous != null && (afterHole || !previous.leadsInto(listed))));
                previous = listed;
                afterHole = false;
            }
        }
        return items;
    }

    private Listed look(Segment segment) {
        try {
            return new Listed(segment, Shape.of(archive.file(segment)));
        } catch (IOException unreadable) {
            return new Listed(segment, null);
        }
    }
}
