package dev.preheat.internal.planner;

import static dev.preheat.internal.roles.Drive.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.Space;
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

class LeviTest {
    private static final Parameter LOAD = Parameter.real("load", 0, 10).role(Role.CONTEXT);
    private static final Space SPACE = space(LOAD).build();
    private static final ModelOptions ROUGH =
            ModelOptions.FITTED.withVariance(100).withLengthscales(1, 1).withNoise(1);

    private static Space.Builder space(Parameter load) {
        return Space.builder().real("x", 0, 10).add(load);
    }

    /** The best x is 2 + load / 2. */
    private static double cost(Point point) {
        return square(point.real("x") - 2 - point.real("load") / 2) + point.real("load");
    }

    private static Point load(Object value) {
        return Point.of(Map.of("load", value));
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void learnsAPolicyThatOutlivesItsEngine(String name) {
        Policy policy;
        try (Engine engine = Engines.open(name)) {
            try (Optimizer optimizer =
                    Optimizer.minimizing(SPACE).engine(engine).build()) {
                Drive.batches(optimizer, 6, 4, LeviTest::cost);
                assertThat(optimizer.method()).isEqualTo(Method.LEVI);
                assertThat(optimizer.engineName()).isEqualTo(name);
                policy = optimizer.policy();
            }
            assertThat(engine.openCount()).isZero();
        }
        for (double load : new double[] {0, 3, 9}) {
            Recommendation best = policy.best(load(load));
            assertThat(best.point().asMap()).containsOnlyKeys("x");
            assertThat(best.point().real("x")).isCloseTo(2 + load / 2, within(0.2));
            assertThat(best.mean()).isCloseTo(load, within(0.2));
        }
    }

    @ParameterizedTest
    @MethodSource(TestEngines.SOURCE)
    void warmPolicyIsGoodAtOnceAndAgreesWithPredictions(String name) {
        History history = History.of(Drive.random(SPACE, 40, point -> cost(point) + 0.1 * point.real("x")));
        try (Optimizer optimizer = Optimizer.minimizing(SPACE)
                .history(history)
                .model(ModelOptions.FITTED.withNoise(0.01))
                .engine(name)
                .build()) {
            Drive.batches(optimizer, 1, 3, LeviTest::cost);
            Recommendation best = optimizer.policy().best(load(4));
            Prediction there =
                    optimizer.predict(List.of(best.point().with("load", 4))).get(0);
            assertThat(best.point().real("x")).isCloseTo(4, within(0.2));
            // The two sum in different orders. Noise keeps the matrix well enough conditioned to compare them.
            assertThat(best.mean()).isCloseTo(there.mean(), within(1e-6));
            assertThat(best.sd()).isCloseTo(there.sd(), within(1e-4 * there.sd()));
        }
    }

    @Test
    void batchSpreadsOverContextsAndEqualsAskingOneByOne() {
        try (Optimizer together = Optimizer.minimizing(SPACE).model(ROUGH).build();
                Optimizer apart = Optimizer.minimizing(SPACE).model(ROUGH).build()) {
            Drive.tell(together, Drive.random(SPACE, 15, LeviTest::cost));
            Drive.tell(apart, together.results("together"));
            List<Point> batch = Drive.points(together.ask(18));
            assertThat(batch)
                    .allSatisfy(point -> assertThat(apart.ask().point()).isEqualTo(point));
            double[] loads = batch.stream()
                    .limit(4)
                    .mapToDouble(point -> point.real("load"))
                    .sorted()
                    .toArray();
            for (int i = 1; i < loads.length; i++) {
                assertThat(loads[i] - loads[i - 1]).isGreaterThan(0.7);
            }
        }
    }

    @Test
    void trialsFollowTheDensityOfContexts() {
        Space space = space(LOAD.distribution(new Distribution.Normal(7, 0.5))).build();
        try (Optimizer optimizer = Optimizer.minimizing(space).model(ROUGH).build()) {
            List<Point> tried = Drive.batches(optimizer, 15, 1, LeviTest::cost).subList(3, 15);
            assertThat(tried.stream()
                            .mapToDouble(point -> Math.abs(point.real("load") - 7))
                            .average()
                            .orElseThrow())
                    .isLessThan(0.4); // What plain draws from the distribution would give.
        }
    }

    @Test
    void batchMayOutnumberFiniteContexts() {
        Space space = space(Parameter.choice("load", List.of(0, 8)).role(Role.CONTEXT))
                .build();
        try (Optimizer optimizer = Optimizer.minimizing(space).build()) {
            List<Point> tried = Drive.batches(optimizer, 4, 5, LeviTest::cost);
            assertThat(tried).hasSize(20).doesNotHaveDuplicates();
            assertThat(optimizer.policy().best(load(0)).point().real("x")).isCloseTo(2, within(0.2));
            assertThat(optimizer.policy().best(load(8)).point().real("x")).isCloseTo(6, within(0.2));
        }
    }

    @Test
    void constraintsMayDependOnTheContext() {
        Space space = space(LOAD)
                .integer("spare", 0, 10)
                .constraint("x + spare == 10")
                .constraint("x + load <= 9.5")
                .build();
        try (Optimizer optimizer = Optimizer.minimizing(space).build()) {
            assertThat(Drive.batches(optimizer, 6, 4, LeviTest::cost)).allMatch(space::contains);
            Policy policy = optimizer.policy();
            assertThat(policy.best(load(2)).point().integer("spare")).isEqualTo(7);
            assertThat(policy.best(load(8)).point().integer("spare")).isEqualTo(9);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> policy.best(load(10)))
                    .withMessageContaining("no setting satisfies");
        }
    }

