package dev.preheat.internal.planner;

import static dev.preheat.internal.roles.Drive.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.roles.Drive;
import dev.preheat.internal.roles.TestEngines;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SboTest {
    private static final Parameter W = Parameter.environment("w", new Distribution.Normal(1, 0.5));
    private static final Space SPACE = Space.builder().real("x", -2, 3).add(W).build();

    /** Its expectation, (x − 1)² + 1.25, is not its value at the mean of w. */
    private static double cost(Point point) {
        return square(point.real("x") - point.real("w")) + point.real("w");
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void findsTheBestSettingAndItsExpectation(String name) {
        try (Engine engine = Engines.open(name)) {
            try (Optimizer optimizer =
                    Optimizer.minimizing(SPACE).engine(engine).build()) {
                Drive.batches(optimizer, 16, 1, SboTest::cost);
                Recommendation best = optimizer.best();
                assertThat(optimizer.method()).isEqualTo(Method.SBO);
                assertThat(optimizer.engineName()).isEqualTo(name);
                assertThat(best.point().asMap()).containsOnlyKeys("x");
                assertThat(best.point().real("x")).isCloseTo(1, within(0.1));
                assertThat(best.mean()).isCloseTo(1.25, within(0.1)).isCloseTo(1.25, within(4 * best.sd()));
                assertThat(best.sd()).isBetween(1e-6, 0.2);
            }
            assertThat(engine.openCount()).isZero();
        }
    }

    @Test
    void pastTaskGivesAGoodAnswerAfterTwoTrials() {
        History history = History.of(Drive.random(SPACE, 40, point -> cost(point) + 0.1 * point.real("x")));
        try (Optimizer optimizer = Optimizer.minimizing(SPACE).history(history).build()) {
            Drive.batches(optimizer, 2, 1, SboTest::cost);
            assertThat(optimizer.best().point().real("x")).isCloseTo(1, within(0.15));
        }
    }

    @Test
    void keepsToIntegersEqualitiesAndLogScalesUnderSeveralInputs() {
        Space space = Space.builder()
                .add(Parameter.environment("demand", new Distribution.Poisson(6)))
                .integer("a", 0, 20)
                .integer("b", 0, 20)
                .add(Parameter.choice("day", List.of("dry", "wet")).role(Role.ENVIRONMENT))
                .add(Parameter.real("rate", 0.01, 100).log())
                .constraint("a + b == 20")
                .build();
        try (Optimizer optimizer = Optimizer.minimizing(space).build()) {
            List<Point> tried = Drive.batches(optimizer, 12, 3, point -> {
                double wanted = point.real("demand") + (point.choice("day").equals("wet") ? 4 : 0);
                return square(point.real("a") - wanted) / 10 + square(Math.log10(point.real("rate")));
            });
            assertThat(tried).allMatch(space::contains).doesNotHaveDuplicates();
            Point best = optimizer.best().point();
            assertThat(best.integer("a")).isBetween(7, 9).isEqualTo(20 - best.integer("b"));
            assertThat(best.real("rate")).isBetween(0.4, 2.5);
        }
    }

    @Test
    void usesUpCandidatesAndRecommendsOneOfTheirSettings() {
        List<Point> grid = new ArrayList<>();
        for (double x : new double[] {-1, 0.7, 2.5}) {
            for (double w : new double[] {0, 1, 2}) {
                grid.add(Point.of(Map.of("x", x, "w", w)));
            }
        }
        Space space = Space.builder().real("x", -2, 3).add(W).candidates(grid).build();
        try (Optimizer optimizer = Optimizer.minimizing(space).build()) {
            assertThat(Drive.batches(optimizer, 6, 2, SboTest::cost)).containsExactlyInAnyOrderElementsOf(grid);
            assertThat(optimizer.best().point().real("x")).isEqualTo(0.7);
        }
    }

    @Test
    void recommendsNoSettingWhereTrialsFail() {
        try (Optimizer optimizer = Optimizer.minimizing(SPACE).build()) {
            Drive.batches(optimizer, 20, 1, point -> point.real("x") > 0 ? Double.NaN : cost(point));
            assertThat(optimizer.best().point().real("x")).isBetween(-1.0, 0.4);
        }
    }

    @Test
    void keepsOutOfEnvironmentsWhereResultsAreAllNoise() {
        ModelOptions model = ModelOptions.FITTED.withVariance(25).withLengthscales(2, 2);
        try (Optimizer optimizer = Optimizer.minimizing(SPACE).model(model).build()) {
            int wasted = 0;
            for (int i = 0; i < 20; i++) {
                Trial trial = optimizer.ask();
                boolean noisy = Math.abs(trial.point().real("w") - 1) < 0.3;
                optimizer.tell(trial, cost(trial.point()), noisy ? 1e6 : 0.1);
                wasted += noisy ? 1 : 0;
            }
            assertThat(wasted).isLessThan(10);
            assertThat(optimizer.best().point().real("x")).isCloseTo(1, within(0.3));
        }
    }

    @Test
    void restartedOptimizerSuggestsTheSameBatch() {
        try (Optimizer first = Optimizer.minimizing(SPACE).build();
                Optimizer second = Optimizer.minimizing(SPACE).build()) {
            Drive.batches(first, 3, 2, SboTest::cost);
            first.best();
            Drive.tell(second, first.results("first"));
            assertThat(Drive.points(first.ask(2)))
                    .containsExactly(second.ask().point(), second.ask().point());
        }
    }
}
