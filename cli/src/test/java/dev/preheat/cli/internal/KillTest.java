package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.studies.internal.json.Json;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Kills processes at random moments of their work on one store. The property {@code kills} makes it a long test. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 12, unit = TimeUnit.HOURS)
class KillTest {
    private static final int KILLS = Integer.getInteger("kills", 2);
    private static final boolean VERBOSE = Integer.getInteger("kills") != null;

    /** A new store after this many kills keeps the model small, so that the time goes to the store. */
    private static final int KILLS_PER_STORE = 20;

    private static final int RUNS = 2;
    private static final Pattern ANNOUNCED = Pattern.compile("] trial (\\d+): y ");

    @TempDir
    Path root;

    private final Launched launched = new Launched();
    private final Random random = new Random(1);

    @AfterEach
    void endProcesses() {
        launched.close();
    }

    @Test
    void killedRunsAndCorrectionsLoseAndDoubleNothing() throws Exception {
        for (int done = 0; done < KILLS; ) {
            int kills = Math.min(KILLS_PER_STORE, KILLS - done);
            Round round = new Round(Files.createDirectory(root.resolve("after-" + done)));
            round.play(kills);
            done += kills;
            if (VERBOSE) {
                System.out.println(done + " runs killed; in this store " + round);
            }
        }
    }

    /** Runs share one task, and each trial's value is its id. A pipe corrects and forgets trials until it is killed. */
    private final class Round {
        private final Path folder;
        private final Path study;
        private final List<Path> logs = new ArrayList<>();
        private final Map<Long, Double> corrected = new HashMap<>();
        private final Set<Long> forgotten = new HashSet<>();

        /** The request that was in flight when the pipe died may have been stored or not. */
        private final Set<Long> inDoubt = new HashSet<>();

        private int corrections;
        private int pipeKills;

        Round(Path folder) throws IOException {
            this.folder = folder;
            this.study = Files.writeString(folder.resolve("study.toml"), """
                    objective = "y"
                    goal = "maximize"
                    [parameters]
                    x = { type = "real", min = 0, max = 1 }
                    z = { type = "real", min = 0, max = 1 }
                    """);
        }

        void play(int kills) throws Exception {
            List<Process> runs = new ArrayList<>();
            for (int kill = 0; kill < kills; kill++) {
                while (runs.size() < kill + RUNS) {
                    logs.add(folder.resolve("run-" + runs.size()));
                    runs.add(run(logs.get(runs.size()), 1_000_000));
                }
                Process victim = runs.get(kill);
                while (announced(logs.get(kill)).isEmpty()) {
                    assertThat(victim.waitFor(10, TimeUnit.MILLISECONDS))
                            .as(Files.readString(logs.get(kill)))
                            .isFalse();
                }
                if (kill % 4 == 0) {
                    correctUntilKilled();
                }
                Thread.sleep(random.nextInt(100));
                assertThat(victim.destroyForcibly().waitFor()).isEqualTo(128 + 9);
            }
            for (Process run : runs) {
                run.destroyForcibly().waitFor();
            }
            int budget = Invocation.of("export", study, "--json").array().size() + 1;
            logs.add(folder.resolve("last"));
            assertThat(run(folder.resolve("last"), budget).waitFor()).isZero();
            check(budget);
        }

        private Process run(Path log, int budget) throws IOException {
            return launched.start(
                    folder, log, "run", "--budget", "" + budget, "--parallel", "2", "--", "printenv", "PREHEAT_TRIAL");
        }

        private void correctUntilKilled() throws Exception {
            Process pipe = launched.start(folder, folder.resolve("pipe"), "pipe");
            List<Long> ids = announced();
            for (int request = 0; ; request++) {
                long id = ids.get(random.nextInt(ids.size()));
                boolean forget = random.nextInt(5) == 0;
                double value = id + (corrections + 1) / 65536.0;
                String reply = call(
                        pipe,
                        forget
                                ? Json.object("op", "forget", "id", id)
                                : Json.object("op", "tell", "id", id, "value", value, "replace", true));
                corrections++;
                if (reply == null) {
                    inDoubt.add(id);
                    break;
                }
                assertThat(reply).isEqualTo("{\"ok\":true}");
                if (forget) {
                    forgotten.add(id);
                } else {
                    forgotten.remove(id);
                    inDoubt.remove(id);
                    corrected.put(id, value);
                }
                if (request == 1) {
                    CompletableFuture.delayedExecutor(random.nextInt(60_000), TimeUnit.MICROSECONDS)
                            .execute(pipe.toHandle()::destroyForcibly);
                }
            }
            assertThat(pipe.waitFor()).isEqualTo(128 + 9);
            pipeKills++;
        }

