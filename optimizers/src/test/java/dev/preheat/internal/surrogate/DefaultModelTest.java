package dev.preheat.internal.surrogate;

import static dev.preheat.internal.surrogate.Families.SQUARE;
import static dev.preheat.internal.surrogate.Families.at;
import static dev.preheat.internal.surrogate.Families.distance;
import static dev.preheat.internal.surrogate.Families.peaks;
import static dev.preheat.internal.surrogate.Families.run;
import static dev.preheat.internal.surrogate.Families.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a user of the default method can count on. */
class DefaultModelTest {
    private static ToDoubleFunction<Point> bowl(Point top) {
        return point ->
                -Math.pow(point.real("x0") - top.real("x0"), 2) - 9 * Math.pow(point.real("x1") - top.real("x1"), 2);
    }

    /** Returns bowls in different units, whose rows are all random. */
    private static List<PastTask> weeks(int count, IntFunction<Point> top) {
        return IntStream.range(0, count)
                .mapToObj(t -> task(
                        "week " + t,
                        20,
                        point -> (1 + t % 3) * bowl(top.apply(t)).applyAsDouble(point) + t % 2))
                .toList();
    }

    private static Point walk(int week) {
        return at(0.3 + 0.04 * week, 0.7 - 0.03 * week);
    }

    private static Optimizer.Builder given(List<PastTask> past) {
        return Optimizer.maximizing(SQUARE).history(History.of(past));
    }

    @Test
    void anOptimumThatWalksIsExpectedWhereItWasLastAndOrderDecidesWhereThatIs() {
        List<PastTask> past = new ArrayList<>(weeks(10, DefaultModelTest::walk));
        try (Optimizer optimizer = given(past).build()) {
            assertThat(distance(optimizer.best().point(), walk(9))).isLessThan(0.02);
        }
        Collections.reverse(past);
        try (Optimizer optimizer = given(past).build()) {
            assertThat(distance(optimizer.best().point(), walk(0))).isLessThan(0.02);
        }
    }

