package dev.preheat;

import static dev.preheat.internal.roles.Drive.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.acquisition.Pareto;
import dev.preheat.internal.roles.Drive;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits, several objectives, cost, fidelity and past failures, as a program uses them. No test may leave a matrix open. */
class OutcomesTest {
    private static final Space SQUARE = Fixtures.cube(2);
    private static final Outcomes LOSS = Outcomes.of("loss", Goal.MINIMIZE);
    private static final Outcomes TWO = Outcomes.of("near", Goal.MINIMIZE).and("far", Goal.MAXIMIZE);

    private final Engine engine = Engines.open("cpu");

    @AfterEach
    void nothingIsLeftOpen() {
        try (engine) {
            assertThat(engine.openCount()).isZero();
        }
    }

    private Optimizer.Builder builder(Space space, Outcomes outcomes) {
        return Optimizer.builder(space, outcomes).engine(engine);
    }

    private static Point at(double x0, double x1) {
        return Point.of(Map.of("x0", x0, "x1", x1));
    }

    /** With a load of at most 1, the least loss is 0.18 at (0.5, 0.5). */
    private static Map<String, Double> bowl(Point point) {
        return Map.of(
                "loss",
                square(point.real("x0") - 0.8) + square(point.real("x1") - 0.8),
                "load",
                point.real("x0") + point.real("x1"));
    }

    /** The front is x1 = 0.3, for x0 from 0.2 to 0.8. */
    private static Map<String, Double> pair(Point point) {
        double off = square(point.real("x1") - 0.3);
        return Map.of(
                "near", square(point.real("x0") - 0.2) + off, "far", -100 * (square(point.real("x0") - 0.8) + off));
    }

    private static List<Point> run(
            Optimizer optimizer, int batches, int size, Function<Point, Map<String, Double>> outcomes) {
        List<Point> tried = new ArrayList<>();
        for (int batch = 0; batch < batches; batch++) {
            for (Trial trial : optimizer.ask(size)) {
                optimizer.tell(trial, outcomes.apply(trial.point()));
                tried.add(trial.point());
            }
        }
        return tried;
    }

