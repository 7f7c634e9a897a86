package dev.preheat.internal.surrogate.blend;

import static dev.preheat.internal.surrogate.Families.SQUARE;
import static dev.preheat.internal.surrogate.Families.at;
import static dev.preheat.internal.surrogate.Families.distance;
import static dev.preheat.internal.surrogate.Families.peaks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Trial;
import dev.preheat.internal.surrogate.Families;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlendTest {
    private static Optimizer blend(List<PastTask> past) {
        return Optimizer.maximizing(SQUARE)
                .method(Method.BLEND)
                .history(History.of(past))
                .build();
    }

    @Test
    void theFirstSuggestionIsWhereThePastDidBest() {
        try (Optimizer optimizer = blend(Families.rescaled(6, 30, 1))) {
            assertThat(distance(optimizer.ask().point(), at(0.7, 0.3))).isLessThan(0.08);
        }
    }

    @Test
    void theSecondTrialStaysWhereThePastDidWell() {
        try (Optimizer optimizer = blend(Families.rescaled(6, 30, 1))) {
            assertThat(Families.run(optimizer, 2, peaks(0))).allMatch(point -> peaks(0).applyAsDouble(point) > 0.3);
        }
    }

    @Test
    void noisyResultsAreAveragedRatherThanChased() {
        Random random = new Random(2);
        try (Optimizer optimizer = blend(Families.rescaled(6, 30, 1))) {
            for (int i = 0; i < 25; i++) {
                Trial trial = optimizer.ask();
                optimizer.tell(trial, peaks(0).applyAsDouble(trial.point()) + 0.2 * random.nextGaussian(), 0.04);
            }
            assertThat(distance(optimizer.best().point(), at(0.7, 0.3))).isLessThan(0.1);
            assertThat(optimizer.best().mean()).isCloseTo(1, within(0.2));
        }
    }

    @Test
    void theEvidenceForAStretchMatchesItsIntegral() {
        double integral = 0;
        for (double g = -20; g < 5; g += 1e-3) {
            double prior = 0.95 * Math.exp(-g * g / 2) + 0.05 * Math.exp(-g * g / 74) / Math.sqrt(37);
            integral +=
                    1e-3 * prior / Math.sqrt(2 * Math.PI) * Math.exp(12 * g - 2 * Math.exp(2 * g) + 2 * Math.exp(g));
        }
        Stretch stretch = Stretch.estimate(12, 4, 2, 0, 1);
        // Laplace's method errs by about 1/(6ν), and the prior pulls τ a little below the root of 12 + 2τ − 4τ².
        assertThat(stretch.logEvidence()).isCloseTo(Math.log(integral), within(0.03));
        assertThat(stretch.factor()).isBetween(1.9, 2.0);
    }
}
