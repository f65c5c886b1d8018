package aircheck.chat.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.model.chat.IrcLine;
import aircheck.simulator.chat.Audience;
import aircheck.simulator.show.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MessageTest {
    @Test
    void readsAMessageWithItsActionCheerReplyBadgesAndEmotes() {
        assertThat(read(
                        "@badges=vip/1,bits/100;bits=100;color=#FFF;display-name=Ann;emotes=25:6-10,0-4;id=1;reply-parent-msg-id=0;reply-parent-user-login=bo;reply-parent-msg-body=a\\sb;user-id=9"
                                + " :ann!ann@ann PRIVMSG #Show :\u0001ACTION Kappa Kappa\u0001"))
                .isEqualTo(new Message.Privmsg(
                        "show",
                        "1",
                        new Chatter("ann", "Ann", "9", "#FFF", Map.of("vip", "1", "bits", "100")),
                        new Text(
                                "Kappa Kappa",
                                true,
                                List.of(new Emote("25", 0, 5, "Kappa"), new Emote("25", 6, 11, "Kappa"))),
                        100,
                        new Message.Reply("0", "bo", "a b")));
    }

    @ParameterizedTest
    @CsvSource({"😂 Kappa, 25:2-6, Kappa", "å Kappa, 25:3-7, appa", "hi, 25:90-99, ''"})
    void emotePositionsCountCodePointsAndMayOverrunTheText(String text, String emotes, String name) {
        Text read = ((Message.Privmsg) read("@emotes=" + emotes + "/..:0-1 :a!a@a PRIVMSG #c :" + text)).text();
        assertThat(read.text()).isEqualTo(text);
        assertThat(read.emotes()).map(Emote::name).containsExactly(name);
    }

    static Stream<Arguments> occasions() {
        return Stream.of(
                Arguments.of(
                        "resub;msg-param-sub-plan=Prime;msg-param-cumulative-months=7;msg-param-streak-months=2",
                        new Occasion.Subscription(true, "Prime", 7, 2)),
                Arguments.of("sub;msg-param-cumulative-months=many", new Occasion.Subscription(false, "", 0, 0)),
                Arguments.of(
                        "subgift;login=ananonymousgifter;msg-param-recipient-user-name=bo;msg-param-sub-plan=1000",
                        new Occasion.Gift(true, "bo", "1000", 1)),
                Arguments.of("submysterygift;msg-param-mass-gift-count=5", new Occasion.MysteryGift(false, "", 5)),
                Arguments.of("giftpaidupgrade;msg-param-sender-login=bo", new Occasion.Upgrade(false, "bo")),
                Arguments.of("raid;msg-param-login=bo;msg-param-viewerCount=42", new Occasion.Raid("bo", 42)),
                Arguments.of("ritual;msg-param-ritual-name=new_chatter", new Occasion.Ritual("new_chatter")),
                Arguments.of("bitsbadgetier;msg-param-threshold=1000", new Occasion.BitsBadge(1000)),
                Arguments.of(
                        "sharedchatnotice;source-msg-id=announcement;msg-param-color=BLUE",
                        new Occasion.Announcement("BLUE")),
                Arguments.of("milestone;msg-param-value=3", new Occasion.Unknown("milestone", Map.of("value", "3"))));
    }

    @ParameterizedTest
    @MethodSource("occasions")
    void readsEachKindOfUserNotice(String tags, Occasion expected) {
        assertThat(((Message.UserNotice) read("@msg-id=" + tags + " :tmi USERNOTICE #c")).occasion())
                .isEqualTo(expected);
    }

    @Test
    void readsTheOtherCommands() {
        Chatter ann = new Chatter("ann", "Ann", "", "", Map.of());
        assertThat(Stream.of(
                                "@ban-duration=600 :tmi CLEARCHAT #c :bo",
                                ":tmi CLEARCHAT #c",
                                "@login=bo;target-msg-id=1 :tmi CLEARMSG #c :oops",
                                "@msg-id=slow_on :tmi NOTICE #c :Slow",
                                "@display-name=Ann :tmi USERSTATE #c",
                                "@display-name=Ann :tmi GLOBALUSERSTATE",
                                "@display-name=Ann :ann!ann@ann WHISPER me :psst",
                                ":tmi HOSTTARGET #c :bo 12",
                                ":tmi HOSTTARGET #c :-",
                                ":bo!bo@bo JOIN #c",
                                ":bo!bo@bo PART #c")
                        .map(MessageTest::read))
                .containsExactly(
                        new Message.ClearChat("c", "bo", Duration.ofMinutes(10)),
                        new Message.ClearChat("c", "", null),
                        new Message.ClearMessage("c", "1", "bo", "oops"),
                        new Message.Notice("c", "slow_on", "Slow"),
                        new Message.UserState("c", ann),
                        new Message.GlobalUserState(ann),
                        new Message.Whisper(ann, "me", new Text("psst", false, List.of())),
                        new Message.HostTarget("c", "bo", 12),
                        new Message.HostTarget("c", "", 0),
                        new Message.Join("c", "bo"),
                        new Message.Part("c", "bo"));
    }

    @Property(seed = "91", tries = 3000)
    void aDamagedLineIsStillSomeMessage(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(
                random.nextBoolean()
                        ? new Audience("c", seed).message(1, Instant.EPOCH)
                        : new Audience("c", seed).during(920).get(0));
        for (int i = 0; i < 8; i++) {
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(3),
                    List.of("", ";", "=", "-", "/", ":", ",", "99999999999999999999", "😂", "\\")
                            .get(random.nextInt(10)));
        }
        assertThatCode(() -> IrcLine.parse(text.toString()).map(Message::of)).doesNotThrowAnyException();
    }

    @Test
    void realChatHasItsEmotesOnWholeWords() throws IOException {
        assumeTrue(Files.exists(Samples.path("irc/twitch-chat.txt")), "the sample data is not here");
        List<Message> messages = Stream.of(
                        Files.readString(Samples.path("irc/twitch-chat.txt")).split("\n"))
                .map(MessageTest::read)
                .toList();
        assertThat(messages).filteredOn(Message.Privmsg.class::isInstance).hasSize(7740);
        assertThat(messages).filteredOn(Message.UserNotice.class::isInstance).hasSize(47);
        assertThat(messages.stream()
                        .filter(Message.Privmsg.class::isInstance)
                        .map(message -> ((Message.Privmsg) message).text())
                        .flatMap(text -> text.emotes().stream()
                                .filter(emote -> !Pattern.compile(
                                                "(?<![a-zA-Z0-9])" + Pattern.quote(emote.name()) + "(?![a-zA-Z0-9])")
                                        .matcher(text.text())
                                        .find())))
                .hasSizeLessThanOrEqualTo(2);
    }

    private static Message read(String line) {
        return Message.of(IrcLine.parse(line).orElseThrow());
    }
}
