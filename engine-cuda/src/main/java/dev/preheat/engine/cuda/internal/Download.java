package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Installation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gets a {@link Toolkit}'s archive, from a repository that the user names or by way of Maven's own settings. */
record Download(Toolkit toolkit, Installation request) {
    private static final String STAGE = "downloading";
    private static final int TIMEOUT_MILLIS = 60_000;

    /** Maven reports a transfer as {@code Progress (1): 0.4/2.0 GB}. Only the archive comes in gigabytes. */
    private static final Pattern MAVEN_PROGRESS =
            Pattern.compile("Progress.*?(\\d+(?:\\.\\d+)?)/(\\d+(?:\\.\\d+)?) GB");

    /** Reads from a Maven repository's URL or folder. */
    void from(String repository, Path archive) {
        try (InputStream in = open(repository);
                OutputStream out = Files.newOutputStream(archive)) {
            copy(in, out, STAGE, 0, toolkit.bytes());
        } catch (IOException | IllegalArgumentException e) {
            throw new EngineException(
                    "cannot fetch " + toolkit.pathInRepository() + " from " + repository + " (" + e
                            + "); nothing was installed",
                    e);
        }
    }

    /** Maven knows the user's mirrors, proxies and passwords. It keeps a copy in its local repository. */
    void throughMaven(String maven, Path archive) throws IOException {
        Path folder = Objects.requireNonNull(archive.getParent());
        Process process;
        try {
            process = new ProcessBuilder(
                            maven,
                            "-Dstyle.color=never",
                            "dependency:copy",
                            "-Dartifact=" + toolkit.coordinates(),
                            "-DoutputDirectory=" + folder)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw new EngineException(
                    "cannot run " + maven + " to fetch " + toolkit.coordinates()
                            + "; install Maven, or give the URL of Maven Central or a mirror of it with --repository",
                    e);
        }
        Thread stopper = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(stopper);
        try (BufferedReader lines = process.inputReader()) {
            process.getOutputStream().close();
            String error = follow(lines);
            if (process.onExit().join().exitValue() != 0 || !Files.exists(archive)) {
                throw new EngineException("Maven could not fetch " + toolkit.coordinates() + " (" + error
                        + "); nothing was installed. Try again, or give another repository with --repository");
            }
        } finally {
            process.destroyForcibly();
            forget(stopper);
        }
    }

    /** Copies a stream, reporting its bytes as part of a stage. Returns how many of the stage's are then done. */
    long copy(InputStream in, OutputStream out, String stage, long before, long total) throws IOException {
        byte[] buffer = new byte[1 << 20];
        long done = before;
        // A source that goes on past its size fails the checksum, and must not fill the disk first.
        for (int count; done <= total && (count = in.read(buffer)) >= 0; ) {
            stopIfInterrupted();
            out.write(buffer, 0, count);
            done += count;
            request.progress().update(stage, Math.min(done, total), total);
        }
        return done;
    }

    static void forget(Thread shutdownHook) {
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, which is what it is for.
        }
    }

    /** Passes on Maven's progress, and returns its first error. */
    private String follow(BufferedReader lines) throws IOException {
        String error = "";
        for (String line; (line = lines.readLine()) != null; ) {
            stopIfInterrupted();
            Matcher progress = MAVEN_PROGRESS.matcher(line);
            if (progress.find()) {
                double share = Double.parseDouble(progress.group(1)) / Double.parseDouble(progress.group(2));
                request.progress().update(STAGE, (long) (share * toolkit.bytes()), toolkit.bytes());
            } else if (error.isEmpty() && line.contains("ERROR")) {
                error = line.replaceAll("\\e\\[[\\d;]*m", "")
                        .replace("[ERROR]", "")
                        .strip();
            }
        }
        request.progress().update(STAGE, toolkit.bytes(), toolkit.bytes());
        return error.isEmpty() ? "it gave no reason" : error;
    }

    private InputStream open(String repository) throws IOException {
        if (!repository.matches("(?i)(https?|file):.*")) {
            return Files.newInputStream(Path.of(repository).resolve(toolkit.pathInRepository()));
        }
        URLConnection connection = URI.create(repository.replaceFirst("/*$", "/") + toolkit.pathInRepository())
                .toURL()
                .openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        return connection.getInputStream();
    }

    private static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted; nothing was installed");
        }
    }
}
