package aircheck.standalone.settings;

import aircheck.model.Flags;
import aircheck.model.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checked settings of one node. */
public final class Settings {
    private static final String CONFIG_VARIABLE = Setting.PREFIX + "CONFIG";

    private final Map<Setting, String> values;

    private Settings(Map<Setting, String> values) {
        this.values = values;
    }

    public static Settings resolve(
            Map<Setting, String> flags, Map<String, String> environment, @Nullable Path configFlag, String defaultData)
            throws IOException {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        flags.forEach((setting, value) -> values.put(setting, setting.checked("--" + setting.key(), value)));
        for (Setting setting : Setting.values()) {
            String value = environment.getOrDefault(setting.variable(), "").strip();
            if (!value.isEmpty()) {
                values.computeIfAbsent(setting, unset -> setting.checked(setting.variable(), value));
            }
        }
        Path usual = Path.of(values.getOrDefault(Setting.DATA, defaultData), "aircheck.conf");
        String named = configFlag != null ? configFlag.toString() : environment.getOrDefault(CONFIG_VARIABLE, "");
        if (!named.isEmpty() || Files.exists(usual)) {
            ConfigFile.read(named.isEmpty() ? usual : Path.of(named)).forEach(values::putIfAbsent);
        }
        if (values.containsKey(Setting.CHAT_LOGIN) != values.containsKey(Setting.CHAT_TOKEN)) {
            throw new InvalidInputException(
                    "chat-login and chat-token", "must be set together, or neither to listen anonymously");
        }
        values.putIfAbsent(Setting.DATA, defaultData);
        return new Settings(values);
    }

    /** The {@code AIRCHECK_*} variables that set nothing, which are probably misspelled. */
    public static List<String> unknownVariables(Map<String, String> environment) {
        return environment.keySet().stream()
                .filter(name -> name.startsWith(Setting.PREFIX)
                        && !name.equals(CONFIG_VARIABLE)
                        && Setting.named(name).isEmpty())
                .sorted()
                .toList();
    }

    public Optional<String> get(Setting setting) {
        return Optional.ofNullable(values.get(setting));
    }

    public Path data() {
        return Path.of(get(Setting.DATA).orElseThrow()).toAbsolutePath().normalize();
    }

    public Path archive() {
        return get(Setting.ARCHIVE)
                .map(Path::of)
                .orElse(data().resolve("archive"))
                .toAbsolutePath()
                .normalize();
    }

    /** The settings as the services read them. */
    public Map<String, String> variables() {
        Map<String, String> variables = new HashMap<>();
        values.forEach((setting, value) -> variables.put(setting.variable(), value));
        variables.put(Setting.DATA.variable(), data().toString());
        variables.put(Setting.ARCHIVE.variable(), archive().toString());
        for (Setting flag : List.of(Setting.PRIVATE, Setting.SAVE_LINKS, Setting.RETENTION_DRY_RUN)) {
            variables.put(flag.variable(), Boolean.toString(Flags.parse(flag.key(), values.get(flag))));
        }
        // A token that was chosen may be the whole crew's. One that this node made is nobody else's business.
        get(Setting.TOKEN).ifPresent(token -> variables.putIfAbsent(Setting.PEER_TOKEN.variable(), token));
        return variables;
    }
}
