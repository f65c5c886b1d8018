package aircheck.acceptance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureIT {
    private static JavaClasses product;

    @BeforeAll
    static void load() throws IOException {
        try (Stream<Path> paths =
                Files.find(RunningNode.ROOT, 4, (path, attributes) -> path.endsWith("target/classes"))) {
            product = new ClassFileImporter().importPaths(paths.toList());
        }
    }

    @Test
    void noServiceDependsOnAnotherAndOnlyTheDemoOnTheSimulator() {
        var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module : List.of(
                "model",
                "archive",
                "web",
                "media",
                "service",
                "simulator",
                "downloader",
                "chat",
                "backfiller",
                "cutter",
                "restreamer",
                "standalone")) {
            layers = layers.layer(module).definedBy("aircheck." + module + "..");
        }
        layers.whereLayer("model")
                .mayNotAccessAnyLayer()
                .whereLayer("archive")
                .mayOnlyAccessLayers("model")
                .whereLayer("web")
                .mayOnlyAccessLayers("model")
                .whereLayer("media")
                .mayOnlyAccessLayers("model", "archive", "web")
                .whereLayer("service")
                .mayOnlyAccessLayers("model", "archive")
                .whereLayer("simulator")
                .mayOnlyBeAccessedByLayers("standalone")
                .whereLayer("downloader")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("chat")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("backfiller")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("cutter")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("restreamer")
                .mayNotBeAccessedByAnyLayer()
                .check(product);
    }

    @Test
    void decisionsDoNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage("aircheck.model..", "aircheck.downloader.tracking..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.nio.file..", "java.nio.channels..", "java.net.http..", "io.quarkus..", "jakarta..")
                .check(product);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("aircheck.(**)").should().beFreeOfCycles().check(product);
    }

    @Test
    void timeComesFromAClock() {
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(product);
    }
}
