package aircheck.model;

import java.util.Locale;

/** How far a segment can be trusted, the most trusted first. */
public enum SegmentType {
    FULL,
    /** Complete but doubted: it took 59 s or more to fetch, was empty, or its date jumped. */
    SUSPECT,
    /** Cut short. */
    PARTIAL;

    /** As it is spelled in file names and events. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
