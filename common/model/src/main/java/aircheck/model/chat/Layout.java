package aircheck.model.chat;

/**
 * What a merge needs to know of an entry's line without reading it again: its time, and where the three
 * values lie that differ from node to node. All the rest is its content.
 *
 * @param stamped whether Twitch gave it an id or a time
 */
public record Layout(
        double time,
        double range,
        boolean hasId,
        boolean stamped,
        boolean hasBookkeeping,
        int receiversFrom,
        int receiversTo,
        int timeFrom,
        int timeTo,
        int rangeFrom,
        int rangeTo) {
    /** Whether every node files it at this very time, so that its copies are found without looking further. */
    public boolean isPinned() {
        return stamped && range == 0 && !hasBookkeeping;
    }

    public Minute minute() {
        return Minute.ofSeconds(time);
    }
}
