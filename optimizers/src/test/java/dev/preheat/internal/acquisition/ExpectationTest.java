package dev.preheat.internal.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.ModelOptions;
import dev.preheat.Parameter;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelIntegrals;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.roles.TestEngines;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.target.Expectation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExpectationTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0.5, 0.125);
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(48);
    private static final double NOISE = 0.05;

    /** A normal input, the decision, and a uniform input, all in the units of their features. */
    private static final Roles ROLES = new Roles(new Domain(Space.builder()
            .add(Parameter.environment("u", new Distribution.Normal(0.5, 0.125)))
            .real("x", 0, 1)
            .add(Parameter.real("v", 0, 1).role(Role.ENVIRONMENT))
            .build()));

    private static final List<double[]> SETTINGS =
            IntStream.rangeClosed(0, 10).mapToObj(i -> new double[] {i / 10.0}).toList();
    private static final List<double[]> POINTS = List.of(new double[] {0.3, 0.45, 0.8}, new double[] {0.6, 0.2, 0.35});

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void averagedKernelsAgreeWithNumericalIntegration(String name) {
        try (Engine engine = Engines.open(name)) {
            assertThat(engine.name()).isEqualTo(name);
            for (Kernel kernel : Kernel.values()) {
                double[] shared = {0.3, 0.4, 0.6};
                double[] own = {0.5, 0.2, 0.25};
                Covariance k = new Covariance(kernel, 2, shared, new double[] {0.3}, own, new double[] {0.1});
                KernelIntegrals g =
                        new Expectation(ROLES).at(List.of(new double[] {0.6})).exact();
                double[] at = POINTS.get(0);
                double expected = integral(
                        -0.5,
                        at[0],
                        1.5,
                        u -> NORMAL.density(u)
                                * integral(0, at[2], 1, v -> covariance(k, u - at[0], 0.6 - at[1], v - at[2])));
                try (Matrix cross = g.covariance(engine, k, Inputs.of(3, at), Op.PLAIN)) {
                    assertThat(cross.download()[0]).as("%s", kernel).isCloseTo(expected, within(1e-8));
                }
                // The difference of two draws is normal for u, and triangular for v.
                NormalDistribution apart = NormalDistribution.of(0, 0.125 * Math.sqrt(2));
                double variance = integral(
                        -1.4,
                        0,
                        1.4,
                        u -> apart.density(u) * integral(-1, 0, 1, v -> (1 - Math.abs(v)) * covariance(k, u, 0, v)));
                assertThat(g.variances(engine, k)[0]).as("%s", kernel).isCloseTo(variance, within(1e-8));
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void gradientsAgreeWithFiniteDifferences(String name) {
        for (Kernel kernel : List.of(Kernel.RBF, Kernel.MATERN52)) {
            withWarmPosterior(name, kernel, posterior -> {
                Expectation expectation = new Expectation(ROLES);
                Fixtures.assertSlopes(expectation.mean(posterior.mean()), SETTINGS.subList(3, 5));
                try (Moments sites = posterior.at(expectation.at(SETTINGS))) {
                    assertThat(expectation.mean(posterior.mean()).scores(SETTINGS))
                            .containsExactly(sites.means(), within(1e-10));
                    KnowledgeGradient value = new KnowledgeGradient(posterior, sites, NOISE, false);
                    Fixtures.assertSlopes(value, POINTS);
                    Fixtures.assertSlopes(
                            new KnowledgeGradient(
                                    posterior, sites, new LocalNoise(Fixtures.waves(3, 9, 0, 3), NOISE, 0.2), false),
                            POINTS);
                }
            });
        }
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void valueOfInformationAgreesWithMonteCarlo(String name) {
        withWarmPosterior(name, Kernel.RBF, posterior -> {
            double[] point = POINTS.get(0);
            double value;
            try (Moments sites = posterior.at(new Expectation(ROLES).at(SETTINGS))) {
                value = Math.exp(new KnowledgeGradient(posterior, sites, NOISE, false).scores(List.of(point))[0]);
            }
            // The means are linear in the result, so really observing two results gives them for any other.
            var belief = posterior.marginals(List.of(point));
            double[] before = meansAfter(posterior, point, belief.means()[0]);
            double sd = Math.sqrt(belief.variances()[0] + NOISE);
            double[] shift = Vectors.difference(meansAfter(posterior, point, belief.means()[0] + sd), before);
            double best = Arrays.stream(before).max().orElseThrow();
            Random random = new Random(1);
            double[] gains = new double[100_000];
            Arrays.setAll(gains, draw -> {
                double[] after = before.clone();
                Vectors.addTo(after, random.nextGaussian(), shift);
                return Arrays.stream(after).max().orElseThrow() - best;
            });
            double error = Math.sqrt(Vectors.dot(gains, gains)) / gains.length;
            assertThat(value).isGreaterThan(20 * error).isCloseTo(Vectors.sum(gains) / gains.length, within(4 * error));
        });
    }

    private static double[] meansAfter(Posterior posterior, double[] point, double target) {
        try (Posterior after = Posterior.of(posterior, List.of(point), new double[] {target}, new double[] {NOISE})) {
            return new Expectation(ROLES).mean(after.mean()).scores(SETTINGS);
        }
    }

    /** A warp of almost nothing rules out the closed forms. 64 nodes over two inputs are good to a percent or two. */
    @Test
    void averagesOverNodesAgreeWithTheClosedForms() {
        Samples results = Fixtures.waves(3, 7, 0, 2);
        Expectation expectation = new Expectation(ROLES);
        Covariance k = Covariance.of(Kernel.MATERN52, 1, new double[] {0.5, 0.4, 0.6});
        try (Engine engine = Engines.open("cpu")) {
            List<Marginals> beliefs = new ArrayList<>();
            for (double stretch : new double[] {1, 1 + 1e-12}) {
                GaussianProcess prior =
                        new KernelProcess(engine, new InputWarp(Vectors.filled(3, stretch)), 0, k, null);
                try (Posterior posterior =
                                Posterior.of(prior, results.points(), results.values(), Vectors.filled(7, NOISE));
                        Moments settings = posterior.at(expectation.at(SETTINGS))) {
                    beliefs.add(settings.marginals());
                    assertThat(expectation.mean(posterior.mean()).scores(SETTINGS))
                            .containsExactly(settings.means(), within(1e-9));
                    Fixtures.assertSlopes(expectation.mean(posterior.mean()), SETTINGS.subList(3, 5));
                    Fixtures.assertSlopes(new KnowledgeGradient(posterior, settings, NOISE, false), POINTS);
                }
            }
            assertThat(beliefs.get(1).means())
                    .isNotEqualTo(beliefs.get(0).means())
                    .containsExactly(beliefs.get(0).means(), within(0.02));
            assertThat(beliefs.get(1).variances())
                    .containsExactly(beliefs.get(0).variances(), within(0.01));
        }
    }

    private static void withWarmPosterior(String name, Kernel kernel, Consumer<Posterior> check) {
        ModelOptions options = ModelOptions.FITTED
                .withKernel(kernel)
                .withMean(0)
                .withVariance(1)
                .withLengthscales(0.3, 0.25, 0.4)
                .withTaskVariance(0.4)
                .withTaskLengthscales(0.5, 0.2, 0.3)
                .withNoise(0.02);
        List<Samples> past = List.of(Fixtures.waves(3, 9, 0.2, 1));
        try (Engine engine = Engines.open(name)) {
            try (JointModel model = new JointModel(Fixtures.setup(engine, 3, past, options), false)) {
                check.accept(model.posterior(Fixtures.waves(3, 5, 0, 2)));
            }
            assertThat(engine.openCount()).isZero();
        }
    }

    private static double covariance(Covariance k, double... difference) {
        double shared = 0;
        double own = 0;
        for (int f = 0; f < difference.length; f++) {
            shared += Math.pow(difference[f] / k.lengthscales()[f], 2);
            own += Math.pow(difference[f] / k.taskLengthscales()[f], 2);
        }
        return k.variance() * k.kernel().correlation(shared)
                + k.taskVariances()[0] * k.kernel().correlation(own)
                + k.taskOffsets()[0];
    }

    /** Integrates on either side of a point where the integrand may have a kink. */
    private static double integral(double from, double kink, double to, DoubleUnaryOperator f) {
        return RULE.integrate(t -> (kink - from) * f.applyAsDouble(from + (kink - from) * (t + 1) / 2)
                        + (to - kink) * f.applyAsDouble(kink + (to - kink) * (t + 1) / 2))
                / 2;
    }
}
