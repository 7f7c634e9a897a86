package dev.preheat.problems.internal.warmstart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.PastTask;
import dev.preheat.Progress;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Run;
import dev.preheat.problems.internal.experiment.Settings;
import dev.preheat.problems.internal.experiment.Table;
import dev.preheat.problems.internal.simulator.Rosenbrock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WarmStartExperimentTest {
    private final Experiment experiment = WarmStartExperiment.rosenbrock();
    private final Settings settings = Settings.of(experiment, 2).withOption("samples", "2");

    @Test
    void warmStartBeatsColdOnRosenbrock() {
        Table table = experiment
                .run(settings.withMethods(Method.WSKG, Method.KG))
                .tables()
                .get(0);
        assertThat(table.cell("2", "wskg").mean())
                .isLessThan(table.cell("2", "kg").mean());
    }

    @Test
    void withoutRandomPointsOnlyAWarmStartRecommendsAtOnce() {
        Result result = experiment.run(settings.withMethods(Method.WSKG, Method.KG)
                .withOption("instances", "3")
                .withOption("history", "2")
                .withOption("initial", "0"));
        assertThat(result.notes()).anyMatch(note -> note.contains("for RB3 is a cold kg run of 25 samples on RB2,"));
        Table table = result.tables().get(0);
        assertThat(table.cell("0", "wskg").mean()).isFinite();
        assertThat(table.cell("0", "kg").mean()).isNaN();
        assertThat(table.cell("2", "kg").mean()).isFinite();
    }

    @Test
    void resultIsTheSameOnAnyNumberOfThreads() {
        Settings cold = settings.withMethods(Method.KG, Method.EI);
        assertThat(experiment.run(cold.withThreads(2))).isEqualTo(experiment.run(cold));
    }

    @Test
    void methodsOfOneRunStartFromTheSameResults() {
        assertThat(start(Method.KG, 0)).isEqualTo(start(Method.EI, 0)).isNotEqualTo(start(Method.KG, 1));
    }

    @Test
    void demonstrationKeepsToItsBudgets() {
        Demonstration demo = Demonstration.run(6, 4, "auto", 1, Progress.NONE);
        assertThat(demo.history().tasks()).extracting(PastTask::size).containsExactly(6, 6);
        assertThat(demo.warm()).extracting(Demonstration.Step::evaluations).containsExactly(3, 4);
        assertThat(demo.cold()).hasSizeBetween(2, 4);
    }

    private static double[] start(Method method, int index) {
        try (Solver solver = new Solver(Rosenbrock.RB1, method, History.of(), "auto", Run.of(1, index))) {
            return IntStream.range(0, Solver.INITIAL_POINTS)
                    .mapToDouble(solver.results()::value)
                    .toArray();
        }
    }
}
