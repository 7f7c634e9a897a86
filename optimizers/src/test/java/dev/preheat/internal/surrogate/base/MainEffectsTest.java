package dev.preheat.internal.surrogate.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.space.Domain;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainEffectsTest {
    private final Domain mixed = new Domain(Space.builder()
            .real("rate", 0, 1)
            .add(Parameter.choice("solvent", List.of("a", "b", "c")))
            .build());
    private final MainEffects effects = new MainEffects(mixed.encoding());

    private double[] point(double rate, String solvent) {
        return mixed.encode(Point.of(Map.of("rate", rate, "solvent", solvent)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-50, -0.2, 0, 0.37, 1, 1.3, 50})
    void theRecurrenceGivesGaussianBumpsInsideAndFarOutsideTheRange(double x) {
        double[] bumps = new MainEffects(new Domain(Fixtures.cube(1)).encoding()).at(List.of(new double[] {x}));

        assertThat(bumps).hasSize(11);
        for (int k = 0; k < bumps.length; k++) {
            assertThat(bumps[k]).isCloseTo(Math.exp(-Math.pow(10 * x - k, 2)) / 1.12, within(1e-12));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.25, 0.83})
    void theirSumHasAVarianceOfAboutOne(double rate) {
        double[] features = effects.at(List.of(point(rate, "b")));

        assertThat(Vectors.dot(features, features)).isCloseTo(1, within(0.02));
    }

    @Test
    void gradientsAgreeWithFiniteDifferences() {
        double[] weights = new Random(1).doubles(effects.size(), -1, 1).toArray();
        double[] at = point(0.42, "c");

        Fixtures.assertGradient(
                x -> Vectors.dot(weights, effects.at(List.of(x))), at, effects.gradient(List.of(at), weights));
    }
}
