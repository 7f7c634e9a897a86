package dev.preheat.internal.surrogate.blend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.surrogate.base.BaseMeans;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HistoryPriorTest {
    private final Engine engine = Engines.open("cpu");

    @AfterEach
    void nothingIsLeftOpen() {
        try (engine) {
            assertThat(engine.openCount()).isZero();
        }
    }

    private static List<Samples> tasks(ToDoubleFunction<double[]> function) {
        Random random = new Random(1);
        return IntStream.range(0, 5)
                .mapToObj(task -> {
                    Samples rows = Samples.empty(6);
                    for (int i = 0; i < 40; i++) {
                        double[] x = random.doubles(6).toArray();
                        rows = rows.plus(x, function.applyAsDouble(x), Double.NaN);
                    }
                    return rows;
                })
                .toList();
    }

    private static double[] means(HistoryPrior prior, List<double[]> points) {
        double[] columns = prior.at(points);
        return IntStream.range(0, points.size())
                .mapToDouble(j -> columns[j * (1 + prior.rank())])
                .toArray();
    }

    @Test
    void gradientsWithMainEffectsAgreeWithFiniteDifferences() {
        List<Samples> past = tasks(HistoryPriorTest::ripples);
        try (HistoryPrior prior =
                new HistoryPrior(BaseMeans.of(Fixtures.setup(engine, 6, past, ModelOptions.FITTED)))) {
            double[] weights = new Random(1).doubles(1 + prior.rank(), -1, 1).toArray();
            double[] at = {0.2, 0.55, 0.9, 0.03, 0.7, 0.41};

            assertThat(prior.base().additive().tasks()).hasSize(5);
            Fixtures.assertGradient(
                    x -> Vectors.dot(weights, prior.at(List.of(x))), at, prior.gradient(List.of(at), weights));
        }
    }

    @Test
    void mainEffectsFindRipplesThatAKernelOverAllParametersSmoothsAway() {
        Random random = new Random(2);
        List<Samples> past = tasks(HistoryPriorTest::ripples);
        List<double[]> points = IntStream.range(0, 200)
                .mapToObj(j -> random.doubles(6).toArray())
                .toList();
        double[] truth = points.stream().mapToDouble(HistoryPriorTest::ripples).toArray();
        Setup setup = Fixtures.setup(engine, 6, past, ModelOptions.FITTED);
        try (HistoryPrior both = new HistoryPrior(BaseMeans.of(setup));
                HistoryPrior kernelAlone = new HistoryPrior(both.base().of(setup, past))) {
            assertThat(both.base().additive().share()).isGreaterThan(0.75);
            assertThat(Ranks.correlation(means(kernelAlone, points), truth)).isLessThan(0.5);
            assertThat(Ranks.correlation(means(both, points), truth)).isGreaterThan(0.7);
        }
    }

    @Test
    void aPureInteractionGivesMainEffectsLittleWeight() {
        List<Samples> past = tasks(x -> (x[0] - 0.5) * (x[1] - 0.5));
        try (BaseMeans means = BaseMeans.of(Fixtures.setup(engine, 6, past, ModelOptions.FITTED))) {
            assertThat(means.additive().share()).isLessThan(0.25);
        }
    }

    private static double ripples(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> Math.sin(20 * x[i] + i))
                .sum();
    }
}
