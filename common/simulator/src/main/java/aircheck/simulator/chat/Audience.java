package aircheck.simulator.chat;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.UUID;

/** Makes up chat with the size and the tags of the real thing. One seed and one moment always give the same line. */
public final class Audience {
    private static final List<String> FIRST =
            List.of("Turbo", "Sleepy", "Pixel", "Night", "Cosmic", "Soggy", "Quiet", "Lucky");
    private static final List<String> SECOND =
            List.of("Otter", "Waffle", "Driver", "Moth", "Cactus", "Badger", "Comet", "Teapot");
    private static final List<String> COLOURS = List.of("#E0533D", "#1E90FF", "#2E8B57", "#DAA520", "#8A2BE2", "");
    private static final List<String> EMOTES = List.of("BarsWave", "BeepHype", "FrameOK");
    private static final List<String> REMARKS = List.of(
            "here comes the beep",
            "that frame was perfect",
            "clip it!",
            "hello from the night shift",
            "first time here, what is this?",
            "the bars are hypnotic",
            "😂😂😂",
            "¡qué buen programa!",
            "こんばんは",
            "three more days of this",
            "\u0001ACTION hums along\u0001",
            "10/10 would count again");

    private final String channel;
    private final long seed;

    public Audience(String channel, long seed) {
        this.channel = channel;
        this.seed = seed;
    }

    /** A PRIVMSG. Its id holds {@code number}, which must differ between calls. */
    public String message(long number, Instant sent) {
        SplittableRandom random = new SplittableRandom(seed + number);
        String name = name(random);
        String remark = pick(random, REMARKS);
        int emote = remark.startsWith("\u0001") ? -1 : random.nextInt(-3, EMOTES.size());
        int at = remark.codePointCount(0, remark.length()) + 1;
        String emotes = emote < 0
                ? ""
                : "demo" + emote + ":" + at + "-" + (at + EMOTES.get(emote).length() - 1);
        String login = name.toLowerCase(Locale.ROOT);
        return tags(random, name, number, sent) + ";emotes=" + emotes + (random.nextInt(40) == 0 ? ";bits=100" : "")
                + " :" + login + "!" + login + "@" + login + ".tmi.twitch.tv PRIVMSG #" + channel + " :" + remark
                + (emote < 0 ? "" : " " + EMOTES.get(emote));
    }

    /** What is said in a tenth of a second: mostly nothing, a rush every 40 s, and now and then a sub, a raid or a removal. */
    public List<String> during(long tenth) {
        SplittableRandom random = new SplittableRandom(seed - tenth);
        Instant sent = Instant.ofEpochMilli(tenth * 100);
        long number = tenth * 2;
        if (tenth % 230 == 0) {
            String name = name(random);
            String occasion = tenth % 920 == 0
                    ? "raid;msg-param-login=" + name.toLowerCase(Locale.ROOT)
                            + ";msg-param-viewerCount=42;system-msg=42\\sraiders\\sfrom\\s" + name + "\\shave\\sjoined!"
                    : "resub;msg-param-cumulative-months=7;msg-param-sub-plan=1000;system-msg=" + name
                            + "\\ssubscribed\\sfor\\s7\\smonths!";
            return List.of(tags(random, name, number, sent) + ";login=" + name.toLowerCase(Locale.ROOT) + ";msg-id="
                    + occasion + " :tmi.twitch.tv USERNOTICE #" + channel);
        }
        if (tenth % 530 == 1) {
            return List.of(
                    message(number, sent),
                    "@login=someone;target-msg-id=" + id(number) + ";tmi-sent-ts="
                            + sent.plusMillis(90).toEpochMilli() + " :tmi.twitch.tv CLEARMSG #" + channel
                            + " :removed");
        }
        return random.nextInt(100) < (tenth % 400 < 50 ? 85 : 18) ? List.of(message(number, sent)) : List.of();
    }

    private String tags(SplittableRandom random, String name, long number, Instant sent) {
        int user = Math.floorMod(name.hashCode(), 1_000_000);
        boolean subscriber = user % 3 == 0;
        return "@badge-info=" + (subscriber ? "subscriber/14" : "") + ";badges=" + (subscriber ? "subscriber/12" : "")
                + ";client-nonce="
                + HexFormat.of().toHexDigits(random.nextLong()).repeat(2)
                + ";color=" + COLOURS.get(user % COLOURS.size()) + ";display-name=" + name + ";first-msg=0;flags=;id="
                + id(number) + ";mod=0;returning-chatter=0;room-id=7;subscriber="
                + (subscriber ? 1 : 0) + ";tmi-sent-ts=" + sent.toEpochMilli() + ";turbo=0;user-id=" + user
                + ";user-type=";
    }

    private String id(long number) {
        return new UUID(seed, number).toString();
    }

    private static String name(SplittableRandom random) {
        return pick(random, FIRST) + pick(random, SECOND);
    }

    private static String pick(SplittableRandom random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
