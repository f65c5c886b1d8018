package aircheck.standalone.process;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** The processes of one node. */
public final class Supervisor {
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(6);

    private final Console console;
    private final Roll roll;
    private final List<Child> services = new CopyOnWriteArrayList<>();
    private final List<Child> servers = new CopyOnWriteArrayList<>();

    /** The caller must hold the lock on the data folder that {@code runFolder} is in. */
    public Supervisor(Path runFolder, Console console) throws IOException, InterruptedException {
        this.console = console;
        roll = new Roll(runFolder);
        roll.endLeftovers();
    }

    public void startService(String name, Program program) {
        start(services, name, () -> program);
    }

    /** A server is stopped after the services, which may still have something to tell it. */
    public void startServer(String name, Program.Preparation preparation) {
        start(servers, name, preparation);
    }

    public void stop() throws InterruptedException {
        Stream.concat(services.stream(), servers.stream()).forEach(Child::neverRestart);
        for (List<Child> group : List.of(services, servers)) {
            group.forEach(Child::askToStop);
            long deadline = System.nanoTime() + STOP_PATIENCE.toNanos();
            for (Child child : group) {
                child.awaitStop(deadline);
            }
        }
        // Such as a program that was still preparing a server.
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    }

    private void start(List<Child> group, String name, Program.Preparation preparation) {
        Child child = new Child(name, preparation, console, roll);
        group.add(child);
        child.start();
    }
}
