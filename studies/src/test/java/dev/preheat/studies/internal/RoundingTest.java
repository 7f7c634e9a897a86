package dev.preheat.studies.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundingTest {
    private static double shortened(Parameter parameter, double value) {
        Space space = Space.builder().add(parameter).build();
        return Rounding.shorten(Point.of(Map.of("x", value)), space, point -> false)
                .real("x");
    }

    @Test
    void theRangeDecidesTheDigits() {
        assertThat(shortened(Parameter.real("x", 0, 1), 0.2321486118041973)).isEqualTo(0.23215);
        assertThat(shortened(Parameter.real("x", 0, 5e6), 1234567.891)).isEqualTo(1234570);
        assertThat(shortened(Parameter.real("x", 1000, 1000.002), 1000.00123456789))
                .isEqualTo(1000.00123457);
        assertThat(shortened(Parameter.real("x", 1e-9, 1).log(), 1.23456789e-7)).isEqualTo(1.23457e-7);
    }

    @Test
    void staysWithinBoundsThatHaveManyDigits() {
        assertThat(shortened(Parameter.real("x", 0, Math.PI), Math.PI)).isEqualTo(Math.PI);
        assertThat(shortened(Parameter.real("x", 0, 1.234567), 1.234566)).isEqualTo(1.23456);
    }

    @Test
    void leavesCandidatesAloneAndRepeatsNoTrial() {
        Point third = Point.of(Map.of("x", 1 / 3.0));
        Space.Builder space = Space.builder().real("x", 0, 1);

        assertThat(Rounding.shorten(third, space.build(), Point.of(Map.of("x", 0.33333))::equals))
                .isEqualTo(Point.of(Map.of("x", 0.333333)));
        assertThat(Rounding.shorten(third, space.candidates(List.of(third)).build(), point -> false))
                .isEqualTo(third);
    }

    @Test
    void aRecipeStillAddsUp() {
        Space space = Space.builder()
                .real("a", 0, 100)
                .real("b", 0, 50)
                .real("c", 0, 5)
                .constraint("a + b + c == 100")
                .build();
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            double b = 50 * random.nextDouble();
            double c = 5 * random.nextDouble();
            Point point = Rounding.shorten(Point.of(Map.of("a", 100 - b - c, "b", b, "c", c)), space, other -> false);

            BigDecimal sum = BigDecimal.ZERO;
            for (String name : List.of("a", "b", "c")) {
                assertThat(BigDecimal.valueOf(point.real(name)).scale()).isLessThanOrEqualTo(6);
                sum = sum.add(BigDecimal.valueOf(point.real(name)));
            }
            assertThat(sum).isEqualByComparingTo("100");
            assertThat(point.real("b")).isCloseTo(b, within(1e-3));
        }
    }
}
