package aircheck.cutter.events;

import static java.util.Objects.requireNonNullElse;

import aircheck.cutter.assets.Assets;
import aircheck.cutter.node.Roster;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.model.InvalidInputException;
import aircheck.model.LocationSpec;
import aircheck.model.Problems;
import aircheck.model.edit.Caption;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Part;
import aircheck.model.edit.Transition;
import aircheck.web.PublicAddresses;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an event's transitions and effects may be, and what they may reach. It needs a transaction. */
record EffectRules(Assets assets) {
    /** A name is checked when it is fetched, since what it stands for can change. */
    private static final Pattern LITERAL_HOST = Pattern.compile(
            "(?i)https?://(?:[^/@]*@)?(localhost|\\d{1,3}(?:\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+])(?:[:/?#].*)?");

    /** @param location null if it is not known */
    void check(Event event, Edit edit, Roster.@Nullable Location location, Problems problems) {
        List<@Nullable Transition> transitions = requireNonNullElse(event.videoTransitions, List.of());
        for (int i = 0; i < transitions.size(); i++) {
            Transition transition = transitions.get(i);
            if (transition != null) {
                EncoderPool.checkTransition("video_transitions[" + i + "]", transition, problems);
            }
        }
        for (Part part : edit.parts()) {
            if (part.transition() != null && transitions.stream().noneMatch(part.transition()::equals)) {
                EncoderPool.checkTransition(part.place() + ".transition", part.transition(), problems);
            }
        }
        edit.files().forEach((place, src) -> problems.check(() -> checkFile(place, src)));
        boolean copiesOnly = location != null
                && (location.type().equals(LocationSpec.Type.ARCHIVE.toString())
                        || location.cut().equals("rough"));
        if (copiesOnly && !edit.parts().isEmpty() && !edit.isPlain()) {
            problems.add(
                    "upload_location",
                    String.valueOf(event.uploadLocation),
                    "only copies footage, so it takes no transitions or effects");
        }
    }

    private void checkFile(String place, String src) {
        Matcher host = LITERAL_HOST.matcher(src);
        if (host.matches() && !PublicAddresses.isPublicLiteral(host.group(1))) {
            throw new InvalidInputException(place, "cannot be fetched: " + host.group(1) + " is not a public address");
        }
        if (!Inputs.isUrl(src)) {
            String hash = assets.require(place, src);
            if (place.endsWith(".soundtrack.src")
                    && assets.mediaType(hash).orElseThrow().startsWith("image/")) {
                throw new InvalidInputException(place, "is an image, and has no sound");
            }
            if (place.endsWith(".captions")) {
                Caption.parseAll(place, assets.content(hash).orElseThrow());
            }
        }
    }
}
