package dev.preheat.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Small seeded problems on the unit cube, and a check of gradients. */
public final class Fixtures {
    private Fixtures() {}

    public static Space cube(int dimension) {
        Space.Builder builder = Space.builder();
        for (int i = 0; i < dimension; i++) {
            builder.real("x" + i, 0, 1);
        }
        return builder.build();
    }

    public static Setup setup(Engine engine, int dimension, List<Samples> past, ModelOptions options) {
        return new Setup(
                new Domain(cube(dimension)), Goal.MAXIMIZE, past, options, 1, engine, Cache.NONE, Progress.NONE);
    }

    /** Returns noisy waves that shift with {@code phase}, a little beyond the cube; every other variance is known. */
    public static Samples waves(int dimension, int size, double phase, long seed) {
        Random random = new Random(seed);
        Samples samples = Samples.empty(dimension);
        for (int i = 0; i < size; i++) {
            double[] x = random.doubles(dimension, -0.1, 1.1).toArray();
            double y = 0.1 * random.nextGaussian();
            for (double coordinate : x) {
                y += Math.sin(4 * coordinate + phase);
            }
            samples = samples.plus(x, y, i % 2 == 0 ? 0.01 : Double.NaN);
        }
        return samples;
    }

    /** Central differences with a step of 10⁻⁵ are good to about 10⁻⁸ here; the tolerance leaves room for rounding. */
    public static void assertGradient(ToDoubleFunction<double[]> function, double[] at, double[] gradient) {
        for (int k = 0; k < at.length; k++) {
            double[] up = at.clone();
            double[] down = at.clone();
            up[k] += 1e-5;
            down[k] -= 1e-5;
            double numeric = (function.applyAsDouble(up) - function.applyAsDouble(down)) / 2e-5;
            assertThat(gradient[k]).as("entry %d", k).isCloseTo(numeric, within(1e-5 * (1 + Math.abs(numeric))));
        }
    }

    /** Checks that an objective's batched scores and gradients agree with its plain scores. */
    public static void assertSlopes(ScoreFunction.Smooth objective, List<double[]> points) {
        ScoreFunction.Slopes slopes = objective.slopes(points);
        int dimension = points.get(0).length;
        for (int j = 0; j < points.size(); j++) {
            ToDoubleFunction<double[]> score = x -> objective.scores(List.of(x))[0];
            double expected = score.applyAsDouble(points.get(j));
            assertThat(slopes.scores()[j]).isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
            assertGradient(
                    score, points.get(j), Arrays.copyOfRange(slopes.gradients(), j * dimension, (j + 1) * dimension));
        }
    }
}
