package dev.preheat.internal.surrogate.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;

class LogScoreTest {
    private static final TDistribution STUDENT = TDistribution.of(4);

    /** Scores a value under the belief 10 ± 6: a variance of 4 in units of 3. */
    private static double score(double value, double fence) {
        try (Engine engine = Engines.open("cpu");
                Posterior prior = new Posterior(new KernelProcess(
                        engine, InputWarp.identity(1), 0, Covariance.of(Kernel.RBF, 3, new double[] {1}), null))) {
            Samples result = Samples.empty(1).plus(new double[1], value, Double.NaN);
            Belief belief = Belief.of(
                    List.of(Component.of(1, prior, OutputWarp.linear(10, 3), 1)), result, () -> new double[0]);
            return LogScore.of(belief, result, fence)[0];
        }
    }

    @Test
    void aGoodResultIsScoredByItsDensityInItsOwnUnits() {
        assertThat(score(19, -2)).isCloseTo(STUDENT.logDensity(1.5) - Math.log(6), within(1e-12));
    }

    @Test
    void howFarAResultLiesBelowTheFenceMakesNoDifference() {
        assertThat(score(-1e9, -2))
                .isEqualTo(score(-3, -2))
                .isCloseTo(Math.log(0.05 + STUDENT.cumulativeProbability(-2)), within(1e-12));
    }

    @Test
    void oneResultCannotRuleAModelOut() {
        double[] relative = LogScore.relative(List.of(new double[] {-3}, new double[] {-700}));

        assertThat(relative[0] - relative[1]).isCloseTo(Math.log(101), within(1e-9));
    }
}
