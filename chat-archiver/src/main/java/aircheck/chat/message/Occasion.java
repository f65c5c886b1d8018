package aircheck.chat.message;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.chat.IrcLine;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** What a USERNOTICE tells of. */
public sealed interface Occasion {
    /** A first subscription, or with {@code renewal} a later month's. */
    record Subscription(boolean renewal, String plan, long months, long streak) implements Occasion {}

    record Gift(boolean anonymous, String recipient, String plan, long months) implements Occasion {}

    /** Subscriptions given to several viewers at once. A {@link Gift} for each follows. */
    record MysteryGift(boolean anonymous, String plan, long count) implements Occasion {}

    /** @param gifter empty if the gift was anonymous, or the subscription was through Prime */
    record Upgrade(boolean fromPrime, String gifter) implements Occasion {}

    record Raid(String from, long viewers) implements Occasion {}

    record Ritual(String name) implements Occasion {}

    record BitsBadge(long threshold) implements Occasion {}

    record Announcement(String colour) implements Occasion {}

    /** @param parameters its {@code msg-param-} tags, without that prefix */
    record Unknown(String kind, Map<String, String> parameters) implements Occasion {}

    static Occasion of(IrcLine line) {
        // In shared chat, another room's notice comes under one name, with its own kind beside it.
        String kind = line.tag("msg-id").equals("sharedchatnotice")
                        && !line.tag("source-msg-id").isEmpty()
                ? line.tag("source-msg-id")
                : line.tag("msg-id");
        Map<String, String> parameters = new TreeMap<>();
        requireNonNullElse(line.tags(), Map.<String, String>of()).forEach((name, value) -> {
            if (name.startsWith("msg-param-")) {
                parameters.put(name.substring("msg-param-".length()), value);
            }
        });
        UnaryOperator<String> text = name -> parameters.getOrDefault(name, "");
        ToLongFunction<String> number = name -> Numbers.parse(text.apply(name)).orElse(0);
        boolean anonymous = kind.startsWith("anon") || line.tag("login").equals("ananonymousgifter");
        return switch (kind) {
            case "sub", "resub" ->
                new Subscription(
                        kind.equals("resub"),
                        text.apply("sub-plan"),
                        number.applyAsLong("cumulative-months"),
                        number.applyAsLong("streak-months"));
            case "subgift", "anonsubgift" ->
                new Gift(
                        anonymous,
                        text.apply("recipient-user-name"),
                        text.apply("sub-plan"),
                        Math.max(1, number.applyAsLong("gift-months")));
            case "submysterygift", "anonsubmysterygift" ->
                new MysteryGift(anonymous, text.apply("sub-plan"), number.applyAsLong("mass-gift-count"));
            case "giftpaidupgrade", "anongiftpaidupgrade", "primepaidupgrade" ->
                new Upgrade(kind.startsWith("prime"), text.apply("sender-login"));
            case "raid" -> new Raid(text.apply("login"), number.applyAsLong("viewerCount"));
            case "ritual" -> new Ritual(text.apply("ritual-name"));
            case "bitsbadgetier" -> new BitsBadge(number.applyAsLong("threshold"));
            case "announcement" -> new Announcement(text.apply("color"));
            default -> new Unknown(kind, parameters);
        };
    }
}
