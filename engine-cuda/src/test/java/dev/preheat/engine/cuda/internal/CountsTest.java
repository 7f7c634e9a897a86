package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What whole answers cost a device, with 8 parameters, an A100's rates and two cores beside it. docs/cuda.md quotes them. */
@ExtendWith(OnCuda.Emulated.class)
class CountsTest {
    private static final int PARAMETERS = 8;

    /** Holds wsKG to its joint model, which is the one that uses a device. */
    private static final ModelOptions JOINT = ModelOptions.FITTED.withHistoryMode(ModelOptions.HistoryMode.EXACT);

    private record Counts(long launches, long waits) {
        static Counts of(Runnable work) {
            long launches = Emulator.launches();
            long waits = Emulator.waits();
            work.run();
            return new Counts(Emulator.launches() - launches, Emulator.waits() - waits);
        }

        Counts max(Counts other) {
            return new Counts(Math.max(launches, other.launches), Math.max(waits, other.waits));
        }
    }

    /** The first answer, and the dearest step. */
    private record Run(Counts first, Counts step) {}

    @BeforeEach
    void stateTheRates() {
        StatedRates.use(StatedRates.A100, StatedRates.TWO_CORES);
    }

    /** The eleventh result is appended, and the others refit the model. */
    @Test
    void wskgOnTwoThousandRowsStaysWithinItsBudget() {
        Run run = run(Method.WSKG, JOINT, 20, 100, 9);
        assertThat(run.first.waits).isBetween(1L, 850L);
        assertThat(run.step.waits).isBetween(1L, 100L);
        assertThat(run.step.launches).isBetween(1L, 300L);
    }

    @ParameterizedTest
    @EnumSource(names = {"SUMMARY", "AUTO"})
    void soDoItsOtherModels(ModelOptions.HistoryMode mode) {
        Run run = run(Method.WSKG, ModelOptions.FITTED.withHistoryMode(mode), 4, 75, 9);
        assertThat(run.step.waits).isBetween(1L, 100L);
        assertThat(run.step.launches).isBetween(1L, 300L);
    }

    /** Weighing the models costs a few calls more. A small device makes a history of this size be summarized. */
    @Test
    void soDoesASummaryThatIsWeighedAgainstAnotherModel() {
        Emulator.setCapacity(24_000_000);
        Run run = run(Method.WSKG, ModelOptions.FITTED, 40, 40, 4);
        assertThat(run.step.waits).isBetween(1L, 100L);
        assertThat(run.step.launches).as("with the summary in use").isBetween(100L, 300L);
    }

    /** Searches end early and mixtures drop components by chance, so counts vary, but not eightfold. */
    @ParameterizedTest
    @EnumSource(names = {"WSKG", "AUTO", "BLEND", "RGPE"})
    void eightTimesTheTasksCostNoMoreCalls(Method method) {
        ModelOptions options = method == Method.WSKG ? JOINT : ModelOptions.FITTED;
        Run few = run(method, options, 4, 80, 4);
        Run many = run(method, options, 32, 10, 4);
        for (boolean first : new boolean[] {true, false}) {
            Counts before = first ? few.first : few.step;
            Counts after = first ? many.first : many.step;
            assertThat(after.launches).isLessThanOrEqualTo(before.launches * 5 / 4);
            assertThat(after.waits).isLessThanOrEqualTo(before.waits * 5 / 4);
        }
    }

    private static Run run(Method method, ModelOptions options, int tasks, int rows, int results) {
        Space.Builder parameters = Space.builder();
        for (int p = 0; p < PARAMETERS; p++) {
            parameters.real("x" + p, 0, 1);
        }
        Space space = parameters.build();
        SplittableRandom random = new SplittableRandom(1);
        List<PastTask> past = new ArrayList<>();
        for (int task = 0; task < tasks; task++) {
            PastTask.Builder builder = PastTask.builder("task " + task, space);
            for (int row = 0; row < rows; row++) {
                Point point = point(random);
                builder.add(point, value(point, task % 4) + 0.05 * random.nextGaussian());
            }
            past.add(builder.build());
        }
        Optimizer.Builder builder =
                Optimizer.maximizing(space).method(method).model(options).history(History.of(past));
        try (Optimizer optimizer = builder.engine("cuda").seed(1).build()) {
            for (int i = 0; i < results; i++) {
                Point point = point(random);
                optimizer.tell(point, value(point, 2) + 0.05 * random.nextGaussian());
            }
            Trial[] trial = new Trial[1];
            Counts first = Counts.of(() -> trial[0] = optimizer.ask());
            Counts dearest = new Counts(0, 0);
            for (int step = 0; step < 2; step++) {
                dearest = dearest.max(Counts.of(() -> {
                    optimizer.tell(trial[0], value(trial[0].point(), 2) + 0.05 * random.nextGaussian());
                    trial[0] = optimizer.ask();
                }));
            }
            Run run = new Run(first, dearest);
            System.out.println(
                    method + ", " + options.historyMode() + ", " + tasks + " tasks of " + rows + " rows: " + run);
            return run;
        }
    }

    private static Point point(SplittableRandom random) {
        Map<String, Object> values = new HashMap<>();
        for (int p = 0; p < PARAMETERS; p++) {
            values.put("x" + p, random.nextDouble());
        }
        return Point.of(values);
    }

    private static double value(Point point, int task) {
        double sum = 0;
        for (int p = 0; p < PARAMETERS; p++) {
            sum += Math.sin(3 * point.real("x" + p) + p + 0.1 * task) / (1 + p);
        }
        return sum;
    }
}
