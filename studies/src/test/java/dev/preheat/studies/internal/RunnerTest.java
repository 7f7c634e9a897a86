package dev.preheat.studies.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Progress;
import dev.preheat.Trial;
import dev.preheat.studies.internal.Runner.Summary;
import dev.preheat.studies.internal.run.Evaluator;
import dev.preheat.studies.internal.run.TimeLimit;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Evaluators wait on each other rather than on the clock, so a runner that gets the order wrong hangs and times out. */
@Timeout(300)
class RunnerTest {
    private static final Evaluation GOOD = new Evaluation.Result(1, null);
    private static final Evaluation BAD = new Evaluation.Failure("no licence");

    private final List<Trial> evaluated = new CopyOnWriteArrayList<>();
    private LiveStudy study;

    @BeforeEach
    void openStudy(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("study.toml"), """
                objective = "y"
                goal = "maximize"
                method = "random"
                [parameters]
                n = { type = "int", min = 1, max = 16 }
                """);
        study = new LiveStudy(LiveStudy.read(file), Backend.LOCAL, Progress.NONE, builder -> {});
    }

    @AfterEach
    void closeStudy() {
        study.close();
    }

    private Summary run(int budget, int parallel, Evaluator evaluator) {
        Evaluator noting = trial -> {
            evaluated.add(trial);
            return evaluator.evaluate(trial);
        };
        return Runner.run(study, noting, Budget.of(budget), parallel, (trial, soFar) -> {});
    }

    private static Evaluation hang() throws InterruptedException {
        new CountDownLatch(1).await();
        return GOOD;
    }

    @Test
    void theBudgetCountsFailuresAndEarlierRuns() {
        assertThat(run(3, 1, trial -> trial.id() == 2 ? BAD : GOOD)).isEqualTo(new Summary(2, 1, 0, false));
        assertThat(run(5, 8, trial -> GOOD)).isEqualTo(new Summary(4, 1, 0, false));
        assertThat(run(2, 1, trial -> GOOD)).isEqualTo(new Summary(4, 1, 0, false));
        assertThat(evaluated).hasSize(5);
    }

    @Test
    void oneSlowTrialHoldsUpNoOther() {
        CountDownLatch others = new CountDownLatch(7);
        AtomicInteger busy = new AtomicInteger();
        AtomicInteger mostBusy = new AtomicInteger();
        run(8, 2, trial -> {
            mostBusy.accumulateAndGet(busy.incrementAndGet(), Math::max);
            if (trial.id() == 1) {
                others.await();
            } else {
                others.countDown();
            }
            busy.decrementAndGet();
            return GOOD;
        });

        assertThat(study.trials()).hasSize(8).allMatch(trial -> GOOD.equals(trial.evaluation()));
        assertThat(mostBusy.get()).isLessThanOrEqualTo(2);
    }

    @Test
    void saysWhenTheSpaceIsUsedUp() {
        assertThat(run(100, 3, trial -> GOOD)).isEqualTo(new Summary(16, 0, 0, true));
        assertThat(evaluated).extracting(Trial::point).doesNotHaveDuplicates();
    }

    @Test
    void stopsWithTheCauseWhenFailuresPersist() {
        assertThatThrownBy(() -> run(16, 1, trial -> BAD))
                .hasMessageContainingAll("5 evaluations in a row", "no licence");
        assertThat(evaluated).hasSize(Runner.FAILURES_AT_FIRST);
    }

    @Test
    void isMorePatientOnceTheEvaluatorHasWorked() {
        assertThatThrownBy(() -> run(16, 1, trial -> trial.id() == 1 ? GOOD : BAD))
                .hasMessageContaining("no licence");
        assertThat(evaluated).hasSize(1 + Runner.FAILURES_LATER);
    }

    @Test
    void aRunWithNothingButFailuresFails() {
        assertThatThrownBy(() -> run(2, 1, trial -> BAD)).hasMessageContaining("no licence");
    }

    @Test
    void aSlowResultOutweighsQuickFailures() {
        CountDownLatch failures = new CountDownLatch(Runner.FAILURES_AT_FIRST);
        Evaluator evaluator = trial -> {
            if (trial.id() == 1) {
                failures.await();
            }
            return trial.id() == 1 || trial.id() > 1 + Runner.FAILURES_AT_FIRST ? GOOD : BAD;
        };

        assertThat(Runner.run(study, evaluator, Budget.of(10), 2, (trial, soFar) -> failures.countDown()))
                .isEqualTo(new Summary(5, 5, 0, false));
    }

    @Test
    void aTimeOutFailsOnlyItsTrial() {
        Evaluator limited = new TimeLimit(trial -> hang(), Duration.ofMillis(20));

        assertThat(run(3, 1, trial -> trial.id() == 2 ? limited.evaluate(trial) : GOOD))
                .isEqualTo(new Summary(2, 1, 0, false));
        assertThat(study.trials().get(1).evaluation()).isEqualTo(new Evaluation.Failure("timed out after 0.02 s"));
    }

    @Test
    void anInterruptedRunLeavesItsTrialsToTheNextButNotThoseOfAsk() {
        Trial asked = study.ask(1).get(0);
        Thread runner = Thread.currentThread();
        AtomicInteger started = new AtomicInteger();
        assertThatThrownBy(() -> run(9, 2, trial -> {
                    if (started.incrementAndGet() == 2) {
                        runner.interrupt();
                    }
                    return hang();
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        List<Trial> left = List.copyOf(evaluated);
        evaluated.clear();

        run(2, 1, trial -> GOOD);

        assertThat(evaluated).containsExactlyInAnyOrderElementsOf(left).doesNotContain(asked);
        assertThat(study.trials()).extracting(StoredTrial::state).containsExactly("pending", "complete", "complete");
    }

    @Test
    void aBrokenEvaluatorEndsTheRunWithoutLosingResultsInFlight() {
        CountDownLatch broken = new CountDownLatch(1);
        assertThatThrownBy(() -> run(2, 2, trial -> {
                    if (trial.id() == 2) {
                        broken.countDown();
                        throw new IllegalStateException("no cluster");
                    }
                    broken.await();
                    return GOOD;
                }))
                .hasMessage("no cluster");

        assertThat(study.trials()).extracting(StoredTrial::state).containsExactlyInAnyOrder("complete", "pending");
    }

    @Test
    void twoRunsShareABudgetAndLeaveEachOthersTrialsAlone() throws InterruptedException {
        CountDownLatch holding = new CountDownLatch(1);
        CountDownLatch rest = new CountDownLatch(3);
        CompletableFuture<Summary> slow = CompletableFuture.supplyAsync(() -> run(4, 1, trial -> {
            holding.countDown();
            rest.await();
            return GOOD;
        }));
        holding.await();
        Summary quick = run(4, 2, trial -> {
            rest.countDown();
            return GOOD;
        });

        assertThat(List.of(quick, slow.join())).containsOnly(new Summary(4, 0, 0, false));
        assertThat(evaluated).extracting(Trial::id).containsExactlyInAnyOrder(1L, 2L, 3L, 4L);
    }
}
