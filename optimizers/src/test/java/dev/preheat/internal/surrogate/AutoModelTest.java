package dev.preheat.internal.surrogate;

import static dev.preheat.internal.surrogate.Families.SQUARE;
import static dev.preheat.internal.surrogate.Families.peaks;
import static dev.preheat.internal.surrogate.Families.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which method the default turns out to be, seen from its suggestions. */
class AutoModelTest {
    private static final List<PastTask> COPIES = List.of(
            task("monday", 40, point -> peaks(0.005).applyAsDouble(point) + 0.3),
            task("tuesday", 40, point -> 1.05 * peaks(0).applyAsDouble(point)));

    private static void assertActsAs(
            Method method,
            List<PastTask> past,
            ModelOptions options,
            int results,
            double variance,
            ToDoubleFunction<Point> function) {
        PastTask told = task("current", results, function);
        List<Point> suggested = new ArrayList<>();
        for (Method each : List.of(Method.AUTO, method)) {
            try (Optimizer optimizer = Optimizer.maximizing(SQUARE)
                    .method(each)
                    .history(History.of(past))
                    .model(options)
                    .build()) {
                IntStream.range(0, results).forEach(i -> optimizer.tell(told.point(i), told.value(i), variance));
                suggested.add(optimizer.ask().point());
            }
        }
        assertThat(suggested.get(0)).isEqualTo(suggested.get(1));
    }

    @Test
    void nearCopiesGetTheJointModel() {
        assertActsAs(Method.WSKG, COPIES, ModelOptions.FITTED, 1, 1e-4, peaks(0));
        assertActsAs(Method.WSKG, COPIES, ModelOptions.FITTED, 6, 1e-4, peaks(0));
    }

    @Test
    void withoutNoiseANearCopysOptimumIsTriedAtOnce() {
        try (Optimizer optimizer =
                Optimizer.maximizing(SQUARE).history(History.of(COPIES)).build()) {
            assertThat(Families.distance(optimizer.ask().point(), Families.at(0.7, 0.3)))
                    .isLessThan(0.04);
        }
    }

    @Test
    void aSinglePastTaskThatLeadsOntoAPlateauIsFoundOut() {
        History opposite = History.of(task("opposite", 60, point -> -peaks(0).applyAsDouble(point)));
        try (Optimizer optimizer =
                Optimizer.maximizing(SQUARE).history(opposite).build()) {
            assertThat(Families.run(optimizer, 7, peaks(0))).anyMatch(point -> peaks(0).applyAsDouble(point) > 0.9);
        }
    }

    @Test
    void resultsThatContradictNearCopiesHandOverToBlend() {
        assertActsAs(Method.BLEND, COPIES, ModelOptions.FITTED, 8, 0, point -> -peaks(0).applyAsDouble(point));
    }

    @Test
    void tasksOfDifferentScalesGetBlend() {
        assertActsAs(Method.BLEND, Families.rescaled(6, 30, 1), ModelOptions.FITTED, 0, 0, peaks(0));
    }

    @Test
    void aPastOfPureNoiseGetsBlend() {
        Random random = new Random(1);
        assertActsAs(
                Method.BLEND,
                List.of(task("noise", 80, point -> random.nextGaussian())),
                ModelOptions.FITTED,
                0,
                0,
                peaks(0));
    }

    @Test
    void aFixedNumberSelectsTheJointModel() {
        assertActsAs(Method.WSKG, Families.rescaled(6, 10, 1), ModelOptions.FITTED.withVariance(2), 2, 0, peaks(0));
    }

    @Test
    void withNoHistoryImprovementLeadsUntilNoiseDrownsIt() {
        assertActsAs(Method.EI, List.of(), ModelOptions.FITTED, 5, 0, peaks(0));
        assertActsAs(Method.KG, List.of(), ModelOptions.FITTED, 30, 10, peaks(0));
    }

    /** Expected improvement alone keeps measuring the past's optimum, 0.04 away, and never learns which way to go. */
    @Test
    void slightNoiseDoesNotPinTheSearchToThePastsOptimum() {
        Random noise = new Random(1);
        List<PastTask> past = IntStream.range(0, 6)
                .mapToObj(t -> task(
                        "week " + t,
                        40,
                        point -> peaks(0.02 * Math.sin(t)).applyAsDouble(point) + 0.02 * noise.nextGaussian()))
                .toList();
        try (Optimizer optimizer =
                Optimizer.maximizing(SQUARE).history(History.of(past)).build()) {
            Families.run(optimizer, 12, point -> peaks(0.04).applyAsDouble(point) + 0.02 * noise.nextGaussian());

            assertThat(Families.distance(optimizer.best().point(), Families.at(0.74, 0.3)))
                    .isLessThan(0.015);
        }
    }
}
