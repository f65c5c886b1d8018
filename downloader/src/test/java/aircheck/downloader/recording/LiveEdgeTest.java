package aircheck.downloader.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveEdgeTest extends OriginTestBase {
    /** The playlist slides on only once the newest segment was asked for, so a recorder that waits never gets there. */
    @ParameterizedTest
    @ValueSource(ints = {10, 30})
    void segmentsThatStallForGoodCostNoHealthyOne(int stalled) {
        Origin origin = new Origin(server, "live");
        origin.window = 6;
        origin.segmentFault = index -> index < stalled ? Origin.STALL : null;
        bench.record(origin.address());
        for (int i = 0; i < stalled + 35; i += 5) {
            origin.publish(names(i, i + 5));
            List<Integer> listed = IntStream.range(i, i + 5).boxed().toList();
            eventually().until(() -> origin.requests.containsAll(listed));
            int healthy = Math.max(0, i + 5 - stalled);
            eventually().until(() -> whole().size() == healthy);
        }
        bench.awaitStored(names(stalled, stalled + 35));
    }

    @Test
    void aLongPlaylistsEdgeIsFetchedBeforeItsPast() {
        Origin origin = new Origin(server, "live");
        origin.publish(names(0, 720));
        bench.record(origin.address());
        eventually().until(() -> origin.requests.stream().distinct().count() > 10);
        assertThat(origin.requests.stream().distinct().limit(3)).containsExactlyInAnyOrder(717, 718, 719);
    }

    @Test
    void aPastThatStallsDoesNotHoldUpTheEdge() {
        Origin origin = new Origin(server, "live");
        origin.segmentFault = index -> index < 717 ? Origin.STALL : null;
        origin.publish(names(0, 720));
        bench.record(origin.address());
        eventually().until(() -> origin.requests.contains(0));
        origin.publish("720");
        bench.awaitStored(names(717, 721));
    }

    private static String[] names(int from, int to) {
        return IntStream.range(from, to).mapToObj(Integer::toString).toArray(String[]::new);
    }
}
