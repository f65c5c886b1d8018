package aircheck.restreamer.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.archive.SegmentIndex;
import aircheck.archive.chat.ChatReader;
import aircheck.archive.transcript.Export;
import aircheck.archive.transcript.Search;
import aircheck.archive.transcript.Transcript;
import aircheck.media.footage.Footage;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.IrcLine;
import aircheck.model.chat.Minute;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChatReadingTest {
    private static final Instant START = Instant.parse("2026-01-01T11:59:30Z");
    private static final StreamId STREAM = new StreamId("show", "source");

    private Archive archive;
    private ChatReader reader;

    @BeforeEach
    void open(@TempDir Path folder) {
        archive = new Archive(folder);
        reader = new ChatReader(archive);
    }

    @Test
    void anExportStaysInStepAcrossAHoleAndSeveralRanges() throws IOException {
        for (int second = 0; second < 60; second += 5) {
            if (second < 15 || second >= 45) {
                archive.store(STREAM, START.plusSeconds(second), Duration.ofSeconds(5), SegmentType.FULL, new byte[] {
                    (byte) second
                });
            }
        }
        say(10, "ann", "before");
        say(30, "ann", "during");
        say(50, "ann", "after");
        assertThat(export(Transcript.TXT, false, range(0, 60), range(8, 12))).isEqualTo("""
                [00:00:10.000] ann: before
                [00:00:15.000] ann: during
                [00:00:20.000] ann: after
                [00:00:32.000] ann: before
                """);
    }

    @Test
    void markupStaysTextInBothCaptionFormats() throws IOException {
        say(1, "ann", "<b>a & b</b> --> {\\an8}");
        store(9, "@system-msg=Bo\\ssubscribed!\\n;login=bo :tmi USERNOTICE #show :yay");
        assertThat(export(Transcript.VTT, false, range(0, 10))).isEqualTo("""
                WEBVTT

                00:00:01.000 --> 00:00:05.000
                ann: &lt;b&gt;a &amp; b&lt;/b&gt; --&gt; {\\an8}

                00:00:09.000 --> 00:00:10.000
                Bo subscribed! yay

                """);
        assertThat(export(Transcript.SRT, false, range(0, 8)))
                .isEqualTo("1\n00:00:01,000 --> 00:00:05,000\nann: ‹b›a & b‹/b› --› ｛＼an8｝\n\n");
    }

    @Test
    void whatModeratorsRemovedIsLeftOutUnlessAskedFor() throws IOException {
        say(1, "ann", "deleted");
        say(2, "bo", "banned");
        say(3, "cy", "\u0001ACTION stays\u0001");
        store(4, ":tmi CLEARCHAT #show :bo");
        say(5, "bo", "back");
        store(90, "@target-msg-id=ann1 :tmi CLEARMSG #show :deleted");
        assertThat(export(Transcript.TXT, false, range(0, 10)))
                .isEqualTo("[00:00:03.000] * cy stays\n[00:00:05.000] bo: back\n");
        assertThat(export(Transcript.TXT, true, range(0, 10))).hasLineCount(4);
    }

    @Test
    void searchPagesThroughMatchesOfOneInstantWithoutGapsOrRepeats() throws IOException {
        for (int i = 0; i < 9; i++) {
            say(i / 4 * 20, "user" + i, i == 2 ? "other" : "A Needle");
        }
        List<String> found = new ArrayList<>();
        String cursor = null;
        do {
            Search.Page page = new Search("needLE", "", 3).run(reader, "show", range(0, 60), cursor);
            assertThat(page.messages()).hasSizeBetween(1, 3);
            page.messages()
                    .forEach(message ->
                            found.add(message.rawValue().toString().replaceAll(".*\"sender\":\"(\\w+)\".*", "$1")));
            cursor = page.next();
        } while (cursor != null);
        assertThat(found).containsExactly("user0", "user1", "user3", "user4", "user5", "user6", "user7", "user8");
        assertThat(new Search("", "@USER2", 3)
                        .run(reader, "show", range(0, 60), null)
                        .messages())
                .hasSize(1);
    }

    @Test
    void activityCountsMessagesAndNoticesNewOnes() throws IOException {
        Activity activity = new Activity(reader);
        say(0, "ann", "a");
        say(29, "ann", "b");
        say(31, "ann", "c");
        store(32, ":tmi CLEARCHAT #show");
        assertThat(activity.graph("show", range(0, 50), 20).counts()).containsExactly(1, 2, 0);
        say(45, "ann", "d");
        assertThat(activity.graph("show", range(1, 50), 20).counts()).containsExactly(0, 2, 1);
    }

    private String export(Transcript format, boolean withRemoved, TimeRange... ranges) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Export(
                        reader,
                        STREAM.channel(),
                        List.of(ranges),
                        range -> Footage.shown(new SegmentIndex(archive, Clock.systemUTC(), 100), STREAM, range))
                .writeTo(out, format, withRemoved);
        return out.toString(UTF_8);
    }

    private void say(int second, String user, String text) throws IOException {
        store(second, "@id=" + user + second + " :" + user + "!u@h PRIVMSG #show :" + text);
    }

    private void store(int second, String line) throws IOException {
        Instant sent = START.plusSeconds(second);
        ChatEntry entry = ChatEntry.of(IrcLine.parse(line).orElseThrow(), "node", sent, new TimeRange(sent, sent));
        new ChatFolder(archive, "show").write(Minute.of(sent), out -> out.write((entry + "\n").getBytes(UTF_8)));
    }

    private static TimeRange range(int from, int to) {
        return new TimeRange(START.plusSeconds(from), START.plusSeconds(to));
    }
}