    private static PastTask task(String name, int rows, Function<Point, Map<String, Double>> outcomes) {
        Random random = new Random(name.hashCode());
        PastTask.Builder task = PastTask.builder(name, SQUARE);
        Stream.generate(() -> at(random.nextDouble(), random.nextDouble()))
                .limit(rows)
                .forEach(point -> task.add(point, outcomes.apply(point)));
        return task.build();
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG", "BLEND", "RGPE", "KG", "EI", "RANDOM"})
    void everyMethodKeepsALimitThatBinds(Method method) {
        History history = History.of(task("a", 25, OutcomesTest::bowl), task("b", 25, OutcomesTest::bowl));
        try (Optimizer optimizer = builder(SQUARE, LOSS.limit("load <= 1"))
                .method(method)
                .history(history)
                .build()) {
            run(optimizer, 8, 2, OutcomesTest::bowl);
            Assessment best = optimizer.front().get(0);
            assertThat(best.point()).isEqualTo(optimizer.best().point());
            assertThat(best.feasible()).isGreaterThan(0.94);
            assertThat(best.outcomes()).containsOnlyKeys("loss", "load");
            assertThat(bowl(best.point()).get("load"))
                    .isLessThan(1.001)
                    .isCloseTo(best.outcomes().get("load").mean(), within(0.1));
            assertThat(bowl(best.point()).get("loss")).isLessThan(0.26);
        }
    }

    @Test
    void trialsLookForASmallFeasibleRegionBetweenTwoBounds() {
        try (Optimizer optimizer =
                builder(SQUARE, LOSS.limit("load >= 0.2").limit("load <= 0.23")).build()) {
            assertThat(run(optimizer, 9, 1, OutcomesTest::bowl))
                    .anyMatch(point -> Math.abs(bowl(point).get("load") - 0.215) <= 0.015);
        }
    }

    @Test
    void saysWhenNothingIsLikelyFeasibleAndComesAsCloseAsItCan() {
        for (Outcomes outcomes : List.of(LOSS, LOSS.and("other", Goal.MAXIMIZE))) {
            try (Optimizer optimizer =
                    builder(SQUARE, outcomes.limit("load <= -1")).build()) {
                run(
                        optimizer,
                        10,
                        1,
                        point -> Map.of(
                                "loss",
                                bowl(point).get("loss"),
                                "load",
                                bowl(point).get("load"),
                                "other",
                                point.real("x0")));
                assertThat(optimizer.front()).singleElement().matches(best -> !best.isLikelyFeasible());
            }
        }
    }

    @Test
    void aLimitAppliesToTheAverageOverAnEnvironment() {
        Space space = Space.builder()
                .real("x0", 0, 1)
                .add(Parameter.real("x1", 0, 1).role(Role.ENVIRONMENT))
                .build();
        try (Optimizer optimizer = builder(space, LOSS.limit("load <= 1")).build()) {
            run(optimizer, 7, 2, OutcomesTest::bowl);
            assertThat(optimizer.best().point().real("x0")).isBetween(0.45, 0.501);
        }
    }

    @Test
    void aLimitHoldsInEachContext() {
        Space space = Space.builder()
                .real("x0", 0, 1)
                .add(Parameter.real("x1", 0, 1).role(Role.CONTEXT))
                .build();
        try (Optimizer optimizer = builder(space, LOSS.limit("load <= 1")).build()) {
            run(optimizer, 5, 4, OutcomesTest::bowl);
            assertThat(optimizer
                            .policy()
                            .best(Point.of(Map.of("x1", 0.1)))
                            .point()
                            .real("x0"))
                    .isCloseTo(0.8, within(0.05));
            Assessment tight = optimizer.front(Point.of(Map.of("x1", 0.7))).get(0);
            assertThat(tight.point().real("x0")).isBetween(0.26, 0.301);
            assertThat(tight.feasible()).isGreaterThan(0.94);
        }
    }

    @Test
    void noisyBatchesSpreadAlongTheFrontAndARestartGoesOnTheSame() {
        Random noise = new Random(1);
        try (Optimizer optimizer = builder(SQUARE, TWO).build();
                Optimizer restarted = builder(SQUARE, TWO).build()) {
            run(optimizer, 8, 3, point -> {
                Map<String, Double> values = Map.of(
                        "near",
                        pair(point).get("near") + 0.005 * noise.nextGaussian(),
                        "far",
                        pair(point).get("far") + 0.5 * noise.nextGaussian());
                restarted.tell(point, values);
                return values;
            });
            List<Assessment> front = optimizer.front();
            assertThat(front)
                    .hasSizeGreaterThan(7)
                    .allMatch(each -> Math.abs(each.point().real("x1") - 0.3) < 0.15);
            // Each end is within a sixteenth of its objective's range along the front, which is about four times the
            // noise.
            assertThat(front.get(0).point().real("x0")).isLessThan(0.35);
            assertThat(front.get(front.size() - 1).point().real("x0")).isGreaterThan(0.65);
            assertThat(Drive.points(optimizer.ask(2)))
                    .containsExactly(restarted.ask().point(), restarted.ask().point());
            assertThatIllegalStateException().isThrownBy(optimizer::best).withMessageContaining("front");
        }
    }

    @Test
    void aLimitOnAnObjectiveMovesTheSearchAndAHistoryStartsItOnTheFront() {
        History history = History.of(task("a", 30, OutcomesTest::pair), task("b", 30, OutcomesTest::pair));
        try (Optimizer optimizer =
                builder(SQUARE, TWO.limit("near <= 0.04")).history(history).build()) {
            assertThat(run(optimizer, 4, 1, OutcomesTest::pair))
                    .allMatch(point -> pair(point).get("near") < 0.06);
            assertThat(optimizer.front())
                    .allMatch(each -> each.outcomes().get("near").mean() < 0.045);
        }
    }

    @Test
    void fourObjectivesGiveAFrontThatNoneOfItsPointsDominates() {
        Outcomes four = TWO.and("loss", Goal.MINIMIZE).and("load", Goal.MINIMIZE);
        try (Optimizer optimizer = builder(SQUARE, four).build()) {
            run(optimizer, 5, 2, point -> {
                Map<String, Double> all = new HashMap<>(pair(point));
                all.putAll(bowl(point));
                return all;
            });
            List<double[]> vectors = optimizer.front().stream()
                    .map(each -> four.names().stream()
                            .mapToDouble(name -> four.objectives().get(name).sign()
                                    * each.outcomes().get(name).mean())
                            .toArray())
                    .toList();
            assertThat(Pareto.front(vectors)).hasSameSizeAs(vectors).hasSizeGreaterThan(4);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> four.and("fifth", Goal.MAXIMIZE))
                .withMessageContaining("more than 4");
    }

    @Test
    void whereTheObjectiveIsIndifferentTrialsAreCheap() {
        Function<Point, Map<String, Double>> outcomes =
                point -> Map.of("loss", square(point.real("x0") - 0.4), "seconds", Math.pow(1000, point.real("x1")));
        try (Optimizer optimizer = builder(SQUARE, LOSS.cost("seconds"))
                .history(History.of(task("a", 30, outcomes)))
                .build()) {
            assertThat(run(optimizer, 3, 1, outcomes)).allMatch(point -> point.real("x1") < 0.3);
            assertThat(optimizer
                            .predict("seconds", List.of(at(0.5, 0.5)))
                            .get(0)
                            .mean())
                    .isCloseTo(31.6, within(4.0));
        }
    }

    @Test
    void failuresInTheHistoryKeepTrialsAwayFromTheStart() {
        Random random = new Random(1);
        PastTask.Builder task = PastTask.builder("past", SQUARE);
        for (int i = 0; i < 80; i++) {
            Point point = at(random.nextDouble(), random.nextDouble());
            if (point.real("x0") > 0.6) {
                task.fail(point);
            } else {
                task.add(point, bowl(point).get("loss"));
            }
        }
        try (Optimizer optimizer = Optimizer.minimizing(SQUARE)
                .history(History.of(task.build()))
                .engine(engine)
                .build()) {
            assertThat(optimizer.best().point().real("x0")).isBetween(0.5, 0.65);
            assertThat(optimizer.ask().point().real("x0")).isLessThan(0.65);
        }
    }

    @Test
    void aRefusedResultLosesNothingAndResultsCarryTheirNames() {
        try (Optimizer optimizer = builder(SQUARE, LOSS.limit("load <= 1")).build()) {
            Trial trial = optimizer.ask();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> optimizer.tell(trial, 1.0))
                    .withMessageContaining("lacks [load]");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> optimizer.tell(trial, Map.of("loss", 1.0, "load", Double.NaN)))
                    .withMessageContaining("\"load\": the value is NaN");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> optimizer.tell(at(0, 0), Map.of("los", 1.0)))
                    .withMessageContaining("expected some of [loss, load]");
            optimizer.tell(trial, Map.of("loss", 1.0, "load", 2.0), Map.of("load", 0.5));
            optimizer.tell(at(0, 0), Map.of("load", 0.0));
            optimizer.fail(optimizer.track(at(1, 1)));

