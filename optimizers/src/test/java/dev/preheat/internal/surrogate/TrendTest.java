package dev.preheat.internal.surrogate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TrendTest {
    /** Returns the mean at a result three sds above nineteen others of variance 1, if it states this variance. */
    private static double meanAtLuckyResult(double stated) {
        Random random = new Random(1);
        double[] point = {0.9, 0.9};
        Samples results = new Samples(
                        2,
                        random.doubles(38).toArray(),
                        random.doubles(19).map(ignored -> random.nextGaussian()).toArray(),
                        Vectors.filled(19, 1))
                .plus(point, 3, stated);
        try (Engine engine = Engines.open("cpu");
                Trend trend = new Trend(Fixtures.setup(engine, 2, List.of(), ModelOptions.FITTED))) {
            return trend.given(results).predict(List.of(point)).means()[0];
        }
    }

    @Test
    void aVarianceBelowTheUsualOneGivesNoMorePullAndALargerOneGivesLess() {
        double usual = meanAtLuckyResult(1);

        assertThat(meanAtLuckyResult(0.01)).isEqualTo(usual);
        assertThat(meanAtLuckyResult(10)).isLessThan(usual / 2);
    }
}
