package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Method;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Local executors share this process, so static fields show what the simulator met. */
class EvaluationTest extends LocalSpark {
    private static final AtomicInteger STARTED = new AtomicInteger();
    private static final AtomicInteger ENDED = new AtomicInteger();

    @BeforeEach
    void forget() {
        STARTED.set(0);
        ENDED.set(0);
    }

    private Study open(Method method) throws IOException {
        return cluster.open(
                Study.builder(Studies.write(folder.resolve("s.toml"), 1, "")).method(method));
    }

    private static List<Evaluation> outcomes(Study study) {
        return Studies.trials(study).stream().map(StoredTrial::evaluation).toList();
    }

    private static Measurement hang() throws InterruptedException {
        try {
            STARTED.incrementAndGet();
            return Measurement.of(new CountDownLatch(1).await(5, TimeUnit.MINUTES) ? 0 : 1);
        } finally {
            ENDED.incrementAndGet();
        }
    }

    @Test
    void sparkTasksFindTheOptimum() throws IOException {
        try (Study study = open(Method.AUTO)) {
            cluster.run(study, 14, 2, point -> {
                assertThat(TaskContext.get()).isNotNull();
                return Measurement.of(-Math.pow(point.real("x0") - 0.3, 2), 1e-8);
            });

            assertThat(outcomes(study))
                    .hasSize(14)
                    .allMatch(
                            evaluation -> evaluation instanceof Evaluation.Result result && result.variance() == 1e-8);
            assertThat(study.best().point().real("x0")).isCloseTo(0.3, within(0.02));
        }
    }

    @Test
    void namedOutcomesComeBackAndTheirCostEndsTheRun() throws IOException {
        Path file = Studies.write(folder.resolve("s.toml"), 1, "limits = 'z <= 1'\ncost = 'hours'");
        try (Study study = cluster.open(Study.builder(file).method(Method.RANDOM))) {
            cluster.runToCost(
                    study,
                    5,
                    1,
                    point -> Measurement.of(
                            Map.of("y", 1.0, "z", STARTED.getAndIncrement() == 1 ? Double.NaN : 0.5, "hours", 2.0)));

            assertThat(Studies.trials(study))
                    .extracting(StoredTrial::state)
                    .containsExactly("complete", "failed", "complete");
            assertThat(Studies.trials(study).get(1).outcomes()).containsOnlyKeys("y", "hours");
        }
    }

    @Test
    void oneSlowTrialHoldsUpNoOther() throws IOException {
        try (Study study = open(Method.RANDOM)) {
            cluster.run(study, 8, 2, point -> {
                if (STARTED.getAndIncrement() == 0) {
                    Studies.await("all other trials", () -> ENDED.get() == 7);
                }
                return Measurement.of(ENDED.incrementAndGet());
            });

            assertThat(outcomes(study)).hasSize(8).hasOnlyElementsOfType(Evaluation.Result.class);
        }
    }

    @Test
    void aRetriedTaskIsRecordedOnce() throws IOException {
        try (Study study = open(Method.RANDOM)) {
            cluster.run(study, 4, 2, point -> {
                STARTED.incrementAndGet();
                if (TaskContext.get().attemptNumber() == 0) {
                    throw new AssertionError("an error fails the Spark task");
                }
                return Measurement.of(7);
            });

            assertThat(STARTED).hasValue(8);
            assertThat(outcomes(study)).hasSize(4).containsOnly(new Evaluation.Result(7, null));
        }
    }

    @Test
    void anExceptionANanAndATaskThatAlwaysFailsAreFailedTrials() throws IOException {
        try (Study study = open(Method.RANDOM)) {
            cluster.run(study, 4, 1, point -> switch (STARTED.getAndIncrement()) {
                case 0 -> Measurement.of(1);
                case 1 -> throw new IOException("no licence");
                case 2 -> Measurement.of(Double.NaN);
                default -> throw new AssertionError("poison");
            });

            List<String> causes = outcomes(study).stream()
                    .skip(1)
                    .map(evaluation -> ((Evaluation.Failure) evaluation).cause())
                    .toList();
            assertThat(causes.get(0)).contains("no licence");
            assertThat(causes.get(1)).contains("NaN");
            assertThat(causes.get(2)).contains("failed 2 times", "poison");
        }
    }

    @Test
    void aTimeLimitStopsTheSimulator() throws IOException {
        try (Study study = open(Method.RANDOM)) {
            assertThatThrownBy(() -> cluster.run(study, 1, 1, Duration.ofMillis(300), point -> hang()))
                    .hasMessageContaining("timed out after 0.3 s");
            assertThat(ENDED).hasValue(STARTED.get());
        }
    }

    @Test
    void anInterruptStopsTheTasksAndLeavesTheirTrialsForTheNextRun() throws Exception {
        try (Study study = open(Method.RANDOM)) {
            FutureTask<Object> run = new FutureTask<>(() -> cluster.run(study, 3, 3, point -> hang()), "done");
            Thread driver = new Thread(run);
            driver.start();
            Studies.await("three evaluations", () -> STARTED.get() == 3);
            driver.interrupt();

            assertThatThrownBy(run::get).hasCauseInstanceOf(CancellationException.class);
            Studies.await("the evaluations to stop", () -> ENDED.get() == 3);
            cluster.run(study, 3, 3, point -> Measurement.of(2));
            assertThat(outcomes(study)).hasSize(3).containsOnly(new Evaluation.Result(2, null));
        }
    }

    @Test
    void whatCannotRunIsRefusedBeforeAnyTrial() throws IOException {
        Object unserializable = new Object();
        try (Study study = open(Method.RANDOM);
                Study local = Study.open(folder.resolve("s.toml"))) {
            assertThatThrownBy(() -> cluster.run(study, 1, 1, point -> Measurement.of(unserializable.hashCode())))
                    .hasMessageContaining("not serializable");
            assertThatThrownBy(() -> cluster.run(local, 1, 1, point -> Measurement.of(0)))
                    .hasMessageContaining("Cluster.open");
            assertThat(outcomes(study)).isEmpty();
        }
    }
}
