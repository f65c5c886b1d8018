package aircheck.standalone.settings;

import aircheck.model.Amounts;
import aircheck.model.ChannelSpec;
import aircheck.model.Counts;
import aircheck.model.DatabaseUrl;
import aircheck.model.Flags;
import aircheck.model.InvalidInputException;
import aircheck.model.PeerSpec;
import aircheck.model.RequestHeaders;
import aircheck.model.Times;
import com.google.errorprone.annotations.Immutable;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Everything that can be set, and what makes a value valid. */
public enum Setting {
    CHANNELS((field, value) -> ChannelSpec.parseAll(value)),
    HEADERS((field, value) -> RequestHeaders.parseAll(value)),
    DATA(Setting::path),
    ARCHIVE(Setting::path),
    PORT(number(0xFFFF)),
    BIND(matching("[\\w.:%-]+", "must be an address of this machine, such as 127.0.0.1 or 0.0.0.0")),
    NODE(matching("[\\w.-]{1,64}", "must be 1 to 64 letters, digits, '_', '-' or '.'")),
    TOKEN(secret("[\\w.~+/=-]+", "may hold only letters, digits and . _ ~ + / = -")),
    PRIVATE(Flags::parse),
    KAFKA(matching(
            "[\\w.:\\[\\]-]+:\\d{1,5}(,[\\w.:\\[\\]-]+:\\d{1,5})*",
            "must be HOST:PORT, or several with commas between")),
    KAFKA_PORT(number(0xFFFF)),
    DATABASE(DatabaseUrl::parse),
    DATABASE_PORT(number(0xFFFF)),
    QUALITIES((field, value) ->
            Stream.of(value.split(",", -1)).forEach(quality -> ChannelSpec.requireQuality(field, quality.strip()))),
    MAX_CUTS(number(1000)),
    YT_DLP(Setting::path),
    TWITCH_OAUTH_TOKEN(secret("[!-~]+", "must be the auth-token cookie alone, with no spaces")),
    TWITCH_CODECS(matching("\\w+(,\\w+)*", "must be a list such as av1,h265,h264")),
    TWITCH_RENEW_AFTER(matching("[1-9]\\d{0,5}[smh]", "must be a time such as 90s, 30m or 20h")),
    TWITCH_GQL_URL(Setting::webAddress),
    TWITCH_USHER_URL(Setting::webAddress),
    CHAT_URL(matching(
            "(ircs?|wss?)://([a-zA-Z\\d.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?(/[\\w./-]*)?",
            "must be irc://, ircs:// or wss:// and a host")),
    CHAT_LOGIN(matching("\\w{1,25}", "must be the name of a Twitch account")),
    CHAT_TOKEN(secret("[!-~]+", "must be the OAuth token alone, with no spaces")),
    EMOTE_URL(Setting::webAddress),
    SAVE_LINKS(Flags::parse),
    PEER(PeerSpec::parseAll),
    PEERS_FILE(Setting::path),
    PEER_TOKEN(secret("[!-~]+", "must be the token alone, with no spaces")),
    BACKFILL_CHANNELS(Setting::names),
    BACKFILL_QUALITIES(Setting::names),
    BACKFILL_SINCE((field, value) -> Amounts.moment(field, value, Instant.EPOCH)),
    BACKFILL_UNTIL((field, value) -> Amounts.moment(field, value, Instant.EPOCH)),
    BACKFILL_EXTRAS(Setting::names),
    BACKFILL_RATE(Amounts::bytes),
    SCRUB_RATE(Amounts::bytes),
    KEEP_FOR(Amounts::age),
    KEEP_FREE(Amounts::bytes),
    RETENTION_DRY_RUN(Flags::parse),
    LOG_FORMAT(matching("text|json", "must be text or json")),
    DOWNLOADER_URL(Setting::serviceAddress),
    CHAT_ARCHIVER_URL(Setting::serviceAddress),
    BACKFILLER_URL(Setting::serviceAddress),
    CUTTER_URL(Setting::serviceAddress),
    PUBLIC_URL(Setting::webAddress),
    SHOW_START(Times::parse),
    TITLE_PREFIX(matching("[^<>\\p{Cc}]{1,60}", "must be up to 60 characters, without < or >")),
    DESCRIPTION_FOOTER(matching("[^<>]{1,2000}", "must be up to 2000 characters, without < or >")),
    RENDER_WORKERS(number(256)),
    HARDWARE_ENCODING(matching("true|false", "must be true or false")),
    MAX_JOBS(number(64)),
    JOB_LEASE(matching("([3-9]|[1-9]\\d{1,3})s", "must be 3s or more, such as 30s")),
    JOB_ATTEMPTS(number(1000)),
    YOUTUBE_API_URL(Setting::webAddress),
    YOUTUBE_TOKEN_URL(Setting::webAddress),
    YOUTUBE_AUTH_URL(Setting::webAddress);

    static final String PREFIX = "AIRCHECK_";

    @Immutable
    @FunctionalInterface
    private interface Rule {
        void check(String field, String value);
    }

    private final Rule rule;

    Setting(Rule rule) {
        this.rule = rule;
    }

    /** Finds one by its key or by its variable, in any letter case. */
    public static Optional<Setting> named(String text) {
        String name = normalised(text);
        return Stream.of(values())
                .filter(setting -> setting.name().equals(name))
                .findFirst();
    }

    static String normalised(String text) {
        return text.toUpperCase(Locale.ROOT).replaceAll("[-. ]", "_").replaceFirst("^" + PREFIX, "");
    }

    /** Its name in the config file, and as a flag. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String variable() {
        return PREFIX + name();
    }

    /** @param field where the value came from */
    public String checked(String field, String value) {
        rule.check(field, value);
        return value;
    }

    private static Rule matching(String pattern, String remedy) {
        return (field, value) -> {
            if (!value.matches(pattern)) {
                throw new InvalidInputException(field, value, remedy);
            }
        };
    }

    private static Rule secret(String pattern, String remedy) {
        return (field, value) -> {
            if (!value.matches(pattern)) {
                throw new InvalidInputException(field, remedy);
            }
        };
    }

    private static Rule number(int most) {
        return (field, value) -> {
            Counts.parse(field, value, most);
        };
    }

    private static void names(String field, String value) {
        matching("\\w[\\w.-]*(,\\w[\\w.-]*)*", "must be names with commas, and no spaces, between them")
                .check(field, value);
    }

    private static void path(String field, String value) {
        matching("[^\\p{Cc}]+", "must be a path").check(field, value);
    }

    private static void webAddress(String field, String value) {
        matching("https?://[\\w.:\\[\\]-]+(/[\\w./~-]*)?", "must be an http:// or https:// address")
                .check(field, value);
    }

    private static void serviceAddress(String field, String value) {
        matching("http://([a-zA-Z\\d.-]+|\\[[\\p{XDigit}:]+]):\\d{1,5}", "must be http://HOST:PORT")
                .check(field, value);
    }
}
