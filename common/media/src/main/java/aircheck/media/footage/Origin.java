package aircheck.media.footage;

import aircheck.media.codec.NalUnit;
import aircheck.media.codec.ParameterSets;
import aircheck.model.Segment;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where some frames that follow each other are read from. Times are on the clock of their source. */
public sealed interface Origin {
    /** The frames that are shown from one time to another, both included. */
    Origin between(long first, long last);

    /** This one, and the one that follows it. */
    Origin through(Origin next);

    /**
     * @param segments all that a decoder needs
     * @param sets in force where decoding begins
     * @param zero the time that the first segment's date stands for
     */
    record Archived(List<Segment> segments, ParameterSets sets, long zero, long firstPts, long lastPts)
            implements Origin {
        @Override
        public Origin between(long first, long last) {
            return new Archived(segments, sets, zero, first, last);
        }

        @Override
        public Origin through(Origin next) {
            Archived later = (Archived) next;
            return new Archived(
                    Stream.concat(
                                    segments.stream(),
                                    later.segments.stream()
                                            .filter(segment -> !segment.start()
                                                    .isBefore(segments.get(0).start())))
                            .distinct()
                            .toList(),
                    sets,
                    zero,
                    firstPts,
                    later.lastPts);
        }

        public Passage passage() {
            return new Passage(
                    segments.stream().map(Segment::path).toList(),
                    NalUnit.byteStream(sets.units()).hex(),
                    firstPts - zero,
                    lastPts - zero);
        }
    }

    /** @param seekPts the time of a keyframe from which they decode */
    record Filed(Path file, String identity, long seekPts, long firstPts, long lastPts) implements Origin {
        @Override
        public Origin between(long first, long last) {
            return new Filed(file, identity, seekPts, first, last);
        }

        @Override
        public Origin through(Origin next) {
            return between(firstPts, ((Filed) next).lastPts);
        }
    }

    /** @param image the name of a PNG; null for black */
    record Image(@Nullable String image) implements Origin {
        @Override
        public Origin between(long first, long last) {
            return this;
        }

        @Override
        public Origin through(Origin next) {
            return this;
        }
    }
}
