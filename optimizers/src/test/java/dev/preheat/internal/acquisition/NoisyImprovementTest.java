package dev.preheat.internal.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Streams;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Draws;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.surrogate.rgpe.Rgpe;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class NoisyImprovementTest {
    @Test
    void theScoreIsTheExpectedExcessOverTheBestOfResultsAndPendingPoints() {
        try (Engine engine = Engines.open("cpu");
                Rgpe model = new Rgpe(Fixtures.setup(
                        engine,
                        2,
                        List.of(Fixtures.waves(2, 8, 0, 1), Fixtures.waves(2, 8, 0.4, 2)),
                        ModelOptions.FITTED))) {
            Samples results = Fixtures.waves(2, 3, 0.2, 3);
            GaussianProcess ensemble = model.given(Samples.empty(2)).gaussian().process();
            double[] pending = {0.3, 0.35};
            double[] candidate = {0.35, 0.2};
            UniformRandomProvider random = Streams.of(1, "test", 0);
            List<double[]> all = new ArrayList<>(results.points());
            all.addAll(List.of(pending, candidate));
            int count = 100_000;
            double expected = 0;
            try (Moments at = ensemble.at(all);
                    Matrix covariance = ensemble.covariance(at, at)) {
                double[] draws = Draws.joint(engine, at.means(), covariance, count, random);
                for (int s = 0; s < count; s++) {
                    double best = Double.NEGATIVE_INFINITY;
                    for (int j = 0; j < 4; j++) {
                        best = Math.max(best, draws[j * count + s]);
                    }
                    expected += Math.max(0, draws[4 * count + s] - best) / count;
                }
            }
            double mean = 0;
            for (int repeat = 0; repeat < 400; repeat++) {
                try (NoisyImprovement improvement =
                        new NoisyImprovement(ensemble, new Evidence(results, List.of(pending), List.of()), random)) {
                    mean += Math.exp(improvement.scores(List.of(candidate))[0]) / 400;
                    if (repeat == 0) {
                        Fixtures.assertSlopes(improvement, List.of(candidate, new double[] {0.6, 0.7}));
                    }
                }
            }
            assertThat(expected).isGreaterThan(1e-3);
            // Both sides are Monte Carlo estimates, each good to a percent or two.
            assertThat(mean).isCloseTo(expected, within(0.06 * expected));
        }
    }
}
