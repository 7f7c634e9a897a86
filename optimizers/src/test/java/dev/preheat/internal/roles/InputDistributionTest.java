package dev.preheat.internal.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.Fixtures;
import dev.preheat.internal.space.Domain;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputDistributionTest {
    private static final Parameter UNIT = Parameter.real("w", 0, 1);

    /** Takes the expectation of a function of the feature. */
    private interface Reference {
        double of(DoubleUnaryOperator function);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.3, 150})
    void closedFormsAgreeWithNumericalIntegration(double lengthscale) {
        NormalDistribution normal = NormalDistribution.of(0.4, 0.1);
        assertIntegrals(
                distribution(UNIT.distribution(new Distribution.Normal(0.4, 0.1))),
                f -> simpson(-0.5, 1.3, w -> normal.density(w) * f.applyAsDouble(w)),
                lengthscale,
                1e-9);
        assertIntegrals(
                distribution(UNIT.distribution(new Distribution.Uniform(0.2, 0.7))),
                f -> simpson(0.2, 0.7, f) / 0.5,
                lengthscale,
                1e-9);
    }

    @Test
    void fewValuesAreSummedExactly() {
        PoissonDistribution poisson = PoissonDistribution.of(3);
        assertIntegrals(
                distribution(Parameter.integer("w", 0, 10).distribution(new Distribution.Poisson(3))),
                f -> IntStream.range(0, 60)
                        .mapToDouble(k -> poisson.probability(k) * f.applyAsDouble(k / 10.0))
                        .sum(),
                0.1,
                1e-11);
        assertIntegrals(
                distribution(UNIT.distribution(new Distribution.Samples(List.of(0.2, 0.9, 0.2)))),
                f -> (2 * f.applyAsDouble(0.2) + f.applyAsDouble(0.9)) / 3,
                0.1,
                1e-14);
        assertIntegrals(
                distribution(Parameter.integer("w", 1, 3)),
                f -> (f.applyAsDouble(0) + f.applyAsDouble(0.5) + f.applyAsDouble(1)) / 3,
                0.4,
                1e-14);
    }

    @Test
    void manyValuesAreMergedWithinTheStatedError() {
        List<Double> recorded =
                new Random(1).doubles(700).map(u -> u * u).boxed().toList();
        assertIntegrals(
                distribution(UNIT.distribution(new Distribution.Samples(recorded))),
                f -> recorded.stream().mapToDouble(f::applyAsDouble).sum() / recorded.size(),
                0.1,
                2e-6);
        assertIntegrals(
                distribution(Parameter.real("w", 1, 100).log().distribution(new Distribution.Uniform(2, 50))),
                f -> simpson(2, 50, w -> f.applyAsDouble(Math.log10(w) / 2)) / 48,
                0.1,
                2e-6);
    }

    @Test
    void hugePoissonRateIsNearlyNormal() {
        InputDistribution poisson = distribution(Parameter.environment("w", new Distribution.Poisson(1e8)));
        InputDistribution normal = new InputDistribution.Normal(0.5, 0.125);
        // The skewness is 10⁻⁴, and the bounds are a few counts in 80,000 off four standard deviations.
        assertThat(poisson.overlap(new double[] {0.6}, 0, 0.2))
                .isCloseTo(normal.overlap(new double[] {0.6}, 0, 0.2), within(1e-4));
    }

    @Test
    void choiceAveragesOverItsValues() {
        InputDistribution distribution = distribution(Parameter.choice("w", List.of("a", "b", "c")));
        double[] features = new double[3];
        distribution.quantile(0.5, features, 0);
        double expected = (1 + 2 * Math.exp(-0.5)) / 3;
        assertThat(features[1]).isPositive();
        assertThat(distribution.overlap(features, 0, 1)).isCloseTo(expected, within(1e-14));
        assertThat(distribution.selfOverlap(1)).isCloseTo(expected, within(1e-14));
    }

    @Test
    void whatDoesNotSuitARoleIsRefusedAtOnce() {
        Parameter w = UNIT.role(Role.ENVIRONMENT);
        assertRefused(Space.builder().add(w).constraint("x + w <= 1"), "constrain only decisions");
        assertRefused(Space.builder().choice("c", "a", "b").add(w.when("c", "a")), "part of a condition");
        assertRefused(Space.builder().add(w.distribution(new Distribution.Normal(9, 1))), "outside its bounds");
        Parameter count = Parameter.integer("w", 1, 9).role(Role.CONTEXT);
        assertRefused(Space.builder().add(count.log().distribution(new Distribution.Poisson(2))), "above zero");
        assertRefused(Space.builder().add(count.distribution(new Distribution.Samples(List.of(1.0, 2.5)))), "2.5");
    }

    private static void assertRefused(Space.Builder space, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Optimizer.maximizing(space.real("x", 0, 1).build()).build())
                .withMessageContaining(message);
    }

    private static InputDistribution distribution(Parameter parameter) {
        Space space = Space.builder()
                .add(parameter.role(Role.ENVIRONMENT))
                .real("x", 0, 1)
                .build();
        return new Roles(new Domain(space)).givens().get(0).distribution();
    }

    private static void assertIntegrals(
            InputDistribution distribution, Reference reference, double lengthscale, double tolerance) {
        DoubleUnaryOperator overlap = u -> reference.of(w -> Math.exp(-Math.pow((w - u) / lengthscale, 2) / 2));
        for (double u : new double[] {-0.2, 0.21, 0.5, 1}) {
            double[] at = {u};
            assertThat(distribution.overlap(at, 0, lengthscale)).isCloseTo(overlap.applyAsDouble(u), within(tolerance));
            Fixtures.assertGradient(x -> distribution.overlap(x, 0, lengthscale), at, new double[] {
                distribution.overlapSlope(at, 0, lengthscale)
            });
        }
        assertThat(distribution.selfOverlap(lengthscale)).isCloseTo(reference.of(overlap), within(2 * tolerance));
    }

    private static double simpson(double from, double to, DoubleUnaryOperator f) {
        int cells = 1000;
        double sum = f.applyAsDouble(from) + f.applyAsDouble(to);
        for (int i = 1; i < cells; i++) {
            sum += (i % 2 == 0 ? 2 : 4) * f.applyAsDouble(from + (to - from) * i / cells);
        }
        return sum * (to - from) / cells / 3;
    }
}