    @Test
    void contextThatLeavesOneSettingGetsIt() {
        // In features, 7 of 25 comes back as a hair above 7.
        Space space = space(Parameter.integer("load", 0, 25).role(Role.CONTEXT))
                .constraint("x + load <= 7")
                .build();
        History history = History.of(Drive.random(space, 5, LeviTest::cost));
        try (Optimizer optimizer = Optimizer.minimizing(space).history(history).build()) {
            assertThat(optimizer.policy().best(load(7)).point().real("x")).isZero();
        }
    }

    @Test
    void usesUpCandidatesAndFiniteSpaces() {
        List<Point> grid = new ArrayList<>();
        for (long x = 1; x <= 4; x++) {
            for (long load = 0; load <= 2; load++) {
                grid.add(Point.of(Map.of("x", x, "load", load)));
            }
        }
        Parameter context = Parameter.integer("load", 0, 2).role(Role.CONTEXT);
        for (Space space : List.of(
                Space.builder().integer("x", 1, 4).add(context).build(),
                Space.builder().integer("x", 0, 9).add(context).candidates(grid).build())) {
            try (Optimizer optimizer = Optimizer.minimizing(space).build()) {
                assertThat(Drive.batches(optimizer, 4, 4, LeviTest::cost)).containsExactlyInAnyOrderElementsOf(grid);
                assertThat(optimizer.policy().best(load(2)).point().integer("x"))
                        .isEqualTo(3);
            }
        }
    }

    @Test
    void policyKeepsAwayFromFailures() {
        try (Optimizer optimizer = Optimizer.minimizing(SPACE).build()) {
            Drive.batches(optimizer, 10, 4, point -> point.real("x") > 4 ? Double.NaN : cost(point));
            assertThat(optimizer.policy().best(load(10)).point().real("x")).isBetween(2.0, 5.0);
        }
    }

    @Test
    void saysWhatIsWrongWithAContext() {
        try (Optimizer optimizer = Optimizer.minimizing(SPACE).build()) {
            Drive.batches(optimizer, 1, 1, LeviTest::cost);
            assertThatIllegalStateException().isThrownBy(optimizer::best).withMessageContaining("a value for \"load\"");
            Policy policy = optimizer.policy();
            Map.of(
                            Point.of(Map.of()), "\"load\" has no value",
                            load(1).with("x", 1), "\"x\" is not a context parameter",
                            load("high"), "expected a number",
                            load(11), "\"load\" is 11; expected 0 to 10")
                    .forEach((context, message) -> assertThatIllegalArgumentException()
                            .isThrownBy(() -> policy.best(context))
                            .withMessageContaining(message));
        }
    }
}
