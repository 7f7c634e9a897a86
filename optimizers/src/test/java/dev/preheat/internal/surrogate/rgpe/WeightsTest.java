package dev.preheat.internal.surrogate.rgpe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Draws;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class WeightsTest {
    private static UniformRandomProvider random() {
        return Streams.of(1, "test", 0);
    }

    private static int[] repeated(int... losses) {
        return IntStream.range(0, 1000).map(s -> losses[s % losses.length]).toArray();
    }

    @Test
    void theLossCountsOrderedPairsAsThePaperDefines() {
        double[] y = {1, 2, 2, 3};
        // Point after point: one function in the right order, one with the ends swapped, and one reversed.
        double[] functions = {0, 3, 3, 1, 1, 2, 2, 2, 1, 3, 0, 0};
        assertThat(RankingLoss.of(functions, y)).containsExactly(1, 11, 11);
        int[] byRows = new int[3];
        IntStream.range(0, 4).forEach(j -> RankingLoss.addRow(byRows, functions, y, j));
        assertThat(byRows).containsExactly(1, 11, 11);
    }

    @Test
    void theTargetModelWinsItsTiesAndOtherTiesAreShared() {
        double[] weights = Weights.of(List.of(repeated(2), repeated(2)), repeated(2, 4), random());
        assertThat(Vectors.sum(weights)).isCloseTo(0.5, within(1e-12));
        // Four standard errors of 500 coin flips among 1,000 draws.
        assertThat(weights[0]).isCloseTo(0.25, within(0.045));
    }

    @Test
    void aModelWhoseMedianIsWorseThanNearlyAllOfTheTargetsGetsNothing() {
        int[] luckyNowAndThen = repeated(0, 9, 9, 9, 9);
        assertThat(Weights.of(List.of(luckyNowAndThen), repeated(4, 8), random()))
                .containsExactly(0);
        assertThat(Weights.of(List.of(luckyNowAndThen), repeated(4, 9), random())[0])
                .isCloseTo(0.2, within(1e-12));
    }

    @Test
    void theTargetsLossesAreThoseOfModelsThatReallyLeaveEachResultOut() {
        try (Engine engine = Engines.open("cpu")) {
            Samples results = Fixtures.waves(2, 7, 0, 5);
            Hyperparameters hyper = new Fitter(
                            Fixtures.setup(engine, 2, List.of(), ModelOptions.FITTED.withNoise(0.2)), false)
                    .fit(results);
            UniformRandomProvider random = random();
            int[] expected = new int[20 * Weights.DRAWS];
            for (int j = 0; j < results.size(); j++) {
                int left = j;
                try (Posterior without = Posterior.of(
                        engine,
                        hyper,
                        null,
                        results.select(
                                IntStream.range(0, 7).filter(i -> i != left).toArray()))) {
                    try (Moments sites = without.at(results.points());
                            Matrix covariance = without.covariance(sites, sites)) {
                        double[] draws = Draws.joint(engine, sites.means(), covariance, expected.length, random);
                        RankingLoss.addRow(expected, draws, results.values(), j);
                    }
                }
            }
            IntStream losses = IntStream.range(0, 20)
                    .flatMap(i -> IntStream.of(Weights.targetLosses(engine, hyper, results, random)));
            // A loss has a standard deviation under 5, so four standard errors of the difference are under 0.4.
            assertThat(losses.average().orElseThrow())
                    .isCloseTo(IntStream.of(expected).average().orElseThrow(), within(0.4));
        }
    }
}
