package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ChatMergeTest {
    @Test
    void copiesOfAMessageBecomeOneWithAllItsReceivers() {
        assertThat(merge(said("x", "hi", "a", 1), said("x", "hi", "b", 2), said("x", "hi", "b", 3)))
                .containsExactly("""
                {"command":"PRIVMSG","params":["hi"],"receivers":{"a":1.0,"b":2.0},"tags":{"id":"x"},"time":10.5,"time_range":0.0}""");
    }

    @Test
    void twoDifferentMessagesWithOneIdAreBothKept() {
        assertThat(merge(said("x", "hi", "a", 1), said("x", "ho", "b", 2))).hasSize(2);
    }

    @Test
    void overlappingRangesGiveTheirIntersectionAndKeepTheirOwnForLater() {
        ChatEntry merged = ChatMerge.merge(List.of(join("a", 1, 10, "55"), join("b", 2, 20.5, "55")))
                .get(0);
        assertThat(merged).hasToString("""
                {"command":"JOIN","receivers":{"a":1.0,"b":2.0,"~range:a":55,"~range:b":55,"~time:a":10.0,"~time:b":20.5},"time":20.5,"time_range":44.5}""");
        assertThat(merged.withoutBookkeeping()).hasToString("""
                {"command":"JOIN","receivers":{"a":1.0,"b":2.0},"time":20.5,"time_range":44.5}""");
    }

    @Test
    void repeatsThatOneReceiverHeardStayApartAndPairUpInOrder() {
        assertThat(ChatMerge.merge(List.of(
                        join("a", 1, 10, "55"),
                        join("a", 2, 12, "55"),
                        join("b", 3, 11, "55"),
                        join("b", 4, 13, "55"))))
                .map(entry -> entry.withoutBookkeeping().json().get("receivers").toString())
                .containsExactly("{\"a\":1.0,\"b\":3.0}", "{\"a\":2.0,\"b\":4.0}");
    }

    @Test
    void whatWubloaderMergedAddsNothingToTheOriginalsAndAloneStaysAsItIs() {
        ChatEntry theirs =
                entry("{\"command\":\"JOIN\",\"receivers\":{\"a\":1.0,\"b\":2.0},\"time\":20.5,\"time_range\":44.5}");
        assertThat(merge(theirs, join("a", 1, 10, "55"), join("b", 2, 20.5, "55")))
                .isEqualTo(merge(join("a", 1, 10, "55"), join("b", 2, 20.5, "55")));
        assertThat(merge(theirs, theirs)).containsExactly(theirs.toString());
    }

    @Test
    void unknownFieldsAreKeptAndOtherSpellingsAreMended() {
        assertThat(merge(entry(
                        "{ \"time_range\": 0, \"zeta\": [1.50, \"é\\/\"], \"time\": 1.05E1, \"receivers\": {} }\r")))
                .containsExactly("{\"receivers\":{},\"time\":10.5,\"time_range\":0,\"zeta\":[1.5,\"\\u00e9/\"]}");
    }

    @Property(seed = "81")
    void theMergeIsCommutativeAssociativeAndIdempotentAndLosesNoSighting(@ForAll long seed) {
        Random random = new Random(seed);
        List<ChatEntry> a = record(random, "a");
        List<ChatEntry> b = record(random, "b");
        List<ChatEntry> c = record(random, "c");
        List<ChatEntry> all = merge(merge(a, b), c);
        assertThat(merge(b, a)).isEqualTo(merge(a, b));
        assertThat(merge(a, merge(c, b))).isEqualTo(all);
        assertThat(merge(merge(a, c), merge(b, c))).isEqualTo(all);
        assertThat(merge(all, all)).isEqualTo(all);
        assertThat(merge(all, a)).isEqualTo(all);
        assertThat(hearings(all))
                .containsExactlyInAnyOrderElementsOf(
                        hearings(Stream.of(a, b, c).flatMap(List::stream).toList()));
    }

    /** Few contents and close times, so that most matchings are ambiguous. */
    private static List<ChatEntry> record(Random random, String node) {
        List<ChatEntry> entries = new ArrayList<>();
        for (int i = random.nextInt(14); i > 0; i--) {
            String range = List.of("0", "0.0", "10", "10.0", "55", "3.3333333333333335")
                    .get(random.nextInt(6));
            ChatEntry join = join(node + random.nextInt(2), i, 1_767_268_800 + random.nextInt(40) * 2.5, range);
            entries.add(
                    switch (random.nextInt(5)) {
                        case 0 -> said("id" + i, "text" + random.nextInt(2), node, i);
                        case 1 ->
                            entry(join.toString().replace("\"time\":", "\"tags\":{\"tmi-sent-ts\":\"1\"},\"time\":"));
                        default -> join;
                    });
        }
        return entries;
    }

    private static List<String> hearings(List<ChatEntry> entries) {
        return entries.stream()
                .flatMap(entry ->
                        Sighting.of(entry).stream().map(sighting -> entry.json().path("params") + " " + sighting))
                .toList();
    }

    private static List<ChatEntry> merge(List<ChatEntry> one, List<ChatEntry> other) {
        // Through their bytes, as they would go through files.
        return ChatMerge.merge(Stream.concat(one.stream(), other.stream())
                .map(entry -> entry(entry.toString()))
                .toList());
    }

    private static List<String> merge(ChatEntry... entries) {
        return ChatMerge.merge(List.of(entries)).stream()
                .map(ChatEntry::toString)
                .toList();
    }

    private static ChatEntry said(String id, String text, String receiver, double receipt) {
        return entry(
                "{\"command\":\"PRIVMSG\",\"params\":[\"%s\"],\"receivers\":{\"%s\":%s},\"tags\":{\"id\":\"%s\"},\"time\":10.5,\"time_range\":0}"
                        .formatted(text, receiver, receipt, id));
    }

    private static ChatEntry join(String receiver, double receipt, double time, String range) {
        return entry("{\"command\":\"JOIN\",\"receivers\":{\"%s\":%s},\"time\":%s,\"time_range\":%s}"
                .formatted(receiver, receipt, time, range));
    }

    private static ChatEntry entry(String json) {
        byte[] bytes = json.getBytes(UTF_8);
        return ChatEntry.parse(bytes, 0, bytes.length).orElseThrow();
    }
}
