package dev.preheat.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.internal.Streams;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeasibilityTest {
    /** Systems of each kind. Raise it with -Dsystems=N for a longer search. */
    private static final int SYSTEMS = Integer.getInteger("systems", 100);

    private static final String NO_POINT = "no point within the bounds";

    private static List<Point> sample(Space space, int count) {
        Domain domain = new Domain(space);
        return new Sampler(domain, Streams.of(1, "test", 0))
                .next(count).stream().map(domain::decode).toList();
    }

    /** Σ weights · x (== or <=) total, kept in exact decimals as the oracle. */
    private record Linear(List<BigDecimal> weights, boolean equality, BigDecimal total) {
        static Linear through(List<BigDecimal> x, Random random, int largest, int places, boolean equality) {
            List<BigDecimal> weights = x.stream()
                    .map(unused -> BigDecimal.valueOf(
                            (1L + random.nextInt(largest)) * (random.nextInt(4) == 0 ? -1 : 1), places))
                    .toList();
            return new Linear(weights, equality, sum(weights, x));
        }

        static BigDecimal sum(List<BigDecimal> weights, List<BigDecimal> x) {
            return IntStream.range(0, x.size())
                    .mapToObj(i -> weights.get(i).multiply(x.get(i)))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
        }

        boolean holds(List<BigDecimal> x) {
            int side = sum(weights, x).compareTo(total);
            return equality ? side == 0 : side <= 0;
        }

        boolean holds(Point point) {
            return holds(IntStream.range(0, weights.size())
                    .mapToObj(i -> new BigDecimal(point.has("x" + i) ? point.choice("x" + i) : "0"))
                    .toList());
        }

        @Override
        public String toString() {
            return IntStream.range(0, weights.size())
                            .mapToObj(i -> weights.get(i).toPlainString() + " x" + i)
                            .collect(Collectors.joining(" + "))
                    + (equality ? " == " : " <= ")
                    + total.toPlainString();
        }
    }

    private static void assertSolved(Space.Builder builder, List<Linear> system) {
        system.forEach(linear -> builder.constraint(linear.toString()));
        Space space = builder.build();
        List<Point> points = new ArrayList<>(sample(space, 2));
        // Rounding finds most, so the solver is also asked directly.
        Domain domain = new Domain(space);
        double[] solved = domain.feasibility
                .search(domain.encoding().row(new double[domain.dimension()]))
                .row();
        assertThat(solved).as("%s", space).isNotNull();
        points.add(domain.layout.point(solved));
        assertThat(points)
                .as("%s", space)
                .allMatch(point -> space.contains(point) && system.stream().allMatch(linear -> linear.holds(point)));
    }

    @Test
    void allTenSolutionsOfAKnapsackEqualityAreSuggestedAndNoMore() {
        Space space = Space.builder()
                .integer("a", 0, 100)
                .integer("b", 0, 100)
                .integer("c", 0, 100)
                .constraint("120 a + 350 b + 999 c == 50000")
                .build();
        try (Optimizer optimizer =
                Optimizer.maximizing(space).method(Method.RANDOM).build()) {
            assertThat(optimizer.ask(20).stream().map(Trial::point))
                    .hasSize(10)
                    .doesNotHaveDuplicates()
                    .allMatch(p -> 120 * p.integer("a") + 350 * p.integer("b") + 999 * p.integer("c") == 50000);
        }
    }

    @Test
    void aFeasibleIntegerSystemIsNeverCalledInfeasible() {
        for (int seed = 0; seed < SYSTEMS; seed++) {
            Random random = new Random(Streams.of(seed, "system", 0).nextLong());
            int count = 2 + random.nextInt(9);
            int range = List.of(5, 20, 100, 1000, 100_000).get(random.nextInt(5));
            Space.Builder builder = Space.builder();
            List<BigDecimal> planted = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                int low = random.nextBoolean() ? 0 : random.nextInt(range) - range / 2;
                builder.integer("x" + i, low, low + range);
                planted.add(BigDecimal.valueOf(low + (random.nextInt(5) == 0 ? 0 : random.nextInt(range + 1))));
            }
            int largest = List.of(3, 50, 1000).get(random.nextInt(3));
            int equalities = random.nextInt(4);
            assertSolved(
                    builder,
                    IntStream.range(0, equalities + 1 + random.nextInt(3))
                            .mapToObj(c -> Linear.through(planted, random, largest, 0, c < equalities))
                            .toList());
        }
    }

    @Test
    void norIsOneOfStepsOrdinalsAndConditions() {
        for (int seed = 0; seed < SYSTEMS; seed++) {
            Random random = new Random(Streams.of(seed, "system", 1).nextLong());
            Space.Builder builder = Space.builder().real("free", 0, 1).integer("mode", 0, 9);
            int mode = random.nextInt(10);
            List<BigDecimal> planted = new ArrayList<>();
            for (int i = 0, count = 2 + random.nextInt(5); i < count; i++) {
                int kind = random.nextInt(3);
                int index = random.nextInt(kind == 0 ? 5 : 41);
                Parameter parameter = kind == 0
                        ? Parameter.ordinal("x" + i, List.of(8, 16, 32, 64, 128))
                        : kind == 1
                                ? Parameter.real("x" + i, 0.1, 2.1).step(0.05)
                                : Parameter.integer("x" + i, 1, 121).step(3);
                BigDecimal value = kind == 0
                        ? BigDecimal.valueOf(8L << index)
                        : kind == 1 ? BigDecimal.valueOf(10 + 5L * index, 2) : BigDecimal.valueOf(1 + 3L * index);
                int needs = random.nextInt(4) == 0 ? (mode + random.nextInt(2)) % 10 : -1;
                builder.add(needs < 0 ? parameter : parameter.when("mode", needs));
                planted.add(needs < 0 || needs == mode ? value : BigDecimal.ZERO);
            }
            int equalities = random.nextInt(3);
            assertSolved(
                    builder,
                    IntStream.range(0, equalities + 1)
                            .mapToObj(c -> Linear.through(planted, random, 99, random.nextInt(3), c < equalities))
                            .toList());
        }
    }

    @Test
    void theVerdictAgreesWithTryingEveryPoint() {
        int feasible = 0;
        for (int seed = 0; seed < SYSTEMS; seed++) {
            Random random = new Random(Streams.of(seed, "system", 2).nextLong());
            // The real keeps the space from being listed, so that the solver has to decide.
            Space.Builder builder = Space.builder().real("free", 0, 1);
            IntStream.range(0, 3).forEach(i -> builder.integer("x" + i, 0, 9));
            List<Linear> system = new ArrayList<>();
            for (int c = 0; c < 3; c++) {
                List<BigDecimal> between = random.ints(3, 0, 90)
                        .mapToObj(i -> BigDecimal.valueOf(i, 1))
                        .toList();
                Linear linear = Linear.through(between, random, 40, 0, c == 0 && random.nextInt(4) > 0);
                system.add(new Linear(linear.weights, linear.equality, new BigDecimal(linear.total.toBigInteger())));
            }
            boolean any = IntStream.range(0, 1000)
                    .mapToObj(i -> IntStream.of(i / 100, i / 10 % 10, i % 10)
                            .mapToObj(BigDecimal::valueOf)
                            .toList())
                    .anyMatch(x -> system.stream().allMatch(linear -> linear.holds(x)));
            if (any) {
                feasible++;
                assertSolved(builder, system);
            } else {
                assertThatThrownBy(() -> assertSolved(builder, system), "%s", system)
                        .hasMessageContaining(NO_POINT);
            }
        }
        assertThat(feasible).isBetween(SYSTEMS / 10, SYSTEMS * 9 / 10);
    }

    @Test
    void anOddTotalOfEvenTermsIsRefutedHoweverWideTheBounds() {
        Space space = Space.builder()
                .integer("a", 0, 1_000_000_000_000L)
                .integer("b", 0, 1_000_000_000_000L)
                .constraint("2 a - 4 b == 1001")
                .build();
        assertThatThrownBy(() -> sample(space, 1)).hasMessageContaining(NO_POINT);
    }

    @Test
    void twoOppositeInequalitiesAreAnEquality() {
        String sum = "180 a + 133 b + 956 c + 642 d + 888 e";
        Space.Builder builder = Space.builder().constraint(sum + " <= 99114").constraint(sum + " >= 99114");
        "abcde".chars().forEach(name -> builder.integer(Character.toString(name), 0, 100));
        Space space = builder.build();
        assertThat(sample(space, 100).stream().distinct())
                .hasSizeGreaterThan(90)
                .allMatch(space::contains);
    }

    @Test
    void fractionsAreSolvedExactly() {
        Space.Builder builder = Space.builder().constraint("a/3 + b/7 + 0.1 * 3 c == 1000");
        "abc".chars().forEach(name -> builder.integer(Character.toString(name), 0, 100_000));
        assertThat(sample(builder.build(), 50))
                .allMatch(p -> 70 * p.integer("a") + 30 * p.integer("b") + 63 * p.integer("c") == 210_000);
    }

    @Test
    void aSliverOfRealsThatProjectionMissesIsFoundAndExplored() {
        Space space = Space.builder()
                .real("a", 0, 1)
                .real("b", 0, 1)
                .real("c", 0, 1)
                .constraint("a + b + c == 1.5")
                .constraint("a + 1.001 b + c == 1.5003")
                .build();
        List<Point> points = sample(space, 100);
        assertThat(points).allMatch(point -> Math.abs(point.real("b") - 0.3) < 1e-6);
        assertThat(points.stream().distinct().count()).isGreaterThan(50);
    }

    @Test
    void neighboursKeepAnEqualityThatNoSingleStepCan() {
        Space.Builder builder = Space.builder().constraint("120 a + 350 b + 999 c + 71 d == 500000");
        "abcd".chars().forEach(name -> builder.integer(Character.toString(name), 0, 1000));
        Space space = builder.build();
        Domain domain = new Domain(space);
        double[] start = domain.snap(new double[] {0.3, 0.3, 0.3, 0.3});
        assertThat(domain.neighbours(start).stream().map(domain::decode).distinct())
                .hasSizeGreaterThanOrEqualTo(6)
                .allMatch(space::contains);
    }
}
