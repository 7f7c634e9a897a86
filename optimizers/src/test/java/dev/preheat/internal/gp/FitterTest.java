package dev.preheat.internal.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FitterTest {
    @AutoClose
    private final Engine engine = Engines.open("cpu");

    private Hyperparameters fit(ToDoubleFunction<double[]> objective, double noiseSd) {
        Random random = new Random(1);
        Samples samples = Samples.empty(2);
        for (int i = 0; i < 120; i++) {
            double[] x = random.doubles(2).toArray();
            samples = samples.plus(x, objective.applyAsDouble(x) + noiseSd * random.nextGaussian(), Double.NaN);
        }
        return new Fitter(Fixtures.setup(engine, 2, List.of(), ModelOptions.FITTED), true).fit(samples);
    }

    @Test
    void learnsTheNoiseAndWhichParameterMatters() {
        Hyperparameters hyper = fit(x -> Math.sin(8 * x[0]), 0.1);
        // The sd of 120 residuals is known to about 7%, so this is four standard errors.
        assertThat(Math.sqrt(hyper.noise()) * hyper.output().scale()).isCloseTo(0.1, within(0.028));
        assertThat(hyper.shared().lengthscales()[1])
                .isGreaterThan(5 * hyper.shared().lengthscales()[0]);
    }

    @Test
    void choosesTheSmoothKernelOnlyForSmoothData() {
        assertThat(fit(x -> Math.sin(5 * x[0]) * Math.cos(4 * x[1]), 0.001).kernel())
                .isEqualTo(Kernel.RBF);
        assertThat(fit(x -> Math.abs(x[0] - 0.5) + Math.abs(x[1] - 0.4), 0.001).kernel())
                .isEqualTo(Kernel.MATERN52);
    }

    @Test
    void stretchesTheEndWhereTheObjectiveChangesFast() {
        double[] stretches = fit(x -> Math.log(x[0] + 0.01) + Math.log(1.01 - x[1]), 0.01)
                .inputWarp()
                .stretches();
        assertThat(stretches[0]).isGreaterThan(2);
        assertThat(stretches[1]).isLessThan(0.5);
    }

    @Test
    void anOddTaskGetsALargerDeviation() {
        List<Samples> past = new ArrayList<>();
        for (int task = 0; task < 5; task++) {
            past.add(Fixtures.waves(2, 30, task == 2 ? 2.5 : 0.02 * task, task));
        }
        Hyperparameters hyper =
                new Fitter(Fixtures.setup(engine, 2, past, ModelOptions.FITTED), true).fit(Samples.empty(2));
        assertThat(hyper.taskVariance(3)).isGreaterThan(10 * hyper.taskVariance(1));
    }

    @Test
    void trainingSetSharesItsRowsEvenly() {
        List<Samples> past =
                List.of(Fixtures.waves(1, 500, 0, 1), Fixtures.waves(1, 10, 0, 2), Fixtures.waves(1, 90, 0, 3));
        TrainingSet data = TrainingSet.balanced(Fixtures.waves(1, 4, 0, 4), past, 114);
        assertThat(data.blocks()).extracting(Samples::size).containsExactly(4, 50, 10, 50);
    }

    @Test
    void outputWarpInvertsAndReportsTheMomentsOfItsInverse() {
        OutputWarp warp =
                OutputWarp.compressing(new double[] {-900, -40, -3, -1, 0, 2}).orElseThrow();
        assertThat(warp.invert(warp.apply(-70))).isCloseTo(-70, within(1e-10));
        Fixtures.assertGradient(y -> warp.apply(y[0]), new double[] {-7}, new double[] {warp.slope(-7)});
        // Far below the knee the inverse is an exponential, so its mean is a lognormal's.
        double rate = warp.scale() / warp.width();
        double median = warp.invert(-3);
        double top = warp.knee() + warp.width();
        Marginals moments = warp.invert(new Marginals(new double[] {-3}, new double[] {0.04}));
        assertThat(top - moments.means()[0]).isCloseTo((top - median) * Math.exp(rate * rate * 0.02), within(1e-6));
    }
}
