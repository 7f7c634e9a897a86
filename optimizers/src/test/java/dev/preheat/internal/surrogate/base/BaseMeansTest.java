package dev.preheat.internal.surrogate.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.Progress;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.surrogate.CountingCache;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BaseMeansTest {
    private final Engine engine = Engines.open("cpu");

    @AfterEach
    void nothingIsLeftOpen() {
        try (engine) {
            assertThat(engine.openCount()).isZero();
        }
    }

    private Setup setup(List<Samples> past, Cache cache, Progress progress) {
        return new Setup(
                new Domain(Fixtures.cube(2)), Goal.MAXIMIZE, past, ModelOptions.FITTED, 1, engine, cache, progress);
    }

    /** The larger tasks take the sparse path. The anchors resolve these smooth waves to well within the tolerance. */
    @ParameterizedTest
    @ValueSource(ints = {60, 900})
    void aTasksMeanIsThatOfItsExactPosterior(int rows) {
        Samples task = Fixtures.waves(2, rows, 0, 1);
        List<double[]> points = Fixtures.waves(2, 20, 0, 2).points();
        try (BaseMeans means = BaseMeans.of(setup(List.of(task), Cache.NONE, Progress.NONE));
                Posterior exact = Posterior.of(engine, means.anchors().hyper(), null, task);
                Matrix features = means.anchors().covariance(Inputs.of(2, Vectors.flatten(points)))) {
            means.anchors().factor().solve(features);

            assertThat(Columns.times(
                            engine, features, Op.TRANSPOSED, means.anchors().weights(task)))
                    .containsExactly(exact.mean().scores(points), within(0.02));
        }
    }

    @Test
    void eachTasksMeanFollowsItsOwnScoresMoreCloselyThanAnothers() {
        List<Samples> past = List.of(Fixtures.waves(2, 80, 0, 1), Fixtures.waves(2, 500, 1, 2));
        Setup setup = setup(past, Cache.NONE, Progress.NONE);
        try (BaseMeans means = BaseMeans.of(setup)) {
            for (int task = 0; task < 2; task++) {
                double[] scores =
                        NormalScores.of(setup, past.get(task)).scores().values();
                double[] both = means.at(past.get(task).points());
                double[] errors = new double[2];
                for (int i = 0; i < both.length; i++) {
                    errors[i % 2] += Math.pow(both[i] - scores[i / 2], 2);
                }

                assertThat(errors[task]).isLessThan(0.1 * errors[1 - task]);
            }
        }
    }

    @Test
    void normalScoresDependOnRanksAloneAndTiesShareOne() {
        double[] values = {-1e9, 2, 2, 3};
        NormalScores normal = NormalScores.of(
                setup(List.of(), Cache.NONE, Progress.NONE), new Samples(2, new double[8], values, new double[4]));

        // The normal quantile of 7/8.
        assertThat(normal.scores().values()).containsExactly(new double[] {-1.15035, 0, 0, 1.15035}, within(1e-5));
        assertThat(normal.centre() + normal.unit() * 1.15035).isCloseTo(3, within(1e-4));
    }

    @Test
    void oneMoreTaskIsModelledWithItsGroupAloneAndProgressCountsEveryRow() {
        List<Samples> past = IntStream.range(0, 1501)
                .mapToObj(t -> Fixtures.waves(2, 40, t / 1e3, t))
                .toList();
        int last = TaskSample.order(past)[1500];
        List<Samples> before = IntStream.range(0, 1501)
                .filter(t -> t != last)
                .mapToObj(past::get)
                .toList();
        CountingCache cache = new CountingCache();
        AtomicLong done = new AtomicLong();
        BaseMeans.of(setup(before, cache, (stage, rows, total) -> done.set(rows)))
                .close();
        long first = cache.numbers();
        BaseMeans.of(setup(past, cache, Progress.NONE)).close();
        assertThat(done).hasValue(60_000);
        assertThat(cache.numbers() - first).isBetween(1L, first / 30);
    }

    @Test
    void scoresKeepTheBetterHalfsShapeAndTameADisaster() {
        ScoreScale scale =
                ScoreScale.of(setup(List.of(), Cache.NONE, Progress.NONE), new double[] {-1e6, 0, 1, 2, 3}, 0);
        DoubleUnaryOperator score = scale.warp()::apply;
        assertThat(score.applyAsDouble(3) - score.applyAsDouble(2))
                .isCloseTo(score.applyAsDouble(2) - score.applyAsDouble(1), within(1e-12));
        assertThat(scale.unit()).isBetween(1.0, 20.0);
        assertThat(scale.invert(score.applyAsDouble(-50))).isCloseTo(-50, within(1e-9));
        assertThat(scale.invert(-1000)).isBetween(-1e10, -1e6);
    }
}
