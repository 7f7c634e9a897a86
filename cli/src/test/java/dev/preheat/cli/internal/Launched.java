package dev.preheat.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Commands on a folder's {@code study.toml}, each in a process of its own. Closing kills those that are left. */
final class Launched implements AutoCloseable {
    private final List<Process> started = new CopyOnWriteArrayList<>();

    Process start(Path folder, Path log, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                args[0],
                "study.toml",
                "--engine",
                "ejml"));
        command.addAll(List.of(args).subList(1, args.length));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        started.removeIf(earlier -> !earlier.isAlive());
        started.add(process);
        return process;
    }

    @Override
    public void close() {
        started.forEach(Process::destroyForcibly);
    }
}
