package aircheck.simulator.twitch;

import aircheck.archive.Png;
import com.sun.net.httpserver.HttpExchange;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers as Twitch's image server does, with a coloured disc for any emote. */
final class EmoteImages {
    private static final Pattern PATH = Pattern.compile("/emoticons/v2/([\\w-]+)/default/(?:light|dark)/([123])\\.0");

    private EmoteImages() {}

    static void serve(HttpExchange exchange) throws IOException {
        Matcher path = PATH.matcher(exchange.getRequestURI().getPath());
        if (!path.matches()) {
            LoopbackServer.reply(exchange, 404, "no such image");
            return;
        }
        int radius = 7 << Integer.parseInt(path.group(2));
        int colour = 0xFF404040 | new SplittableRandom(path.group(1).hashCode()).nextInt();
        BufferedImage image = new BufferedImage(2 * radius, 2 * radius, BufferedImage.TYPE_INT_ARGB);
        for (int y = 0; y < 2 * radius; y++) {
            for (int x = 0; x < 2 * radius; x++) {
                image.setRGB(x, y, Math.hypot(x + 0.5 - radius, y + 0.5 - radius) < radius ? colour : 0);
            }
        }

        exchange.getResponseHeaders().add("Content-Type", "image/png");
        LoopbackServer.reply(exchange, 200, Png.of(image));
    }
}
