package aircheck.downloader.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.StatusException;
import aircheck.model.InvalidInputException;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.Set;

/** Gets the signed token that usher asks for. */
final class TwitchTokens {
    private static final String WEB_CLIENT = "kimne78kx3ncx6brgo4mv6wki5h1ko";
    private static final String QUERY_CLIENT = "ue6666qo983tsx6so1t0vnawi233wa";
    private static final String QUERY_HASH = "ed230aa1e33e07eebb8928504583da78a5173989fadfb1ac94be06a04f3cdbe9";
    private static final ObjectMapper JSON = new ObjectMapper();

    record Token(String value, String signature) {}

    private final HlsClient hls;
    private final TwitchSettings settings;

    TwitchTokens(HlsClient hls, TwitchSettings settings) {
        this.hls = hls;
        this.settings = settings;
    }

    /** Asks as Twitch's player does. That request's hash changes now and then, so the query is spelled out if it fails. */
    Token get(String channel) throws IOException, InterruptedException {
        JsonNode answer = post(WEB_CLIENT, storedQuery(channel));
        if (answer.has("errors")
                && !answer.at("/data/streamPlaybackAccessToken").isObject()) {
            answer = post(QUERY_CLIENT, spelledOutQuery(channel));
        }
        JsonNode token = answer.at("/data/streamPlaybackAccessToken");
        if (token.hasNonNull("value") && token.hasNonNull("signature")) {
            return new Token(token.get("value").asText(), token.get("signature").asText());
        }
        if (token.isNull() && !answer.has("errors")) {
            throw new OfflineException("Twitch says that the channel is offline or does not exist");
        }
        String reason = answer.has("errors")
                ? answer.at("/errors/0/message").asText()
                : answer.path("message").asText("no reason given");
        String remedy = answer.path("status").asInt() == 401 ? "; check AIRCHECK_TWITCH_OAUTH_TOKEN" : "";
        throw new IOException("Twitch refused a playback token: " + InvalidInputException.printable(reason) + remedy);
    }

    private static ObjectNode storedQuery(String channel) {
        ObjectNode query = JSON.createObjectNode().put("operationName", "PlaybackAccessToken");
        query.putObject("extensions")
                .putObject("persistedQuery")
                .put("version", 1)
                .put("sha256Hash", QUERY_HASH);
        query.putObject("variables")
                .put("isLive", true)
                .put("login", channel)
                .put("isVod", false)
                .put("vodID", "")
                .put("playerType", "embed")
                .put("platform", "site");
        return query;
    }

    private static ObjectNode spelledOutQuery(String channel) {
        return JSON.createObjectNode()
                .put(
                        "query",
                        "{ streamPlaybackAccessToken(channelName: \"" + channel
                                + "\", params: {platform: \"web\", playerBackend: \"mediaplayer\", playerType: \"site\"}) { value signature } }");
    }

    private JsonNode post(String client, ObjectNode query) throws IOException, InterruptedException {
        HttpRequest.Builder request = HlsClient.request(settings.gqlUrl())
                .header("Client-ID", client)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(query.toString()));
        settings.oauthToken()
                .ifPresent(token -> request.header(
                        "Authorization",
                        "OAuth " + token.replaceFirst("(?i)^oauth[: ]", "").replaceAll("[^!-~]", "")));
        String body;
        try {
            body = new String(hls.small(request.build()).body().bytes(), UTF_8);
        } catch (StatusException refused) {
            if (!Set.of(400, 401, 403).contains(refused.status())) {
                throw refused;
            }
            body = refused.body();
        }
        try {
            return JSON.readTree(body);
        } catch (JacksonException malformed) {
            throw new IOException("Twitch's answer about a playback token is not JSON", malformed);
        }
    }
}
