package dev.preheat.internal.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
    private final ExactPast past = new ExactPast(setup, hyper);

    @AfterEach
    void nothingLeaks() {
        past.close();
        assertThat(engine.openCount()).isZero();
        engine.close();
    }

    private Posterior posterior(boolean withPast, Samples results) {
        Posterior posterior = new Posterior(engine, hyper, withPast ? past : null);
        posterior.observe(results);
        return posterior;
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
    void observingOneByOneEqualsObservingAllAndTruncatingUndoesIt() {
        try (Posterior together = posterior(true, current);
                Posterior stepwise = posterior(true, current.head(2))) {
            Marginals before = stepwise.marginals(points);
            IntStream.range(2, current.size()).forEach(i -> stepwise.observe(current.select(new int[] {i})));
            assertThat(stepwise.marginals(points).means())
                    .containsExactly(together.marginals(points).means(), within(1e-10));
            assertThat(stepwise.marginals(points).variances())
                    .containsExactly(together.marginals(points).variances(), within(1e-10));
            stepwise.truncate(2);
            assertThat(stepwise.marginals(points)).usingRecursiveComparison().isEqualTo(before);
        }
    }

    @Test
    void leaveOneOutEqualsLeavingOneOut() {
        try (Posterior all = posterior(true, current);
                Posterior others = posterior(true, current.head(8))) {
            Marginals closedForm = all.leaveOneOut(hyper.targets(current));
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
        }
    }

    @Test
    void knowledgeGradientIsTheAverageGainOfSimulatedSamples() {
        try (Posterior posterior = posterior(false, current.head(2));
                Moments sites = posterior.at(points)) {
            double[] scores = new KnowledgeGradient(posterior, sites, 0.05, false).scoresOfAlternatives();
            int best = Ranks.argmax(scores);
            double exact = Math.exp(scores[best]);
            Random random = new Random(6);
            double[] gains = new double[3000];
            for (int i = 0; i < gains.length; i++) {
                double y = sites.means()[best] + Math.sqrt(sites.variances()[best] + 0.05) * random.nextGaussian();
                posterior.observe(points.get(best), new double[] {y}, new double[] {0.05});
                double[] after = posterior.mean().scores(points);
                gains[i] = after[Ranks.argmax(after)] - after[Ranks.argmax(sites.means())];
                posterior.truncate(2);
            }
            double mean = Vectors.sum(gains) / gains.length;
            double standardError = Math.sqrt((Vectors.dot(gains, gains) / gains.length - mean * mean) / gains.length);
            assertThat(exact).isGreaterThan(10 * standardError).isCloseTo(mean, within(4 * standardError));
        }
    }
}
