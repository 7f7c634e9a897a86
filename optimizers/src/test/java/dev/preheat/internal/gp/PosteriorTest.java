package dev.preheat.internal.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PosteriorTest {
    private final Engine engine = Engines.open("cpu");
    private final Samples current = Fixtures.waves(3, 9, 0, 1);
    private final List<Samples> tasks = List.of(Fixtures.waves(3, 20, 0.3, 2), Fixtures.waves(3, 13, -0.4, 3));
    private final List<double[]> points = Fixtures.waves(3, 6, 0, 4).points();
    private final Setup setup = Fixtures.setup(engine, 3, tasks, ModelOptions.FITTED);
    private final Hyperparameters hyper = new Fitter(setup, true).fit(current);
    private final PastPosterior past = ExactPast.of(setup, hyper);

    @AfterEach
    void nothingLeaks() {
        past.close();
        assertThat(engine.openCount()).isZero();
        engine.close();
    }

    private Posterior posterior(boolean withPast, Samples results) {
        return Posterior.of(engine, hyper, withPast ? past : null, results);
    }

    private RealMatrix dense(Covariance k, Inputs a, Inputs b) {
        try (Matrix matrix = engine.assemble(k, a, b)) {
            double[] entries = matrix.download();
            RealMatrix dense = MatrixUtils.createRealMatrix(a.size(), b.size());
            IntStream.range(0, entries.length).forEach(i -> dense.setEntry(i % a.size(), i / a.size(), entries[i]));
            return dense;
        }
    }

    @Test
    void equalsTheTextbookPosteriorOverAllTasks() {
        TrainingSet all = TrainingSet.balanced(current, tasks, 100);
        Inputs x = new Inputs(3, hyper.inputWarp().apply(all.coordinates()).coordinates(), all.blockOfRow());
        Inputs at = hyper.inputWarp().apply(Vectors.flatten(points));
        Covariance k = hyper.covariance(0, 1, 2);
        double[] noises =
                Vectors.flatten(all.blocks().stream().map(hyper::noises).toList());
        double[] targets =
                Vectors.flatten(all.blocks().stream().map(hyper::targets).toList());
        RealMatrix weights = new LUDecomposition(dense(k, x, x).add(MatrixUtils.createRealDiagonalMatrix(noises)))
                .getSolver()
                .solve(dense(k, x, at));
        double[] means = weights.preMultiply(Vectors.difference(targets, Vectors.filled(x.size(), hyper.mean())));
        RealMatrix expected = dense(k, at, at).subtract(dense(k, at, x).multiply(weights));

        try (Posterior posterior = posterior(true, current);
                Moments sites = posterior.at(points);
                Matrix covariance = posterior.covariance(sites, sites)) {
            double[] entries = covariance.download();
            for (int j = 0; j < points.size(); j++) {
                assertThat(sites.means()[j]).isCloseTo(hyper.mean() + means[j], within(1e-9));
                assertThat(sites.variances()[j]).isCloseTo(expected.getEntry(j, j), within(1e-9));
                assertThat(entries[j]).isCloseTo(expected.getEntry(j, 0), within(1e-9));
            }
            assertThat(posterior.mean().scores(points)).containsExactly(sites.means(), within(1e-9));
        }
    }

    @Test
    void observingOneByOneEqualsObservingAll() {
        try (Posterior together = posterior(true, current);
                Posterior stepwise = posterior(true, current.head(2))) {

            IntStream.range(2, current.size())
                    .forEach(i -> stepwise.observe(
                            List.of(current.point(i)),
                            new double[] {hyper.targets(current)[i]},
                            new double[] {hyper.noises(current)[i]}));
            assertThat(stepwise.marginals(points).means())
                    .containsExactly(together.marginals(points).means(), within(1e-10));
            assertThat(stepwise.marginals(points).variances())
                    .containsExactly(together.marginals(points).variances(), within(1e-10));
        }
    }

    @Test
    void leaveOneOutEqualsLeavingOneOut() {
        try (Posterior all = posterior(true, current);
                Posterior others = posterior(true, current.head(8))) {
            Marginals closedForm = all.leaveOneOut();
            Marginals direct = others.marginals(List.of(current.point(8)));
            assertThat(closedForm.means()[8]).isCloseTo(direct.means()[0], within(1e-9));
            assertThat(closedForm.variances()[8])
                    .isCloseTo(direct.variances()[0] + hyper.noises(current)[8], within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 9", "true, 0", "false, 9"})
    void gradientsMatchFiniteDifferences(boolean withPast, int results) {
        try (Posterior posterior = posterior(withPast, current.head(results));
                Moments alternatives = posterior.at(Fixtures.waves(3, 15, 0, 5).points())) {
            Fixtures.assertSlopes(posterior.mean(), points);
            Fixtures.assertSlopes(new ExpectedImprovement(posterior, 1), points);
            Fixtures.assertSlopes(new KnowledgeGradient(posterior, alternatives, 0.01, true), points);
            Fixtures.assertSlopes(new KnowledgeGradient(posterior, alternatives, 0.01, false), points);
            // A few points take another way than many.
            KnowledgeGradient tilted = new KnowledgeGradient(posterior, alternatives, 0.01, true).tilted(0.7);
            assertThat(tilted.scores(points.subList(0, 1))[0])
                    .isCloseTo(tilted.scores(Collections.nCopies(5, points.get(0)))[4], within(1e-8));
        }
    }

    @Test
    void knowledgeGradientIsTheAverageGainOfSimulatedSamples() {
        try (Posterior posterior = posterior(false, current.head(2));
                Moments sites = posterior.at(points)) {
            double[] scores = new KnowledgeGradient(posterior, sites, 0.05, false).scores(points);
            int best = Ranks.argmax(scores);
            double exact = Math.exp(scores[best]);
            Random random = new Random(6);
            double[] gains = new double[3000];
            for (int i = 0; i < gains.length; i++) {
                double y = sites.means()[best] + Math.sqrt(sites.variances()[best] + 0.05) * random.nextGaussian();
                try (Posterior updated =
                        Posterior.of(posterior, List.of(points.get(best)), new double[] {y}, new double[] {0.05})) {
                    double[] after = updated.mean().scores(points);
                    gains[i] = after[Ranks.argmax(after)] - after[Ranks.argmax(sites.means())];
                }
            }
            double mean = Vectors.sum(gains) / gains.length;
            double standardError = Math.sqrt((Vectors.dot(gains, gains) / gains.length - mean * mean) / gains.length);
            assertThat(exact).isGreaterThan(10 * standardError).isCloseTo(mean, within(4 * standardError));
        }
    }

    @Test
    void conditioningInTwoLayersEqualsConditioningOnce() {
        Samples rest = current.select(new int[] {4, 5, 6, 7, 8});
        try (Posterior once = posterior(true, current);
                Posterior first = posterior(true, current.head(4));
                Posterior second = Posterior.of(first, rest.points(), hyper.targets(rest), hyper.noises(rest))) {
            assertThat(second.mean().scores(points))
                    .containsExactly(once.marginals(points).means(), within(1e-9));
            assertThat(second.marginals(points).variances())
                    .containsExactly(once.marginals(points).variances(), within(1e-9));
            assertThat(first.logEvidence() + second.logEvidence()).isCloseTo(once.logEvidence(), within(1e-8));
        }
    }

    /** A fit to an exactly linear outcome ends at a huge variance and lengthscale, beside which the least noise is nothing. */
    @Test
    void exactResultsUnderAHugeVarianceLeaveNoNegativeVariance() {
        double variance = 1.5e5;
        Covariance k = Covariance.of(Kernel.MATERN52, variance, new double[] {50, 50});
        GaussianProcess prior = new KernelProcess(engine, InputWarp.identity(2), 0, k, null);
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            List<double[]> close = Stream.generate(
                            () -> new double[] {0.5 + 0.01 * random.nextGaussian(), 0.5 + 0.01 * random.nextGaussian()})
                    .limit(14)
                    .toList();
            try (Posterior posterior = Posterior.of(prior, close, new double[14], Vectors.filled(14, 1e-10));
                    Moments far = posterior.at(List.of(new double[2]));
                    Matrix left = posterior.covariance(far, far)) {
                assertThat(left.diagonal()[0]).as("seed %d", seed).isPositive();
            }
        }
    }

    /** With no kernel to speak of, m(x) = x₀ and φ(x) = x₁, one exact result fixes the one weight. */
    @Test
    void featuresAloneAreBayesianLinearRegression() {
        GaussianProcess prior = new FeatureProcess(engine, Features.of(List.of(coordinate(0), coordinate(1))));
        try (Posterior posterior =
                Posterior.of(prior, List.of(new double[] {0.5, 2, 0}), new double[] {6.5}, new double[] {1e-12})) {
            assertThat(posterior.mean().scores(List.of(new double[] {1, 1, 0}))[0])
                    .isCloseTo(4, within(1e-9));
        }
    }

    @Test
    void aMixtureOfKernelsAndFeaturesHasItsMomentsAndGradients() {
        GaussianProcess features =
                new FeatureProcess(engine, Features.of(List.of(coordinate(0), coordinate(1), coordinate(2))));
        Warp scaled = new Warp.Scaled(OutputWarp.linear(0, 1), 3, 1);
        double[] targets = Arrays.stream(current.values()).map(scaled::apply).toArray();
        try (Posterior plain = Posterior.of(
                        KernelProcess.of(engine, hyper, null),
                        current.points(),
                        current.values(),
                        hyper.noises(current));
                Posterior rich = Posterior.of(
                        ProcessSum.of(KernelProcess.of(engine, hyper, past), features),
                        current.points(),
                        targets,
                        hyper.noises(current))) {
            Belief belief = Belief.of(
                    List.of(
                            Component.of(0.3, rich, scaled, 0.01),
                            Component.of(0.7, plain, OutputWarp.linear(0, 1), 0.01)),
                    current,
                    () -> new double[0]);
            GaussianProcess gaussian = belief.gaussian().process();
            assertThat(gaussian.marginals(points).variances())
                    .containsExactly(belief.predict(points).variances(), within(1e-9));
            assertThat(belief.mean(false).scores(points))
                    .containsExactly(belief.predict(points).means(), within(1e-9));
            try (Moments anchors = gaussian.at(Fixtures.waves(3, 15, 0, 5).points());
                    Moments at = gaussian.at(points);
                    Matrix among = gaussian.covariance(at, at);
                    Matrix cross = gaussian.covariance(anchors, at);
                    Probe probe = gaussian.probe(points, anchors)) {
                assertThat(among.diagonal()).containsExactly(at.variances(), within(1e-9));
                assertThat(probe.marginals().variances()).containsExactly(at.variances(), within(1e-9));
                assertThat(probe.covariances()).containsExactly(cross.download(), within(1e-9));
                double[] ones = Vectors.filled(anchors.size(), 1);
                assertThat(gaussian.covarianceWith(anchors, ones).scores(points))
                        .containsExactly(Columns.times(engine, cross, Op.TRANSPOSED, ones), within(1e-9));
                Fixtures.assertSlopes(new KnowledgeGradient(gaussian, anchors, 0.01, true), points);
            }
            try (Posterior pending = Posterior.assuming(
                            gaussian, Fixtures.waves(3, 2, 0, 7).points(), 0.01);
                    Moments alternatives =
                            pending.at(Fixtures.waves(3, 15, 0, 5).points())) {
                Fixtures.assertSlopes(pending.mean(), points);
                Fixtures.assertSlopes(new ExpectedImprovement(pending, 1), points);
                Fixtures.assertSlopes(new KnowledgeGradient(pending, alternatives, 0.01, true), points);
            }
        }
    }

    @Test
    void nestedMeansAreEvaluatedOnceForTheirSlopes() {
        int[] calls = {0};
        ScoreFunction.Smooth nested = coordinate(1)
                .then(
                        value -> {
                            calls[0]++;
                            return 3 * value;
                        },
                        value -> 3);
        for (int depth = 0; depth < 4; depth++) {
            nested = MeanFunction.of(engine, nested);
        }
        ScoreFunction.Slopes slopes = nested.slopes(List.of(new double[] {1, 2, 3}));
        assertThat(slopes.scores()).containsExactly(6);
        assertThat(slopes.gradients()).containsExactly(0, 3, 0);
        assertThat(calls).containsExactly(1);
    }

    private static ScoreFunction.Smooth coordinate(int feature) {
        ScoreFunction value =
                points -> points.stream().mapToDouble(point -> point[feature]).toArray();
        return ScoreFunction.Smooth.of(
                value,
                points -> new ScoreFunction.Slopes(
                        value.scores(points),
                        IntStream.range(0, 3 * points.size())
                                .mapToDouble(i -> i % 3 == feature ? 1 : 0)
                                .toArray()));
    }
}
