package aircheck.model;

import java.util.Map;

/**
 * What a node answers at {@code /digests}.
 *
 * @param instance tells a node that it is talking to itself
 * @param streams a digest of everything in each {@code CHANNEL/QUALITY}
 */
public record DigestIndex(int version, String node, String instance, Map<String, String> streams) {
    public static final int VERSION = 1;
}