    @Test
    void anOptimumThatScattersIsExpectedInTheMiddle() {
        IntFunction<Point> top = t -> at(0.5 + 0.08 * Math.cos(2.4 * t), 0.5 + 0.08 * Math.sin(2.4 * t));
        try (Optimizer optimizer = given(weeks(13, top)).build()) {
            assertThat(distance(optimizer.best().point(), at(0.5, 0.5))).isLessThan(0.03);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG"})
    void fiveTrialsFindAMovedOptimumInNewUnitsAndNoneGoesFarDown(Method method) {
        ToDoubleFunction<Point> today = bowl(walk(10));
        try (Optimizer optimizer =
                given(weeks(10, DefaultModelTest::walk)).method(method).build()) {
            List<Point> trials = run(optimizer, 5, point -> 2.5 * today.applyAsDouble(point) + 0.4);

            assertThat(distance(optimizer.best().point(), walk(10))).isLessThan(0.01);
            // The worst corner lies at −3.7.
            assertThat(trials).allMatch(point -> today.applyAsDouble(point) > -1.5);
        }
    }

    /** Each week's six trials become the next week's history, and a step past the optimum makes a run diverge. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void weeksOfWarmStartsBesideACliffBeginNearCopyingAndEndAhead(int seed) {
        List<PastTask> past = new ArrayList<>();
        double[] regrets = new double[3];
        for (int week = 0; week < 7; week++) {
            Point top = walk(week);
            ToDoubleFunction<Point> today = point -> bowl(top).applyAsDouble(point)
                    - (point.real("x0") > top.real("x0") + 0.2 ? 50 * point.real("x0") : 0);
            try (Optimizer optimizer = given(past).seed(seed).build()) {
                if (week > 0) {
                    PastTask last = past.get(week - 1);
                    int copied = Collections.max(
                            IntStream.range(0, last.size()).boxed().toList(), Comparator.comparingDouble(last::value));
                    regrets[0] -= today.applyAsDouble(last.point(copied));
                    regrets[1] -= today.applyAsDouble(optimizer.best().point());
                }
                run(optimizer, week == 0 ? 25 : 6, today);
                regrets[2] -=
                        week == 0 ? 0 : today.applyAsDouble(optimizer.best().point());
                past.add(optimizer.results("week " + week));
            }
        }

        // This optimum keeps its direction, so any weight on older weeks costs some. One wild guess would cost far
        // more.
        assertThat(regrets[1]).isLessThan(2 * regrets[0]);
        assertThat(regrets[2]).isLessThan(regrets[0]);
    }

    /** Every past week stayed near the last one's best row, 0.4 short of the top. */
    @Test
    void pastOptimaThatAgreeOnASlopeDoNotHoldTheTrialsBack() {
        Point top = at(0.75, 0.5);
        double regret = 0;
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            ToDoubleFunction<Point> noisy = point -> bowl(top).applyAsDouble(point) + 0.02 * random.nextGaussian();
            List<PastTask> past = new ArrayList<>();
            for (int week = 0; week < 6; week++) {
                PastTask.Builder task = PastTask.builder("week " + week, SQUARE);
                for (int row = 0; row < 8; row++) {
                    double spread = row < 4 ? 0.01 : 0.1;
                    Point point = at(0.35 - spread * random.nextDouble(), 0.5 + spread * random.nextGaussian());
                    task.add(point, noisy.applyAsDouble(point));
                }
                past.add(task.build());
            }
            try (Optimizer optimizer = given(past).seed(seed).build()) {
                regret -= run(optimizer, 4, noisy).stream()
                                .mapToDouble(bowl(top))
                                .max()
                                .orElseThrow()
                        / 4;
            }
        }

        // Where the past weeks stopped, it is 0.16.
        assertThat(regret).isLessThan(0.05);
    }

    /**
     * The first weeks searched a narrow peak, and the later ones only ever saw a broad, lower hill. With candidates, the past
     * rows are not among them.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOldOptimumFarAwayIsTriedBeforeTheNearOneIsPolishedForLong(boolean listed) {
        Point old = at(0.2, 0.8);
        Point hill = at(0.7, 0.3);
        ToDoubleFunction<Point> both =
                point -> Math.max(-Math.pow(distance(point, hill), 2), 0.3 - 40 * Math.pow(distance(point, old), 2));
        List<Point> grid = IntStream.range(0, 900)
                .mapToObj(i -> at(i % 30 / 29.0, Math.floorDiv(i, 30) / 29.0))
                .toList();
        Random random = new Random(1);
        List<PastTask> past = new ArrayList<>();
        for (int week = 0; week < 10; week++) {
            PastTask.Builder task = PastTask.builder("week " + week, SQUARE);
            Point end = week < 2 ? old : hill;
            double reach = week < 2 ? 0.08 : 0.5;
            for (int row = 0; row < 20; row++) {
                Point point = at(
                        end.real("x0") + reach * (random.nextDouble() - 0.5),
                        end.real("x1") + reach * (random.nextDouble() - 0.5));
                task.add(point, Math.pow(3, week % 3) * both.applyAsDouble(point) + week % 4);
            }
            past.add(task.build());
        }
        Space space = listed
                ? Space.builder()
                        .real("x0", 0, 1)
                        .real("x1", 0, 1)
                        .candidates(grid)
                        .build()
                : SQUARE;
        try (Optimizer optimizer =
                Optimizer.maximizing(space).history(History.of(past)).build()) {
            List<Point> trials = run(optimizer, 5, both);

            assertThat(trials).allMatch(point -> !listed || grid.contains(point));
            assertThat(trials).anyMatch(point -> distance(point, old) < 0.04);
            assertThat(distance(optimizer.best().point(), old)).isLessThan(0.05);
        }
    }

    /** Which of the peaks has a task's best random rows is chance, so those rows say nothing of its shift. */
    @Test
    void tasksWithSeveralEqualPeaksAreAlignedByTheirShapeAndNotByTheirBestRows() {
        IntFunction<ToDoubleFunction<Point>> ridges = t -> point -> {
            double x = point.real("x0") - 0.02 * Math.sin(2.4 * t);
            return Math.cos(15 * x) - 4 * Math.pow(point.real("x1") - 0.3 - 0.4 * x, 2);
        };
        List<PastTask> past = IntStream.range(0, 5)
                .mapToObj(t -> task("week " + t, 40, ridges.apply(t)))
                .toList();
        try (Optimizer optimizer = given(past).build()) {
            List.of(at(0.3, 0.2), at(0.5, 0.8), at(0.75, 0.5), at(0.4, 0.45), at(0.1, 0.6))
                    .forEach(point -> optimizer.tell(point, ridges.apply(7).applyAsDouble(point)));
            Point wall = at(0.94, 0.7);

            // A task that has not moved is 0.26 off there.
            assertThat(optimizer.predict(List.of(wall)).get(0).mean())
                    .isCloseTo(ridges.apply(7).applyAsDouble(wall), within(0.03));
        }
    }

    @Test
    void todaysTaskIsMatchedToItsOwnKindAndTrustSaysWhich() {
        List<Point> kinds = List.of(at(0.25, 0.3), at(0.7, 0.4), at(0.45, 0.75));
        try (Optimizer optimizer = given(weeks(9, t -> kinds.get(t % 3))).build()) {
            run(optimizer, 5, bowl(kinds.get(1)));

            assertThat(distance(optimizer.best().point(), kinds.get(1))).isLessThan(0.01);
            Map<String, Double> trust = optimizer.trust();
            assertThat(trust.get("week 4")).isGreaterThan(1.5 * trust.get("week 8"));
        }
    }

    @Test
    void runsThatDivergedSwayNeitherThePastNorToday() {
        Random random = new Random(1);
        List<PastTask> past = IntStream.range(0, 10)
                .mapToObj(t -> task(
                        "week " + t,
                        30,
                        point -> bowl(walk(t)).applyAsDouble(point) - (random.nextDouble() < 0.08 ? 1e4 : 0)))
                .toList();
        try (Optimizer optimizer = given(past).build()) {
            assertThat(distance(optimizer.best().point(), walk(9))).isLessThan(0.02);
            run(optimizer, 3, bowl(walk(10)));
            optimizer.tell(at(0.5, 0.5), -1e4);
            run(optimizer, 3, bowl(walk(10)));

            assertThat(distance(optimizer.best().point(), walk(10))).isLessThan(0.01);
        }
    }

    /** The rows crowd a narrow valley, and a few lie a thousand times further down. They are its walls, and no accident. */
    @Test
    void steepWallsAreModelledAndNotTakenForDivergedRuns() {
        ToDoubleFunction<Point> valley = point -> {
            double u = 4 * point.real("x0") - 2;
            return -100 * Math.pow(4 * point.real("x1") - 2 - u * u, 2) - Math.pow(1 - u, 2);
        };
        Random random = new Random(3);
        PastTask.Builder past = PastTask.builder("valley", SQUARE);
        for (int i = 0; i < 30; i++) {
            double u = 2 * random.nextDouble() - 0.6;
            Point point = i % 5 == 0
                    ? at(random.nextDouble(), random.nextDouble())
                    : at((u + 2) / 4, (u * u + 2) / 4 + 0.06 * random.nextGaussian());
            past.add(point, valley.applyAsDouble(point) + 0.5 * random.nextGaussian(), 0.25);
        }
        try (Optimizer optimizer = given(List.of(past.build())).build()) {
            Point wall = at(0.9, 0.4);

            assertThat(optimizer.predict(List.of(wall)).get(0).mean())
                    .isCloseTo(valley.applyAsDouble(wall), withinPercentage(20));
        }
    }

    @Test
    void oneSmoothTaskGivesAnSdBelowTheSpreadOfItsResults() {
        PastTask smooth =
                task("yield", 30, point -> 90 + 20 * bowl(at(0.7, 0.3)).applyAsDouble(point));
        try (Optimizer optimizer = given(List.of(smooth)).build()) {
            Recommendation best = optimizer.best();

            // The results' own sd is about 25.
            assertThat(best.sd()).isBetween(0.01, 10.0);
            assertThat(best.mean()).isCloseTo(90, within(2.0));
        }
    }

    /** A plane fits a Gaussian process of huge variance. The results' own sd is about 0.3. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG"})
    void oneLinearTaskIsExpectedToRepeatAboutAsItWas(Method method) {
        for (int week = 0; week < 4; week++) {
            try (Optimizer optimizer = given(List.of(task("week " + week, 15, point -> point.real("x0"))))
                    .method(method)
                    .build()) {
                assertThat(optimizer.predict(List.of(at(0.5, 0.5))).get(0).sd()).isBetween(0.005, 0.15);
            }
        }
    }

    @Test
    void aFixedNoiseFixesOnlyTheNoise() {
        try (Optimizer optimizer = given(Families.rescaled(6, 30, 1))
                .model(ModelOptions.FITTED.withNoise(1e-4))
                .build()) {
            run(optimizer, 5, point -> 3e4 * peaks(0).applyAsDouble(point) - 1e6);

            assertThat(distance(optimizer.best().point(), at(0.7, 0.3))).isLessThan(0.06);
        }
    }

    @Test
    void anyOtherFixedNumberSelectsTheJointModel() {
        List<Point> suggested = new ArrayList<>();
        for (Method method : List.of(Method.AUTO, Method.WSKG)) {
            try (Optimizer optimizer = given(Families.rescaled(6, 10, 1))
                    .method(method)
                    .model(ModelOptions.FITTED.withVariance(2))
                    .build()) {
                suggested.add(optimizer.ask().point());
            }
        }

        assertThat(suggested.get(0)).isEqualTo(suggested.get(1));
    }

    @Test
    void aSinglePastTaskThatLeadsOntoAPlateauIsFoundOut() {
        try (Optimizer optimizer = given(List.of(task("opposite", 60, point -> -peaks(0).applyAsDouble(point))))
                .build()) {
            assertThat(run(optimizer, 24, peaks(0))).anyMatch(point -> peaks(0).applyAsDouble(point) > 0.9);
        }
    }

    /** Expected improvement alone keeps measuring the past's optimum, 0.04 away, and never learns which way to go. */
    @Test
    void slightNoiseDoesNotPinTheSearchToThePastsOptimum() {
        Random noise = new Random(1);
        List<PastTask> past = IntStream.range(0, 6)
                .mapToObj(t -> task(
                        "week " + t,
                        40,
                        point -> peaks(0.02 * Math.sin(t)).applyAsDouble(point) + 0.02 * noise.nextGaussian()))
                .toList();
        try (Optimizer optimizer = given(past).build()) {
            run(optimizer, 12, point -> peaks(0.04).applyAsDouble(point) + 0.02 * noise.nextGaussian());

            assertThat(distance(optimizer.best().point(), at(0.74, 0.3))).isLessThan(0.015);
        }
    }

    /** The noise is about as large as the objective's whole range, and the luckiest result is 0.3 away on average. */
    @Test
    void aColdStartUnderHeavyNoiseFollowsTheTrendAndNotALuckyResult() {
        double regret = 0;
        for (int seed = 0; seed < 4; seed++) {
            Random noise = new Random(seed);
            Point top = at(0.3 + 0.1 * seed, 0.65);
            try (Optimizer optimizer = Optimizer.maximizing(SQUARE).seed(seed).build()) {
                run(optimizer, 24, point -> 0.1 * noise.nextGaussian() - Math.pow(distance(point, top), 2));
                regret += Math.pow(distance(optimizer.best().point(), top), 2) / 4;
            }
        }

        assertThat(regret).isLessThan(0.02);
    }

    /** The thirteenth result falls between two refits, so it is appended to a factor that took the twelfth as exact. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG", "EI", "RANDOM"})
    void exactResultsThatConflictBetweenRefitsAreAveragedWithDoubt(Method method) {
        Space line = Space.builder().real("x", 0, 1).build();
        Point twice = Point.of(Map.of("x", 0.4));
        try (Optimizer optimizer = Optimizer.maximizing(line).method(method).build()) {
            IntStream.range(0, 11).forEach(i -> optimizer.tell(Point.of(Map.of("x", i / 11.0)), i / 11.0, 0));
            optimizer.tell(twice, 0.4, 0);
            optimizer.predict(List.of(twice));
            optimizer.tell(twice, 1.4, 0);

            assertThat(optimizer.predict(List.of(twice)).get(0).mean()).isCloseTo(0.9, within(0.15));
            assertThat(optimizer.predict(List.of(twice)).get(0).sd()).isBetween(0.1, 1.0);
        }
    }
}
