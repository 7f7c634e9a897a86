package dev.preheat.internal.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class WalkTest {
    private static final List<double[]> POINTS = List.of(new double[] {0.2}, new double[] {0.9});

    @AutoClose
    private final Engine engine = Engines.open("cpu");

    /** Returns ten tasks, each a wave plus its own slope. */
    private Setup sloped(IntToDoubleFunction slope) {
        Random random = new Random(1);
        List<Samples> tasks = IntStream.range(0, 10)
                .mapToObj(t -> {
                    double[] x = random.doubles(8).toArray();
                    double[] y = Arrays.stream(x)
                            .map(u -> Math.sin(6 * u) + slope.applyAsDouble(t) * (u - 0.5))
                            .toArray();
                    return new Samples(1, x, y, new double[8]);
                })
                .toList();
        return Fixtures.setup(engine, 1, tasks, ModelOptions.FITTED);
    }

    private Marginals predict(Hyperparameters hyper, PastPosterior past) {
        try (past) {
            return KernelProcess.of(engine, hyper, past).marginals(POINTS);
        }
    }

    @Test
    void withNoStepsItIsTheJointModel() {
        Setup setup = sloped(t -> Math.sin(2.4 * t));
        Hyperparameters hyper = new Fitter(setup, false).fit(Samples.empty(1));
        Marginals walked = predict(hyper, new Walk(0, 1).condition(engine, hyper, setup.past()));
        Marginals joint = predict(hyper, ExactPast.of(setup, hyper));

        // Exact rows make the covariance nearly singular, which costs both most of their digits.
        assertThat(walked.means()).containsExactly(joint.means(), within(1e-3));
        assertThat(walked.variances()).containsExactly(joint.variances(), within(1e-3));
    }

    @Test
    void aSlopeThatGrowsIsExpectedToStayNearItsLatest() {
        Setup setup = sloped(t -> 0.2 * t);
        Hyperparameters hyper = new Fitter(setup, false).fit(Samples.empty(1));
        Walk walk = Walk.fit(engine, hyper, setup.past());
        double[] means =
                predict(hyper, walk.condition(engine, hyper, setup.past())).means();
        double rise = hyper.output().invert(means[1]) - hyper.output().invert(means[0]);

        // The average task has the slope 0.9.
        assertThat((rise - Math.sin(5.4) + Math.sin(1.2)) / 0.7).isCloseTo(1.8, within(0.2));
    }

    @Test
    void slopesInNoOrderTakeNoWalk() {
        Setup setup = sloped(t -> Math.sin(2.4 * t));

        assertThat(Walk.fit(engine, new Fitter(setup, false).fit(Samples.empty(1)), setup.past())
                        .scatter())
                .isGreaterThan(0.8);
    }
}
