package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.studies.internal.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real processes on one store. The properties {@code kills} and {@code processes} make it a long test. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 60, unit = TimeUnit.MINUTES)
class ProcessesTest {
    private static final int KILLS = Integer.getInteger("kills", 3);
    private static final int PROCESSES = Integer.getInteger("processes", 2);

    @TempDir
    Path folder;

    private final Launched launched = new Launched();

    /** The value of each trial whose tell was answered. */
    private final Map<Object, Object> acknowledged = new ConcurrentHashMap<>();

    @AfterEach
    void endProcesses() {
        launched.close();
    }

    private Path study(int points) throws IOException {
        return Files.writeString(folder.resolve("study.toml"), """
                objective = "y"
                goal = "maximize"
                method = "random"
                [parameters]
                n = { type = "int", min = 1, max = POINTS }
                """.replace("POINTS", Integer.toString(points)));
    }

    private Process start(String... args) throws IOException {
        return launched.start(folder, folder.resolve("log"), args);
    }

    /** Returns the reply, or null if the process died first. */
    private static Map<String, Object> call(Process pipe, Object... request) {
        try {
            Writer writer = pipe.outputWriter(UTF_8);
            writer.write(Json.write(Json.object(request)) + "\n");
            writer.flush();
            BufferedReader reader = pipe.inputReader(UTF_8);
            String line = reader.readLine();
            assertThat(String.valueOf(line)).doesNotContain("error");
            return line == null ? null : Json.parseObject(line);
        } catch (IOException died) {
            return null;
        }
    }

    /** Asks and tells once. Returns false if the process has died or the space is used up. */
    private boolean step(Process pipe) {
        Map<String, Object> reply = call(pipe, "op", "ask");
        if (reply == null || ((List<?>) reply.get("trials")).isEmpty()) {
            return false;
        }
        Object id = ((Map<?, ?>) ((List<?>) reply.get("trials")).get(0)).get("id");
        double value = Math.sqrt(((Long) id).doubleValue());
        if (call(pipe, "op", "tell", "id", id, "value", value) == null) {
            return false;
        }
        assertThat(acknowledged.put(id, value)).isNull();
        return true;
    }

    private static List<Map<String, Object>> stored(Path study) {
        return Invocation.of("export", study, "--json").array();
    }

    private static Map<Object, Object> values(Path study) {
        return stored(study).stream()
                .filter(trial -> trial.containsKey("value"))
                .collect(Collectors.toMap(trial -> trial.get("id"), trial -> trial.get("value")));
    }

    @Test
    void noAcknowledgedResultIsLostToAKill() throws IOException, InterruptedException {
        Path study = study(1_000_000_000);
        Random random = new Random(1);
        int inWrites = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            Process pipe = start("pipe");
            assertThat(step(pipe)).isTrue();
            CompletableFuture.delayedExecutor(random.nextInt(60_000), TimeUnit.MICROSECONDS)
                    .execute(pipe.toHandle()::destroyForcibly);
            while (step(pipe)) {
                // The kill falls somewhere in here.
            }
            assertThat(pipe.waitFor()).isEqualTo(128 + 9);
            inWrites += Files.exists(folder.resolve("study.db-journal")) ? 1 : 0;

            assertThat(values(study)).containsAllEntriesOf(acknowledged);
        }
        if (Integer.getInteger("kills") != null) {
            System.out.println(
                    KILLS + " kills, " + inWrites + " with a journal on disk, " + acknowledged.size() + " results");
        }
    }

    @Test
    void processesThatAskAtOnceGetDistinctTrialsAndLoseNone() throws Exception {
        int points = 25 * PROCESSES;
        Path study = study(points);
        CountDownLatch ready = new CountDownLatch(PROCESSES);
        Callable<Integer> worker = () -> {
            Process pipe = start("pipe");
            boolean more = step(pipe);
            ready.countDown();
            ready.await();
            while (more) {
                more = step(pipe);
            }
            pipe.getOutputStream().close();
            return pipe.waitFor();
        };
        ExecutorService threads = Executors.newFixedThreadPool(PROCESSES);
        for (Future<Integer> status : threads.invokeAll(Collections.nCopies(PROCESSES, worker))) {
            assertThat(status.get()).isZero();
        }
        threads.shutdown();

        assertThat(values(study)).hasSize(points).isEqualTo(acknowledged);
        assertThat(stored(study)).extracting(trial -> trial.get("params")).doesNotHaveDuplicates();
    }

    @Test
    void aStoppedRunEndsItsCommandAndAKilledOneIsTakenUp() throws IOException, InterruptedException {
        Path study = study(1000);
        Process stopped = hangingRun();
        ProcessHandle command = stopped.children().findAny().orElseThrow();
        stopped.destroy();
        assertThat(stopped.waitFor()).isEqualTo(128 + 15);
        assertThat(command.isAlive()).isFalse();
        assertThat(folder.resolve("log")).content(UTF_8).contains("resumes");

        Process killed = hangingRun();
        List<ProcessHandle> orphans = killed.descendants().toList();
        killed.destroyForcibly().waitFor();
        orphans.forEach(ProcessHandle::destroyForcibly);

        assertThat(Invocation.of("run", study, "--budget", 1, "--", "echo", 3)
                        .succeeded()
                        .err())
                .contains("Taking up trial 1");
        assertThat(stored(study))
                .singleElement()
                .satisfies(trial -> assertThat(trial).containsEntry("value", 3.0));
    }

    private Process hangingRun() throws IOException, InterruptedException {
        Process run = start("run", "--budget", "1", "--", "sh", "-c", "touch begun; exec sleep 1000");
        while (!Files.deleteIfExists(folder.resolve("begun"))) {
            assertThat(run.waitFor(10, TimeUnit.MILLISECONDS)).isFalse();
        }
        return run;
    }
}
