package dev.preheat.internal.surrogate.shift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.surrogate.base.RecentTasks;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ShiftModelTest {
    private static final Axes AXES = Axes.of(new Domain(Fixtures.cube(2)));
    private static final List<Samples> WAVES = IntStream.range(0, 4)
            .mapToObj(t -> Fixtures.waves(2, 25, 0.2 * t, t))
            .toList();

    private final Engine engine = Engines.open("cpu");

    @AfterEach
    void nothingIsLeftOpen() {
        try (engine) {
            assertThat(engine.openCount()).isZero();
        }
    }

    /** Returns offset + scale · g(x − shift), for a skewed peak g of height 0. */
    private static Samples task(double offset, double scale, double shift, long seed) {
        Random random = new Random(seed);
        Samples task = Samples.empty(2);
        for (int i = 0; i < 30; i++) {
            double[] x = random.doubles(2).toArray();
            double u = 2 * (x[0] - 0.5 - shift);
            double v = x[1] - 0.5 + shift;
            task = task.plus(x, offset + scale * (1 + u - Math.exp(u) - 3 * v * v), Double.NaN);
        }
        return task;
    }

    private static List<Pose> series(double... values) {
        return IntStream.range(0, values.length)
                .mapToObj(t -> new Pose(1, new double[] {values[t]}, new double[1]))
                .toList();
    }

    @Test
    void registrationRecoversOffsetsScalesAndShifts() {
        List<Pose> poses = Registration.of(
                        engine, AXES, List.of(task(5, 1, 0, 1), task(-20, 10, 0.08, 2), task(0, 0.1, -0.05, 3)))
                .poses();

        assertThat(poses.get(1).mean()[Pose.OFFSET]).isCloseTo(-20, within(0.05));
        assertThat(poses.get(1).scale() / poses.get(2).scale()).isCloseTo(100, within(2.0));
        assertThat(Vectors.difference(poses.get(1).mean(), poses.get(0).mean()))
                .endsWith(new double[] {0.08, -0.08}, within(0.003));
    }

    @Test
    void aRegistrationSurvivesItsCacheEntry() {
        double[] entry = Registration.of(engine, AXES, WAVES).toArray();

        assertThat(Registered.fromArray(engine, AXES, WAVES, entry).toArray()).containsExactly(entry);
    }

    @Test
    void theLikelihoodsGradientMatchesDifferences() {
        Registered found = Registration.of(engine, AXES, WAVES);
        Pooling data = new Pooling(engine, AXES, found.tasks(), found.poseVariances());
        double[] theta = {-1, 0, -2, -0.7, -0.4, -4, -5};
        double[] gradient = new double[theta.length];
        found.fit().at(theta).logLikelihood(data, gradient);

        Fixtures.assertGradient(at -> found.fit().at(at).logLikelihood(data, new double[at.length]), theta, gradient);
    }

    @Test
    void gradientsOfTheMeanThePenaltyAndBothAcquisitionsMatchDifferences() {
        Setup setup = Fixtures.setup(engine, 2, WAVES, ModelOptions.FITTED);
        List<double[]> points = Fixtures.waves(2, 3, 0, 8).points();
        try (ShiftModel model = new ShiftModel(setup, () -> RecentTasks.of(setup))) {
            Belief belief = model.given(Fixtures.waves(2, 4, 1, 9));
            GaussianProcess process = belief.gaussian().process();

            Fixtures.assertSlopes(belief.mean(true), points);
            assertThat(process.mean().scores(points))
                    .containsExactly(process.marginals(points).means(), within(1e-8));
            Fixtures.assertSlopes(new ExpectedImprovement(process, -0.5, 1), points);
            try (Moments alternatives = process.at(Fixtures.waves(2, 12, 0, 7).points())) {
                Fixtures.assertSlopes(new KnowledgeGradient(process, alternatives, 0.01, true).tilted(1), points);
            }
        }
    }

    @Test
    void aWalkIsForecastByItsLatestValueAndScatterByItsMean() {
        assertThat(LocalLevel.of(series(0, 1, 2, 2.5, 4, 5, 5.5, 7, 8, 9)).mean()[0])
                .isCloseTo(9, within(0.3));
        assertThat(LocalLevel.of(series(1, -1, 0.5, -0.8, 1.2, -0.3, 0.1, -1.1, -0.6, 1))
                        .mean()[0])
                .isCloseTo(0, within(0.15));
    }

    @Test
    void valuesThatComeInKindsArePredictedBetterAsGroups() {
        List<Pose> series = series(0, 5, 0.1, 9, 5.1, 8.9, -0.1, 4.9, 9.1, 0, 5, 0);
        Groups groups = Groups.of(series);

        assertThat(groups.logEvidence()).isGreaterThan(LocalLevel.of(series).logEvidence() + 5);
        assertThat(groups.kinds()).extracting(Pose::weight).containsExactly(5 / 12.0, 4 / 12.0, 3 / 12.0);
    }
}
