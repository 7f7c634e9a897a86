package dev.preheat.internal.surrogate.shift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Space;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PastOptimaTest {
    private static final Domain SQUARE =
            new Domain(Space.builder().real("x", 0, 1).real("y", 0, 1).build());

    /** Each task has its best row at the point, and a worse one in a corner. */
    private static PastOptima of(int tasks, IntFunction<double[]> best) {
        return PastOptima.of(
                        SQUARE,
                        IntStream.range(0, tasks)
                                .mapToObj(best)
                                .map(x -> new Samples(
                                        2, new double[] {0, 0, x[0], x[1]}, new double[] {0, 1}, new double[2]))
                                .toList())
                .orElseThrow();
    }

    @Test
    void aWalkIsFollowedToItsLatestTask() {
        PastOptima optima = of(8, t -> new double[] {0.2 + 0.03 * t, 0.7 - 0.02 * t});

        assertThat(optima.centre()).containsExactly(new double[] {0.41, 0.56}, within(0.01));
        assertThat(optima.sharpness()).isGreaterThan(0.8);
        double[] distances = optima.scores(List.of(new double[] {0.44, 0.54}, new double[] {0.9, 0.1}));
        assertThat(distances[0]).isBetween(0.3, 2.0);
        assertThat(distances[1]).isGreaterThan(20);
    }

    @Test
    void aFirstRunThatStoppedFarShortDoesNotHideTheWalk() {
        Domain domain = new Domain(Fixtures.cube(10));
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            List<Samples> tasks = new ArrayList<>();
            double[] best = Vectors.filled(10, 0.5);
            for (int task = 0; task < 12; task++) {
                double step = task == 1 ? 0.15 : 0.02;
                best = Arrays.stream(best)
                        .map(x -> x + step * random.nextGaussian())
                        .toArray();
                tasks.add(new Samples(10, best, new double[1], new double[1]));
            }

            // One ordinary step is 0.06 long.
            assertThat(Math.sqrt(Vectors.squaredDistance(
                            PastOptima.of(domain, tasks).orElseThrow().centre(), best)))
                    .isLessThan(0.02);
        }
    }

    @Test
    void aLoneTaskIsAGuideThatAllowsForAMoveOfATenth() {
        PastOptima optima = of(1, t -> new double[] {0.4, 0.6});

        assertThat(optima.centre()).containsExactly(0.4, 0.6);
        double[] distances = optima.scores(List.of(new double[] {0.5, 0.5}, new double[] {0.9, 0.1}));
        assertThat(distances[0]).isBetween(1.0, 4.0);
        assertThat(distances[1]).isGreaterThan(20);
    }

    @Test
    void optimaAllOverTheSpaceAreNoGuide() {
        Random random = new Random(1);

        assertThat(of(20, t -> random.doubles(2).toArray()).sharpness()).isLessThan(0.1);
    }

    @Test
    void slopesAmongGroupsAndOfAProductMatchFiniteDifferences() {
        PastOptima groups = of(9, t -> new double[] {0.3 + 0.1 * (t % 2) + 0.004 * t, 0.5 + 0.01 * Math.sin(t)});
        PastOptima walk = of(3, t -> new double[] {0.2 + 0.1 * t, 0.4});
        List<double[]> points = List.of(new double[] {0.37, 0.55}, new double[] {0.2, 0.4});

        Fixtures.assertSlopes(groups, points);
        Fixtures.assertSlopes(groups.times(walk), points);
    }
}
