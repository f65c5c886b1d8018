package aircheck.standalone.node;

import aircheck.standalone.process.Program;
import aircheck.standalone.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The Quarkus applications of a node, and the memory that each may grow to. Each starts small. */
enum Service {
    DOWNLOADER("-Xmn16m", "-Xmx512m"),
    RESTREAMER("-Xmn32m", "-Xmx1g");

    private final String youngHeap;
    private final String largestHeap;

    Service(String youngHeap, String largestHeap) {
        this.youngHeap = youngHeap;
        this.largestHeap = largestHeap;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Program program(Map<String, String> shared, String address, int port) throws IOException {
        // The command's own jar is deploy/standalone/target/aircheck.jar.
        Path jar = Path.of(System.getProperty("java.class.path"))
                .toAbsolutePath()
                .resolve("../../../..")
                .resolve(label())
                .resolve("target/quarkus-app/quarkus-run.jar")
                .normalize();
        if (!Files.exists(jar)) {
            throw new IOException(jar + " is missing; build it with ./mvnw package");
        }
        Map<String, String> environment = new HashMap<>();
        // Quarkus would take "${" in a value for a reference to another setting.
        shared.forEach((name, value) -> environment.put(name, value.replace("$", "$$")));
        environment.put("AIRCHECK_SUPERVISED", "true");
        environment.put(Setting.BIND.variable(), address);
        environment.put("QUARKUS_HTTP_PORT", Integer.toString(port));
        return Program.java(List.of("-Xms64m", youngHeap, largestHeap, "-jar", jar.toString()), environment);
    }
}