        private void check(int budget) throws Exception {
            List<Map<String, Object>> stored =
                    Invocation.of("export", study, "--json").array();
            assertThat(stored)
                    .hasSize(budget)
                    .allMatch(trial -> trial.get("state").equals("complete"));
            Map<Long, Double> values = new HashMap<>();
            stored.forEach(trial -> values.put((Long) trial.get("id"), (Double) trial.get("value")));

            assertThat(announced()).doesNotHaveDuplicates();
            Set<Long> ids = new HashSet<>(announced());
            ids.addAll(values.keySet());
            for (long id : ids) {
                if (inDoubt.contains(id)) {
                    assertThat(Math.floor(values.getOrDefault(id, (double) id))).isEqualTo((double) id);
                } else if (forgotten.contains(id)) {
                    assertThat(values).doesNotContainKey(id);
                } else {
                    assertThat(values).containsEntry(id, corrected.getOrDefault(id, (double) id));
                }
            }
            // What a run first told is either the trial's value still, or among its corrections.
            assertThat(Databases.number(
                            folder.resolve("study.db"),
                            "SELECT count(*) FROM trials WHERE value != id"
                                    + " AND id NOT IN (SELECT trial FROM corrections WHERE value = trial)"))
                    .isZero();
        }

        private List<Long> announced() throws IOException {
            List<Long> ids = new ArrayList<>();
            for (Path log : logs) {
                ids.addAll(announced(log));
            }
            return ids;
        }

        private static List<Long> announced(Path log) throws IOException {
            return ANNOUNCED
                    .matcher(Files.readString(log))
                    .results()
                    .map(match -> Long.parseLong(match.group(1)))
                    .toList();
        }

        @Override
        public String toString() {
            return corrections + " corrections, by " + pipeKills + " pipes that were killed too";
        }
    }

    /** Returns the reply, or null if the process died first. */
    private static String call(Process pipe, Object request) {
        try {
            Writer writer = pipe.outputWriter(UTF_8);
            writer.write(Json.write(request) + "\n");
            writer.flush();
            return pipe.inputReader(UTF_8).readLine();
        } catch (IOException died) {
            return null;
        }
    }

    @Test
    void aKillDuringTheMigrationLosesNothing() throws Exception {
        Path study = Databases.release(root);
        Path store = root.resolve("study.db");
        Path journal = root.resolve("study.db-journal");
        // Enough trials to outgrow SQLite's cache, so that the file itself is half rewritten when the kill comes.
        Databases.edit(store, """
                WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 21000)
                INSERT INTO trials (task, params, state, value, by_run, revision)
                SELECT 'many', params, 'complete', i, 0, i FROM n, trials WHERE id = 1""");
        byte[] released = Files.readAllBytes(store);
        List<Map<String, Object>> before =
                Invocation.of("export", study, "--json").array();
        int cutShort = 0;
        for (int kill = 0; kill < Math.max(1, KILLS / 25); kill++) {
            Files.deleteIfExists(journal);
            Files.write(store, released);
            Process tell = launched.start(root, root.resolve("log"), "tell", "--trial", "61", "--value", "2.5");
            while (!Files.exists(journal) && !tell.waitFor(1, TimeUnit.MILLISECONDS)) {
                // The migration begins with the journal.
            }
            Thread.sleep(kill == 0 ? 0 : random.nextInt(200));
            tell.destroyForcibly().waitFor();
            cutShort += Files.exists(journal) ? 1 : 0;

            assertThat(Invocation.of("export", study, "--json").array()).isEqualTo(before);
        }
        Invocation.of("tell", study, "--trial", 61, "--value", 2.5).succeeded();
        assertThat(Databases.number(store, "PRAGMA user_version")).isEqualTo(2);
        assertThat(Invocation.of("export", study, "--json").array()).isEqualTo(before);
        if (VERBOSE) {
            System.out.println(Math.max(1, KILLS / 25) + " migrations killed, " + cutShort + " before their commit");
        }
    }
}
