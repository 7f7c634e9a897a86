package dev.preheat;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every method suggests and recommends only what is on the grids and feasible, checked here in exact decimals. */
class GridSuggestionsTest {
    private static final List<Long> BATCHES = List.of(16L, 32L, 64L, 128L);
    private static final List<String> SIZES = List.of("small", "medium", "large");

    @ParameterizedTest
    @EnumSource(Method.class)
    void suggestionsLieOnTheirGridsAndSatisfyTheConstraints(Method method) {
        for (int seed = 0; seed < 2; seed++) {
            Case problem = new Case(method, new Random(100L * method.name().hashCode() + seed), seed == 1);
            try (Optimizer optimizer = Optimizer.minimizing(problem.space)
                    .history(History.of(problem.past("a"), problem.past("b")))
                    .method(method)
                    .seed(seed)
                    .build()) {
                for (int round = 0; round < 3; round++) {
                    List<Trial> trials = optimizer.ask(2);
                    assertThat(trials).hasSize(2);
                    for (Trial trial : trials) {
                        problem.checkSetting(trial.point());
                        assertThat(trial.point().real("load")).isIn(0.0, 0.25, 0.5, 0.75, 1.0);
                        assertThat(trial.point().choice("size")).isIn(SIZES);
                        assertThat(trial.point().real("site")).isEqualTo(3);
                        optimizer.tell(trial, Case.loss(trial.point()));
                    }
                }
                Point context = Point.of(Map.of("load", 0.5, "size", "small", "site", 3));
                problem.checkSetting(
                        method == Method.LEVI
                                ? optimizer.policy().best(context).point()
                                : optimizer.best().point());
            }
        }
    }

    private static final class Case {
        final Random random;
        final BigDecimal step;
        final int[] weights;
        final int total;
        final boolean equality;
        final Space space;

        Case(Method method, Random random, boolean equality) {
            this.random = random;
            this.equality = equality;
            step = new BigDecimal(List.of("0.1", "0.05", "0.07").get(random.nextInt(3)));
            weights = random.ints(3, 2, 30).toArray();
            total = 23 * weights[0] + 40 * weights[1] + 17 * weights[2];
            Role role = method == Method.SBO ? Role.ENVIRONMENT : method == Method.LEVI ? Role.CONTEXT : Role.DECISION;
            space = Space.builder()
                    .add(Parameter.real("dropout", 0.1, 0.8).step(step.doubleValue()))
                    .add(Parameter.ordinal("batch", BATCHES).log())
                    .add(Parameter.integer("a", 3, 60).step(4))
                    .integer("b", 0, 90)
                    .integer("c", 0, 90)
                    .real("held", 0.01, 0.01)
                    .add(Parameter.real("rate", 0, 1).when("batch", 16, 32))
                    .add(Parameter.real("load", 0, 1).step(0.25).role(role))
                    .add(Parameter.ordinal("size", SIZES).role(role))
                    .add(Parameter.integer("site", 3, 3).role(role))
                    .constraint("100 dropout + batch + 100 held <= 95")
                    .constraint("%d a + %d b + %d c %s %d"
                            .formatted(weights[0], weights[1], weights[2], equality ? "==" : "<=", total))
                    .build();
        }

        static double loss(Point point) {
            return Math.pow(point.real("dropout") - 0.7, 2)
                    - (point.real("b") + point.real("c") + point.real("batch")) / 100
                    + point.real("held") * point.real("load");
        }

        /** Rows off the grids, with other values of the fixed parameter. */
        PastTask past(String name) {
            PastTask.Builder task = PastTask.builder(name, space);
            for (int i = 0; i < 12; i++) {
                Point point = Point.of(Map.of("rate", 0.5, "size", SIZES.get(i % 3), "site", 3))
                        .with("dropout", random.nextDouble())
                        .with("batch", 10 + random.nextInt(120))
                        .with("a", random.nextInt(60))
                        .with("b", random.nextInt(90))
                        .with("c", random.nextInt(90))
                        .with("held", random.nextDouble())
                        .with("load", random.nextDouble());
                task.add(point, loss(point));
            }
            return task.build();
        }

        void checkSetting(Point point) {
            BigDecimal dropout = new BigDecimal(point.choice("dropout"));
            assertThat(dropout.subtract(new BigDecimal("0.1")).remainder(step)).isZero();
            assertThat(point.real("dropout")).isBetween(0.1, 0.8);
            assertThat(point.asMap().get("batch")).isIn(BATCHES);
            assertThat(point.integer("a") % 4).isEqualTo(3);
            assertThat(point.real("held")).isEqualTo(0.01);
            assertThat(point.has("rate")).isEqualTo(point.integer("batch") <= 32);
            assertThat(dropout.movePointRight(2).intValueExact() + point.integer("batch") + 1)
                    .isLessThanOrEqualTo(95);
            int sum =
                    weights[0] * point.integer("a") + weights[1] * point.integer("b") + weights[2] * point.integer("c");
            assertThat(sum).isBetween(equality ? total : 0, total);
        }
    }
}
