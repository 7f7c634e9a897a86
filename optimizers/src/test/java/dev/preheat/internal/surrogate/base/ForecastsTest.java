package dev.preheat.internal.surrogate.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Vectors;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ForecastsTest {
    @Test
    void eachRowIsPredictedFromThoseBefore() {
        try (Engine engine = Engines.open("cpu");
                Matrix covariance = engine.upload(2, 2, new double[] {4, 2, 2, 3})) {
            Forecasts forecasts = Forecasts.of(engine, covariance, new double[] {6, 1});

            // The second is expected at 2/4 of the first.
            assertThat(forecasts.errors()).containsExactly(new double[] {6, -2}, within(1e-12));
            assertThat(forecasts.alpha()).containsExactly(new double[] {2, -1}, within(1e-12));
        }
    }

    @Test
    void independentErrorsAreWeightedByTheirPrecisionAndEqualOnesEvenly() {
        Random random = new Random(1);
        Forecasts precise = new Forecasts(random.doubles(30_000, -1, 1).toArray(), new double[0]);
        Forecasts crude =
                new Forecasts(Vectors.times(2, random.doubles(30_000, -1, 1).toArray()), new double[0]);

        assertThat(precise.weightBeside(crude)).isCloseTo(0.8, within(0.01));
        assertThat(precise.weightBeside(precise)).isEqualTo(0.5);
    }
}
