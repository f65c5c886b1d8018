package aircheck.restreamer.playlist;

import aircheck.model.Segment;

/** One place in a media playlist. */
record Item(Listed listed, boolean discontinuity) {
    Segment segment() {
        return listed.segment();
    }
}