            PastTask results = optimizer.results("today");
            assertThat(results.size()).isEqualTo(1);
            assertThat(results.outcome("load").size()).isEqualTo(2);
            assertThat(results.outcome("load").variance(0)).hasValue(0.5);
            assertThat(results.failures()).containsExactly(at(1, 1));
        }
    }

    @Test
    void aTaskMayLackAnOutcomeButNotAllOfThem() {
        History partial = History.of(
                task("loss only", 20, point -> Map.of("loss", bowl(point).get("loss"))),
                task("load only", 20, point -> Map.of("load", bowl(point).get("load"))));
        try (Optimizer optimizer =
                builder(SQUARE, LOSS.limit("load <= 1")).history(partial).build()) {
            assertThat(optimizer.trust()).containsOnlyKeys("loss only");
            assertThat(optimizer.predict("load", List.of(at(0.3, 0.4))).get(0).mean())
                    .isCloseTo(0.7, within(0.05));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder(SQUARE, TWO).history(partial).build())
                .withMessageContaining("\"loss only\" has the outcomes [loss]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LOSS.limit("load <= 1").limit("load >= 2"))
                .withMessageContaining("no range");
    }

    /** With no drift a short run tells as much as a long one. With drift, the long runs' optimum is another. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2})
    void lowFidelitiesAreUsedWhereTheyTellAndTheAnswerIsForTheHighest(double drift) {
        Space space = Space.builder()
                .real("x", 0, 1)
                .add(Parameter.integer("epochs", 1, 50).fidelity())
                .build();
        Random noise = new Random(1);
        try (Optimizer optimizer = builder(space, LOSS).build()) {
            List<Point> tried = run(
                    optimizer,
                    24,
                    1,
                    point -> Map.of(
                            "loss",
                            square(point.real("x") - 0.5 - drift * point.real("epochs") / 50)
                                    + 0.003 * noise.nextGaussian()));
            assertThat(optimizer.best().point().integer("epochs")).isEqualTo(50);
            assertThat(optimizer.best().point().real("x")).isCloseTo(0.5 + drift, within(0.05));
            if (drift == 0) {
                assertThat(tried.stream()
                                .mapToDouble(point -> point.real("epochs"))
                                .average()
                                .orElseThrow())
                        .isLessThan(25);
            }
        }
    }

    @Test
    void aLimitOnWhatWasNeverMeasuredIsNotTakenToHold() {
        try (Optimizer optimizer = builder(SQUARE, LOSS.limit("load <= 20")).build()) {
            optimizer.tell(at(0.5, 0.5), 1.0);
            assertThat(optimizer.front().get(0).feasible()).isZero();
            assertThat(optimizer.front().get(0).outcomes()).containsOnlyKeys("loss");
        }
        try (Optimizer optimizer = builder(SQUARE, TWO).build()) {
            optimizer.tell(at(0.5, 0.5), 1.0);
            assertThatIllegalStateException()
                    .isThrownBy(optimizer::front)
                    .withMessageContaining("no result yet for \"far\"");
        }
    }

    @Test
    void anArchiveCarriesNamedOutcomes() {
        List<PastTask> tasks = List.of(task("a", 20, OutcomesTest::bowl), task("b", 20, OutcomesTest::bowl));
        Archive archive = new Archive() {
            @Override
            public <T extends Serializable> T reduce(Pass<T> pass) {
                return pass.over(tasks.iterator(), () -> engine);
            }
        };
        try (Optimizer optimizer = builder(SQUARE, LOSS.limit("load <= 1"))
                .history(History.of(List.of(), archive))
                .build()) {
            assertThat(optimizer.predict("load", List.of(at(0.3, 0.4))).get(0).mean())
                    .isCloseTo(0.7, within(0.05));
            assertThat(optimizer.predict(List.of(at(0.3, 0.4))).get(0).mean()).isCloseTo(0.41, within(0.05));
        }
    }
}
