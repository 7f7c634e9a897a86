package dev.preheat.problems.internal.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.problems.internal.drift.Comparison.Scores;
import dev.preheat.problems.internal.experiment.Copying;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.simulator.AssembleToOrder;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DriftTest {
    private static final Run RUN = Run.of(1, 0);
    private static final Point STOCKS =
            Point.of(Map.of("b1", 4, "b2", 2, "b3", 3, "b4", 6, "b5", 4, "b6", 4, "b7", 4, "b8", 2));

    private final ShiftedTask line = new ShiftedTask(
            "today",
            new Family(Shape.CONE, 1, Family.Motion.WALK, 0, false, 0),
            new double[] {0.5},
            RUN.random("task"));

    /** Three past tasks, oldest first, each with its rows from the lowest value to the highest. */
    private final List<PastTask> past = List.of(past("a", 0.4, 0.5), past("b", 0.9), past("c", 0.9, 0.2, 0.1));

    @Test
    void copyingGoesByRankThenByRecencyAndRepeatsNothing() {
        assertThat(Copying.rows(past, Goal.MINIMIZE).map(point -> point.real("x1")))
                .containsExactly(0.9, 0.4, 0.2, 0.5, 0.1);
        assertThat(Copying.rows(past, Goal.MAXIMIZE).map(point -> point.real("x1")))
                .containsExactly(0.1, 0.9, 0.5, 0.2, 0.4);
    }

    @Test
    void copyingKeepsTheBestRowThatItHasTried() {
        assertThat(IntStream.of(0, 1, 2, 3, 4, 99)
                        .mapToObj(n -> Comparison.copy(line, past, n, RUN).real("x1")))
                .containsExactly(0.9, 0.9, 0.4, 0.4, 0.5, 0.5);
    }

    @Test
    void regretIsZeroAtEachOptimumAndPastTuningComesNearIt() {
        for (Family family : Family.ALL) {
            List<ShiftedTask> tasks = family.draw(RUN);
            assertThat(tasks).extracting(ShiftedTask::optimum).doesNotHaveDuplicates();
            assertThat(tasks).allMatch(task -> task.score(task.optimum(), RUN.random("score")) == 0);
            ShiftedTask last = tasks.get(Family.PAST_TASKS);
            List<PastTask> history = family.tune(tasks, RUN);
            PastTask rows = history.get(Family.PAST_TASKS);
            double[] regrets = IntStream.range(0, rows.size())
                    .mapToDouble(i -> last.score(rows.point(i), RUN.random("score")))
                    .toArray();
            assertThat(last.score(Comparison.copy(last, history, 0, RUN), RUN.random("score")))
                    .as(family.label())
                    .isPositive()
                    .isLessThan(Estimate.of(regrets).mean() / 2);
        }
    }

    @Test
    void runsDivergePastTheCliff() {
        assertThat(Shape.CLIFF.cost(new double[] {0.25, 0})).isEqualTo(0.125);
        assertThat(Shape.CLIFF.cost(new double[] {0.25, 0.01})).isGreaterThan(10);
    }

    @Test
    void demandStartsAtTheUsualAndDriftsWithinWhatTheSimulatorTakes() {
        List<AssembleToOrder> weeks = new Season(1_000, 1).draw(RUN);
        double usual = AssembleToOrder.instance(1).score(STOCKS, RUN.random("score"));
        assertThat(weeks.get(0).score(STOCKS, RUN.random("score"))).isEqualTo(usual);
        assertThat(weeks.get(999).score(STOCKS, RUN.random("score"))).isNotCloseTo(usual, within(1.0));
        assertThatThrownBy(() -> AssembleToOrder.withDemand("rush", new double[] {1, 1, 3, 1, 1}))
                .hasMessageContaining("a demand factor is 3.0");
    }

    @Test
    void scoresOfOneRunShareTheirOrders() {
        AssembleToOrder week = AssembleToOrder.instance(1);
        Estimate gap = Estimate.of(IntStream.range(0, 9)
                .mapToObj(index -> Run.of(1, index))
                .mapToDouble(run ->
                        week.score(STOCKS, run.random("score")) - week.score(STOCKS.with("b8", 3), run.random("score")))
                .toArray());
        // Independent scores would give 0.25 √2 / 3 = 0.12.
        assertThat(gap.standardError()).isLessThan(0.04);
    }

    @Test
    void aWarmStartLeavesItsEvaluationsAsHistory() {
        Comparison.Solved solved = new Comparison(List.of(0, 3), "auto").solve(line, past, RUN);
        assertThat(solved.rows().name()).isEqualTo("today");
        assertThat(solved.rows().size()).isEqualTo(3);
        assertThat(solved.scores().get(1).copying())
                .isCloseTo(solved.scores().get(0).copying() / 4, within(1e-12));
    }

    @Test
    void aSeasonScoresAllThreeWaysButNoColdStartWithoutResults() {
        List<Scores> scores = new Season(3, 6).solve(new Comparison(List.of(0, 1), "auto"), RUN);
        assertThat(scores.get(0).cold()).isNaN();
        assertThat(new double[] {
                    scores.get(0).warm(), scores.get(1).warm(), scores.get(1).cold()
                })
                .doesNotContain(Double.NaN);
        // One evaluation gives copying nothing to choose between.
        assertThat(scores.get(1).copying()).isFinite().isEqualTo(scores.get(0).copying());
    }

    @Test
    void leadsAndRatiosArePairedByRun() {
        List<List<Scores>> runs = List.of(List.of(new Scores(1, 9, 2)), List.of(new Scores(3, 9, 6)));
        Standings regrets = new Standings("cone", Goal.MINIMIZE, List.of(0), runs);
        assertThat(regrets.table().cell("0", "lead over copying")).isEqualTo(new Estimate(2, 1, null));
        assertThat(regrets.ratios().cells()).containsExactly(new Estimate(0.5, 0, null));
        Standings profits = new Standings("ATO", Goal.MAXIMIZE, List.of(0), runs);
        assertThat(profits.table().cell("0", "lead over copying").mean()).isEqualTo(-2);
    }

    @Test
    void badOptionsAreRefusedBeforeAnyWork() {
        Experiment experiment = new DriftExperiment();
        Settings settings = Settings.of(experiment, 2);
        assertThatThrownBy(() -> experiment.run(settings.withOption("parts", "bikes")))
                .hasMessageContaining("--parts has \"bikes\"");
        assertThatThrownBy(() -> experiment.run(settings.withOption("weeks", "1")))
                .hasMessageContaining("--weeks has \"1\"");
    }

    private PastTask past(String name, double... xs) {
        PastTask.Builder task = PastTask.builder(name, line.space());
        IntStream.range(0, xs.length).forEach(i -> task.add(new double[] {xs[i]}, i, Double.NaN));
        return task.build();
    }
}
