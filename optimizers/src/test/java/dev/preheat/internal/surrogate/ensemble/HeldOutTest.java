package dev.preheat.internal.surrogate.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.surrogate.WalkModel;
import dev.preheat.internal.surrogate.base.RecentTasks;
import dev.preheat.internal.surrogate.blend.Blend;
import dev.preheat.internal.surrogate.shift.ShiftModel;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeldOutTest {
    /** Returns the weights of no history, Blend, the shift model and the walk model. */
    private static double[] weights(IntFunction<Samples> task) {
        try (Engine engine = Engines.open("cpu")) {
            Setup setup = Fixtures.setup(
                    engine, 2, IntStream.range(0, 6).mapToObj(task).toList(), ModelOptions.FITTED);
            RecentTasks recent = RecentTasks.of(setup);
            try (Blend blend = new Blend(setup, () -> recent);
                    ShiftModel shift = new ShiftModel(setup, () -> recent);
                    WalkModel walk = new WalkModel(setup, recent)) {
                return HeldOut.weights(List.of(blend, shift, walk), new double[3], recent);
            }
        }
    }

    @Test
    void shiftedCopiesFavourTheShiftModel() {
        double[] weights = weights(t -> Fixtures.waves(2, 40, 0.3 * t, t));

        assertThat(weights[0]).isLessThan(1e-6);
        assertThat(weights[2]).isGreaterThan(0.8);
    }

    /** Only the first task has seen the slopes. The others' few rows crowd the top, as a warm start's do. */
    @Test
    void shortRunsInOneUnitDoNotFavourRescalingEachByItsOwnSpread() {
        Random random = new Random(1);
        double[] weights = weights(t -> {
            int rows = t == 0 ? 40 : 8;
            double[] x = (t == 0 ? random.doubles(2L * rows) : random.doubles(2L * rows, 0.45, 0.55)).toArray();
            double[] y = IntStream.range(0, rows)
                    .mapToDouble(i -> -Math.pow(x[2 * i] - 0.5, 2) - 3 * Math.pow(x[2 * i + 1] - 0.5, 2))
                    .toArray();
            return new Samples(2, x, y, new double[rows]);
        });

        assertThat(weights[2] + weights[3]).isGreaterThan(0.99);
    }

    @Test
    void pureNoiseFavoursNoHistory() {
        Random random = new Random(1);

        assertThat(weights(t -> new Samples(
                        2, random.doubles(80).toArray(), random.doubles(40).toArray(), new double[40]))[0])
                .isGreaterThan(0.5);
    }

    @Test
    void rankCorrelationAllowsForTies() {
        // The centred ranks are (−3, 0, 0, 3) and (−3, −1, 3, 1), whose cosine is 12 / √360.
        assertThat(Ranks.correlation(new double[] {1, 2, 2, 9}, new double[] {0, 1, 7, 3}))
                .isCloseTo(12 / Math.sqrt(360), within(1e-12));
    }
}
