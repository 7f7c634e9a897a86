package dev.preheat.internal.surrogate;

import static dev.preheat.internal.surrogate.Families.SQUARE;
import static dev.preheat.internal.surrogate.Families.at;
import static dev.preheat.internal.surrogate.Families.distance;
import static dev.preheat.internal.surrogate.Families.peaks;
import static dev.preheat.internal.surrogate.Families.rescaled;
import static dev.preheat.internal.surrogate.Families.run;
import static dev.preheat.internal.surrogate.Families.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Vectors;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the methods for tasks of different scales have in common. No test may leave a matrix open. */
@ParameterizedClass
@EnumSource(names = {"BLEND", "RGPE", "AUTO"})
class TransferTest {
    private static final Point PEAK = at(0.7, 0.3);

    private final Engine engine = Engines.open("cpu");

    @Parameter
    Method method;

    @AfterEach
    void nothingIsLeftOpen() {
        try (engine) {
            assertThat(engine.openCount()).isZero();
        }
    }

    private Optimizer.Builder given(List<PastTask> past) {
        return Optimizer.maximizing(SQUARE)
                .method(method)
                .history(History.of(past))
                .engine(engine);
    }

    @Test
    void tasksOfOtherScalesLeadToThePeakInSixEvaluations() {
        try (Optimizer optimizer = given(rescaled(6, 30, 1)).build()) {
            assertThat(run(optimizer, 6, point -> 3e4 * peaks(0).applyAsDouble(point) - 1e6))
                    .anyMatch(point -> distance(point, PEAK) < 0.06);
        }
    }

    @Test
    void aHistoryThatPointsTheWrongWayIsOvercomeAndLosesItsTrust() {
        try (Optimizer optimizer = given(rescaled(6, 30, -1)).build()) {
            run(optimizer, 24, peaks(0));
            assertThat(distance(optimizer.best().point(), PEAK)).isLessThan(0.06);
            assertThat(optimizer.trust().values().stream()
                            .mapToDouble(share -> share)
                            .sum())
                    .isLessThan(0.15);
        }
    }

    @Test
    void theTaskThatResemblesTheCurrentOneIsTrustedMost() {
        List<PastTask> past = List.of(
                task("slope", 40, point -> point.real("x1")),
                task("alike", 40, point -> 50 * peaks(0).applyAsDouble(point)),
                task("opposite", 40, point -> -9 * peaks(0).applyAsDouble(point)));
        try (Optimizer optimizer = given(past).build()) {
            PastTask results = task("current", 10, peaks(0));
            IntStream.range(0, 10).forEach(i -> optimizer.tell(results.point(i), results.value(i)));
            Map<String, Double> trust = optimizer.trust();
            assertThat(trust.get("alike")).isBetween(0.5, 1.0);
            assertThat(trust.get("slope") + trust.get("opposite")).isBetween(0.0, 0.15);
        }
    }

    @Test
    void beforeAnyResultTheBestIsInTheObjectivesUnitsAndSign() {
        List<PastTask> past = List.of(task("cost", 80, point -> 900 - 200 * peaks(0).applyAsDouble(point)));
        try (Optimizer optimizer = Optimizer.minimizing(SQUARE)
                .method(method)
                .history(History.of(past))
                .engine(engine)
                .build()) {
            Recommendation best = optimizer.best();
            assertThat(distance(best.point(), PEAK)).isLessThan(0.05);
            assertThat(best.mean()).isCloseTo(700, within(30.0));
            assertThat(best.sd()).isBetween(1e-3, 100.0);
        }
    }

