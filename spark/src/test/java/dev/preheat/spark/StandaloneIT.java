package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Point;
import dev.preheat.internal.Streams;
import dev.preheat.problems.internal.simulator.AssembleToOrder;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A warm-started inventory study under spark-submit, on a cluster that loses a worker and then the driver. */
class StandaloneIT {
    private static final int BUDGET = 12;

    /** Logs its trial, itself and its executor. Trials 1 and 9 hang the first time, so that kills find them running. */
    private static final String SIMULATOR = """
            cd "$(dirname "$0")"
            echo "$PREHEAT_TRIAL $$ $PPID" >> starts
            case $PREHEAT_TRIAL in 1 | 9) if mkdir "hung-$PREHEAT_TRIAL"; then exec sleep 600; fi ;; esac
            exec "$1" -XX:TieredStopAtLevel=1 -cp "$2" dev.preheat.cli.internal.Main simulate ato --seed 1
            """;

    private record Start(long trial, long process, long executor) {}

    @TempDir
    private Path folder;

    @Test
    void aStudyOutlivesAWorkerAndItsDriver() throws Exception {
        Path file = writeStudy();
        List<String> run = List.of(
                "run",
                file.toString(),
                "--budget",
                "" + BUDGET,
                "--parallel",
                "3",
                "--json",
                "--",
                "sh",
                Files.writeString(folder.resolve("simulate"), SIMULATOR).toString(),
                Standalone.JAVA,
                Standalone.APPLICATION.toString());
        try (Standalone spark = new Standalone(2);
                Study study = Study.open(file)) {
            Process driver = spark.submit("driver", run);
            awaitWhileAlive(
                    spark,
                    driver,
                    "trials to pass a slow one",
                    () -> finished(study).size() >= 3);

            Start slow = starts(1).get(0);
            ProcessHandle worker =
                    ProcessHandle.of(slow.executor).orElseThrow().parent().orElseThrow();
            assertThat(spark.workers).extracting(Process::pid).contains(worker.pid());
            worker.destroyForcibly();
            awaitWhileAlive(
                    spark,
                    driver,
                    "the lost trial to be retried",
                    () -> finished(study).stream().anyMatch(trial -> trial.id() == 1));
            Studies.await("the lost trial's command to end", () -> hasEnded(slow.process));

            awaitWhileAlive(spark, driver, "trial 9 to hang", () -> Files.exists(folder.resolve("hung-9")));
            driver.destroyForcibly().waitFor();
            List<StoredTrial> before = finished(study);
            Studies.await(
                    "the dead driver's command to end", () -> hasEnded(starts(9).get(0).process));
            Process restarted = spark.submit("restarted", run);

            assertThat(restarted.waitFor(3, TimeUnit.MINUTES)).isTrue();
            assertThat(restarted.exitValue()).as(spark.log("restarted")).isZero();
            assertThat(spark.log("restarted")).contains("Taking up trial 9");
            assertThat(finished(study)).containsAll(before).hasSameElementsAs(Studies.trials(study));
            assertThat(finished(study))
                    .extracting(StoredTrial::id)
                    .containsExactlyInAnyOrderElementsOf(
                            LongStream.rangeClosed(1, BUDGET).boxed().toList());
            assertThat(starts(1)).extracting(Start::executor).hasSize(2).doesNotHaveDuplicates();
            assertWarmAnswer(Json.parseObject(spark.output("restarted")));
        }
    }

    /** Cold starts are near 90 after so few trials, and the best known is 139. */
    private static void assertWarmAnswer(Map<String, Object> answer) {
        @SuppressWarnings("unchecked")
        Point best = Point.of((Map<String, Object>) answer.get("params"));
        assertThat(AssembleToOrder.instance(1).score(best, Streams.of(1, "score", 0)))
                .isGreaterThan(110);
        assertThat(List.<Object>copyOf(((Map<?, ?>) answer.get("trust")).keySet()))
                .containsExactlyInAnyOrder("week-2", "week-3");
    }

    private Path writeStudy() throws IOException {
        Random random = new Random(1);
        for (int week = 2; week <= 3; week++) {
            StringBuilder csv = new StringBuilder(String.join(",", AssembleToOrder.STOCKS) + ",profit,variance\n");
            for (int row = 0; row < 130; row++) {
                int[] stocks = random.ints(8, 1, 13).toArray();
                var result = AssembleToOrder.instance(week).simulate(stocks, 20, Streams.of(week, "history", row));
                Arrays.stream(stocks).forEach(stock -> csv.append(stock).append(','));
                csv.append(result.value()).append(',').append(result.variance()).append('\n');
            }
            Files.writeString(folder.resolve("week-" + week + ".csv"), csv);
        }
        return Files.writeString(
                folder.resolve("stock.toml"),
                "objective = 'profit'\ngoal = 'maximize'\nhistory = ['file:week-*.csv']\n[parameters]\n"
                        + AssembleToOrder.STOCKS.stream()
                                .map(name -> name + " = { type = 'int', min = 0, max = 20 }\n")
                                .collect(Collectors.joining()));
    }

    private static void awaitWhileAlive(Standalone spark, Process driver, String what, Callable<Boolean> condition)
            throws Exception {
        Studies.await(what, () -> {
            assertThat(driver.isAlive()).as(spark.log("driver")).isTrue();
            return condition.call();
        });
    }

    private static List<StoredTrial> finished(Study study) {
        return Studies.trials(study).stream()
                .filter(trial -> trial.evaluation() instanceof Evaluation.Result)
                .toList();
    }

    /** A process that nobody has reaped is still listed, but has no command. */
    private static boolean hasEnded(long process) {
        return ProcessHandle.of(process)
                .flatMap(handle -> handle.info().command())
                .isEmpty();
    }

    private List<Start> starts(long trial) throws IOException {
        return Files.readAllLines(folder.resolve("starts")).stream()
                .map(line -> Arrays.stream(line.split(" "))
                        .mapToLong(Long::parseLong)
                        .toArray())
                .map(ids -> new Start(ids[0], ids[1], ids[2]))
                .filter(start -> start.trial == trial)
                .toList();
    }
}
