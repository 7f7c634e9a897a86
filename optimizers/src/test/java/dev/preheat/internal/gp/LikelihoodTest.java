package dev.preheat.internal.gp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LikelihoodTest {
    @AutoClose
    private final Engine engine = Engines.open("cpu");

    private final Samples current = Fixtures.waves(2, 7, 0, 1);
    private final List<Samples> past = List.of(Fixtures.waves(2, 12, 0.2, 2), Fixtures.waves(2, 9, -0.3, 3));
    private final Setup setup = Fixtures.setup(engine, 2, past, ModelOptions.FITTED);
    private final TrainingSet data = TrainingSet.balanced(current, past, 100);

    private Hyperparameters arbitrary(Kernel kernel) {
        double[] theta = new Random(4)
                .doubles(new HyperLayout(2).taskVariance(3), -1.5, 0.5)
                .toArray();
        OutputWarp output = OutputWarp.compressing(data.values()).orElseThrow();
        return new Hyperparameters(setup.domain().encoding(), kernel, output, data.tasks(), theta);
    }

    private static void assertGradient(Likelihood likelihood, Hyperparameters hyper) {
        double[] gradient = new double[hyper.theta().length];
        likelihood.evaluate(hyper, gradient);
        Fixtures.assertGradient(
                theta -> likelihood.evaluate(hyper.with(theta), new double[theta.length]), hyper.theta(), gradient);
    }

    @ParameterizedTest
    @EnumSource(Kernel.class)
    void gradientMatchesFiniteDifferences(Kernel kernel) {
        assertGradient(new Likelihood(engine, data, null), arbitrary(kernel));
        assertThat(engine.openCount()).isZero();
    }

    @Test
    void gradientGivenThePastMatchesFiniteDifferences() {
        Hyperparameters hyper = arbitrary(Kernel.MATERN52);
        TrainingSet own = TrainingSet.balanced(current, List.of(), 100);
        try (PastPosterior exact = ExactPast.of(setup, hyper)) {
            GaussianProcess shared = new KernelProcess(engine, hyper.inputWarp(), hyper.mean(), hyper.shared(), exact);
            try (Moments at = shared.at(current.points());
                    Matrix covariance = shared.covariance(at, at)) {
                assertGradient(new Likelihood(engine, own, new Likelihood.Given(at.means(), covariance)), hyper);
            }
        }
    }

    @Test
    void priorGradientMatchesFiniteDifferences() {
        Hyperparameters hyper = arbitrary(Kernel.RBF);
        Assumptions assumptions = new Assumptions(setup, true);
        Hyperprior prior = assumptions.prior(assumptions.fixed(hyper.output(), 3));
        double[] gradient = new double[hyper.theta().length];
        prior.evaluate(hyper.theta(), gradient);
        Fixtures.assertGradient(theta -> prior.evaluate(theta, new double[theta.length]), hyper.theta(), gradient);
    }
}