    @Test
    void predictionsAndTheirDoubtsFitTheCurrentTask() {
        ToDoubleFunction<Point> function = point -> 40 * peaks(0).applyAsDouble(point) + 500;
        PastTask results = task("current", 30, function);
        try (Optimizer optimizer = given(rescaled(6, 30, 1)).build()) {
            IntStream.range(0, 30).forEach(i -> optimizer.tell(results.point(i), results.value(i)));
            List<Point> points = List.of(PEAK, at(0.1, 0.1), at(0.2, 0.8));
            List<Prediction> predictions = optimizer.predict(points);
            for (int i = 0; i < points.size(); i++) {
                assertThat(predictions.get(i).mean()).isCloseTo(function.applyAsDouble(points.get(i)), within(8.0));
            }
            List<Prediction> leftOut = optimizer.leaveOneOut();
            assertThat(IntStream.range(0, 30)
                            .mapToDouble(i -> Math.abs(leftOut.get(i).mean() - results.value(i)))
                            .average()
                            .orElseThrow())
                    .isBetween(0.01, 4.0);
            assertThat(leftOut).allMatch(belief -> belief.sd() > 0 && belief.sd() < 20);
        }
    }

    @Test
    void theKnowledgeGradientScalesWithTheObjective() {
        List<Point> points = List.of(at(0.68, 0.3), at(0.76, 0.3), at(0.7, 0.36));
        double[][] gains = new double[2][];
        for (int doubled = 0; doubled < 2; doubled++) {
            double unit = Math.scalb(1.0, 10 * doubled);
            List<PastTask> past = Stream.of(1, 30)
                    .map(scale -> task(
                            "task " + scale,
                            15,
                            point -> unit * scale * peaks(scale / 300.0).applyAsDouble(point)))
                    .toList();
            try (Optimizer optimizer = given(past).build()) {
                Stream.of(at(0.2, 0.2), at(0.5, 0.4), at(0.9, 0.9))
                        .forEach(point -> optimizer.tell(point, unit * peaks(0).applyAsDouble(point)));
                gains[doubled] = Vectors.times(1 / unit, optimizer.knowledgeGradient(points));
            }
        }
        double largest = Vectors.largestMagnitude(gains[0]);
        assertThat(largest).isBetween(1e-6, 1.0);
        // The random draws behind RGPE's weights go to the tasks in the same order, so only rounding differs.
        assertThat(gains[1]).containsExactly(gains[0], within(0.01 * largest));
    }

    @Test
    void aNewOptimizerWithTheCacheGoesOnAsTheOldOneWould() {
        Optimizer.Builder builder =
                given(rescaled(5, 20, 1)).cache(new CountingCache()).seed(3);
        try (Optimizer first = builder.build();
                Optimizer second = builder.build()) {
            first.best();
            run(first, 13, peaks(0)).forEach(point -> second.tell(point, peaks(0).applyAsDouble(point)));
            assertThat(second.ask().point()).isEqualTo(first.ask().point());
            assertThat(second.best()).isEqualTo(first.best());
        }
    }

    @Test
    void flatAndSingleRowTasksAndHugeValuesDoNoHarm() {
        List<PastTask> past = List.of(
                task("flat", 10, point -> 4),
                task("single", 1, point -> -2),
                task("huge", 30, point -> 1e140 * peaks(0).applyAsDouble(point)),
                task("tiny", 30, point -> 1e-100 * peaks(0).applyAsDouble(point)));
        try (Optimizer optimizer = given(past).build()) {
            assertThat(run(optimizer, 8, peaks(0))).anyMatch(point -> distance(point, PEAK) < 0.1);
            assertThat(optimizer.best().sd()).isFinite();
        }
    }

    @Test
    void moreTasksThanAnchorsAndATaskLargerThanTheAnchorsAreBothUsed() {
        List<PastTask> large = List.of(
                task("a", 1500, peaks(0)),
                task("b", 600, point -> 70 * peaks(0.01).applyAsDouble(point)));
        for (List<PastTask> past : List.of(rescaled(520, 8, 1), large)) {
            try (Optimizer optimizer = given(past).build()) {
                assertThat(distance(optimizer.best().point(), PEAK)).isLessThan(0.06);
                assertThat(run(optimizer, 4, peaks(0))).anyMatch(point -> distance(point, PEAK) < 0.2);
                assertThat(optimizer.trust()).hasSize(past.size());
            }
        }
    }

    @Test
    void anInterruptStopsTheWorkAndTheNextCallStartsOver() {
        try (Optimizer optimizer = given(rescaled(4, 20, 1)).build()) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(optimizer::best).isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(distance(optimizer.best().point(), PEAK)).isLessThan(0.15);
        }
    }
}
