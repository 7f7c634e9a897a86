package dev.preheat.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.surrogate.JointModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SummaryPastTest {
    private static final ModelOptions FIXED = ModelOptions.FITTED
            .withKernel(Kernel.MATERN52)
            .withMean(0.2)
            .withVariance(2)
            .withLengthscales(0.6, 0.8)
            .withTaskVariance(0.3)
            .withTaskLengthscales(0.9, 0.7)
            .withNoise(0.02);

    private final Engine engine = Engines.open("cpu");
    private final List<double[]> points = Fixtures.waves(2, 40, 0, 9).points();

    @AfterEach
    void nothingLeaks() {
        assertThat(engine.openCount()).isZero();
        engine.close();
    }

    private Hyperparameters fit(Setup setup) {
        try (JointModel model = new JointModel(setup, true)) {
            return model.hyperparameters(Samples.empty(2));
        }
    }

    private Marginals predict(Setup setup, Samples current) {
        try (JointModel model = new JointModel(setup, true)) {
            return model.posterior(current).marginals(points);
        }
    }

    private Marginals summarized(Setup setup, Plan plan) {
        var encoding = setup.domain().encoding();
        Hyperparameters hyper = plan.hyperparameters(encoding);
        try (Accumulator accumulator = new Accumulator(engine, encoding, plan, rows -> {});
                PastPosterior past = SummaryPast.of(
                        engine,
                        hyper,
                        plan.inputs(encoding),
                        SummaryPast.solve(
                                engine,
                                plan.inputs(encoding).size(),
                                accumulator.sums(new SurveyedPast(setup).local().iterator())));
                Posterior posterior = new Posterior(KernelProcess.of(engine, hyper, past))) {
            return posterior.marginals(points);
        }
    }

    private Plan plan(Setup setup, int count) {
        SurveyedPast past = new SurveyedPast(setup);
        Plan unplaced = past.plan(fit(setup));
        return unplaced.at(InducingPoints.place(setup, unplaced, past.survey(), count));
    }

    private RealMatrix dense(Covariance k, Inputs a, Inputs b) {
        try (Matrix matrix = engine.assemble(k, a, b)) {
            double[] entries = matrix.download();
            RealMatrix dense = MatrixUtils.createRealMatrix(a.size(), b.size());
            for (int i = 0; i < entries.length; i++) {
                dense.setEntry(i % a.size(), i / a.size(), entries[i]);
            }
            return dense;
        }
    }

    @ParameterizedTest
    @EnumSource(Kernel.class)
    void withEveryRowAnInducingPointItIsTheExactModel(Kernel kernel) {
        List<Samples> tasks =
                List.of(Fixtures.waves(2, 150, 0.3, 1), Fixtures.waves(2, 1, 0, 2), Fixtures.waves(2, 120, -1, 3));
        Setup exact = Fixtures.setup(engine, 2, tasks, ModelOptions.FITTED.withKernel(kernel));
        Setup summary = exact.withOptions(exact.options().withHistoryMode(ModelOptions.HistoryMode.SUMMARY));

        for (Samples current : List.of(Samples.empty(2), Fixtures.waves(2, 5, 0, 4))) {
            Marginals expected = predict(exact, current);
            Marginals actual = predict(summary, current);

            // Points whose variance given the others is under 10⁻¹¹ are left out, which moves a mean by about its root.
            assertThat(actual.means()).containsExactly(expected.means(), within(1e-4));
            assertThat(actual.variances()).containsExactly(expected.variances(), within(1e-6));
        }
    }

    @Test
    void withFewPointsItIsTheDenseFormulaOfPitc() {
        List<Samples> tasks = List.of(Fixtures.waves(2, 17, 0.3, 1), Fixtures.waves(2, 30, -0.4, 2));
        Setup setup = Fixtures.setup(engine, 2, tasks, FIXED);
        Hyperparameters hyper = fit(setup);
        Plan plan = new SurveyedPast(setup)
                .plan(hyper)
                .at(Fixtures.waves(2, 9, 0, 3).coordinates());
        Inputs z = plan.inputs(setup.domain().encoding());
        Inputs x = Inputs.of(
                2, Vectors.concat(tasks.get(0).coordinates(), tasks.get(1).coordinates()));
        Inputs at = Inputs.of(2, Vectors.flatten(points));
        RealMatrix projector = dense(hyper.shared(), x, z).multiply(MatrixUtils.inverse(dense(hyper.shared(), z, z)));
        RealMatrix covariance = projector.multiply(dense(hyper.shared(), z, x));
        for (int t = 0, from = 0; t < 2; from += tasks.get(t++).size()) {
            Inputs own = Inputs.of(2, tasks.get(t).coordinates());
            RealMatrix block = dense(hyper.covariance(t + 1), own, own)
                    .add(MatrixUtils.createRealDiagonalMatrix(hyper.noises(tasks.get(t))));
            covariance.setSubMatrix(block.getData(), from, from);
        }
        RealMatrix cross = projector.multiply(dense(hyper.shared(), z, at));
        RealMatrix gain = cross.transposeMultiply(MatrixUtils.inverse(covariance));
        double[] residuals = Arrays.stream(Vectors.concat(hyper.targets(tasks.get(0)), hyper.targets(tasks.get(1))))
                .map(y -> y - hyper.mean())
                .toArray();

        Marginals actual = summarized(setup, plan);

        for (int i = 0; i < points.size(); i++) {
            assertThat(actual.means()[i])
                    .isCloseTo(hyper.mean() + Vectors.dot(gain.getRow(i), residuals), within(1e-8));
            assertThat(actual.variances()[i])
                    .isCloseTo(
                            hyper.covariance(0).varianceOf(0) - Vectors.dot(gain.getRow(i), cross.getColumn(i)),
                            within(1e-8));
        }
    }

    @Test
    void aLargeTaskCountsAsOneTaskHoweverManyRowsItHas() {
        List<Samples> tasks = List.of(Fixtures.waves(2, 1500, 0.3, 1), Fixtures.waves(2, 100, -0.4, 2));
        Setup setup = Fixtures.setup(engine, 2, tasks, FIXED.withStructure(ModelOptions.Structure.DIRECT));
        Marginals exact = predict(setup, Samples.empty(2));

        Marginals actual = summarized(setup, plan(setup, 150));

        // As eight independent pieces, the large task would leave half of the standard deviation.
        for (int i = 0; i < points.size(); i++) {
            double sd = Math.sqrt(exact.variances()[i]);
            assertThat(actual.means()[i]).isCloseTo(exact.means()[i], within(0.1 * sd));
            assertThat(Math.sqrt(actual.variances()[i])).isCloseTo(sd, within(0.02 * sd));
        }
    }

    @Test
    void repeatedExactResultsUnderASmoothKernelAreInterpolated() {
        Samples waves = Fixtures.waves(2, 400, 0, 1);
        Samples once = new Samples(
                2,
                waves.coordinates(),
                waves.points().stream().mapToDouble(x -> x[0] * x[1]).toArray(),
                new double[400]);
        Samples large = once.select(IntStream.range(0, 1200).map(i -> i % 400).toArray());
        ModelOptions options = FIXED.withKernel(Kernel.RBF).withTaskVariance(0).withLengthscales(3, 3);
        Setup setup = Fixtures.setup(engine, 2, List.of(large, once.head(40), once.head(40)), options);
        Plan plan = plan(setup, 300);

        Marginals actual = summarized(setup, plan);

        OutputWarp output = plan.hyperparameters(setup.domain().encoding()).output();
        assertThat(plan.points().length / 2).isLessThan(60);
        for (int i = 0; i < points.size(); i++) {
            assertThat(output.invert(actual.means()[i])).isCloseTo(points.get(i)[0] * points.get(i)[1], within(1e-4));
            assertThat(actual.variances()[i]).isLessThan(1e-7);
        }
    }

    @Test
    void mostPointsLieWhereTheHistoryIsGood() {
        List<Samples> tasks = IntStream.range(0, 20)
                .mapToObj(task -> Fixtures.waves(5, 100, 0, task))
                .toList();
        Setup setup = Fixtures.setup(
                engine,
                5,
                tasks,
                FIXED.withLengthscales(Vectors.filled(5, 0.5)).withTaskLengthscales(Vectors.filled(5, 0.5)));
        SurveyedPast past = new SurveyedPast(setup);
        double[] placed;
        try (JointModel model = new JointModel(setup, true)) {
            Plan unplaced = past.plan(model.hyperparameters(Samples.empty(5)));
            placed = InducingPoints.place(setup, unplaced, past.survey(), 200);
        }
        double topQuarter = Ranks.quantile(
                Vectors.flatten(tasks.stream().map(Samples::values).toList()), 0.75);

        long good = IntStream.range(0, 200)
                .filter(i -> Arrays.stream(placed, 5 * i, 5 * i + 5)
                                .map(x -> Math.sin(4 * x))
                                .sum()
                        > topQuarter)
                .count();

        assertThat(good).isBetween(120L, 195L);
    }

    @Test
    void gradientsThroughTheSummaryMatchFiniteDifferences() {
        List<Samples> tasks = List.of(Fixtures.waves(2, 20, 0.3, 1), Fixtures.waves(2, 13, -0.4, 2));
        Setup setup = Fixtures.setup(engine, 2, tasks, FIXED.withHistoryMode(ModelOptions.HistoryMode.SUMMARY));
        try (JointModel model = new JointModel(setup, true)) {
            Posterior posterior = model.posterior(Fixtures.waves(2, 4, 0, 3));

            Fixtures.assertSlopes(new ExpectedImprovement(posterior, 0.5), points.subList(0, 4));
            Fixtures.assertSlopes(posterior.mean(), points.subList(0, 4));
        }
    }
}
