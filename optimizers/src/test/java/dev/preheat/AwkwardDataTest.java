package dev.preheat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Data that break a careless Gaussian process. */
@ParameterizedClass
@EnumSource(names = {"AUTO", "WSKG", "EI"})
class AwkwardDataTest {
    private static final Space LINE = Space.builder().real("x", 0, 1).build();

    @Parameter
    Method method;

    private static Point at(double x) {
        return Point.of(Map.of("x", x));
    }

    private static double hill(Point point) {
        return -Math.pow(point.real("x") - 0.3, 2);
    }

    private Optimizer.Builder maximizing(Space space) {
        return Optimizer.maximizing(space).method(method);
    }

    @Test
    void exactResultsThatDisagreeAtOnePointAreAveraged() {
        try (Optimizer optimizer = maximizing(LINE).build()) {
            optimizer.tell(at(0.8), -0.27, 0);
            optimizer.tell(at(0.8), -0.23, 0);
            for (int i = 0; i < 10; i++) {
                Trial trial = optimizer.ask();
                optimizer.tell(trial, hill(trial.point()), 0);
            }
            assertThat(optimizer.best().point().real("x")).isCloseTo(0.3, within(0.03));
            assertThat(optimizer.predict(List.of(at(0.8))).get(0).mean()).isCloseTo(-0.25, within(0.005));
        }
    }

    @Test
    void zeroNoiseConvergesWithoutRepeats() {
        try (Optimizer optimizer =
                maximizing(LINE).model(ModelOptions.FITTED.withNoise(0)).build()) {
            assertThat(OptimizerTest.run(optimizer, 25, AwkwardDataTest::hill)).doesNotHaveDuplicates();
            assertThat(optimizer.best().point().real("x")).isCloseTo(0.3, within(0.005));
        }
    }

    @Test
    void aConstantObjectiveIsExploredEverywhere() {
        PastTask flat = PastTask.builder("flat", LINE)
                .add(at(0.2), 5)
                .add(at(0.4), 5)
                .add(at(0.5), 5)
                .build();
        try (Optimizer optimizer = maximizing(LINE).history(History.of(flat)).build()) {
            assertThat(OptimizerTest.run(optimizer, 10, point -> 5))
                    .doesNotHaveDuplicates()
                    .anyMatch(point -> point.real("x") < 0.25)
                    .anyMatch(point -> point.real("x") > 0.75);
            assertThat(optimizer.best().mean()).isCloseTo(5, within(1e-3));
        }
    }

    @Test
    void oneObservationGivesAnAnswerAndSuggestionsElsewhere() {
        try (Optimizer optimizer = maximizing(LINE).build()) {
            optimizer.tell(at(0.5), 3);
            assertThat(optimizer.best().mean()).isCloseTo(3, within(0.1));
            assertThat(Math.abs(optimizer.ask().point().real("x") - 0.5)).isGreaterThan(0.2);
        }
    }

    @Test
    void tinyBoundsAndHugeValuesAreScaledAway() {
        Space narrow = Space.builder().real("x", 1e-5, 2e-3).build();
        try (Optimizer optimizer = maximizing(narrow).build()) {
            List<Point> asked = OptimizerTest.run(optimizer, 12, p -> 1e12 - 1e9 * Math.pow(p.real("x") - 7e-4, 2));
            assertThat(asked).allMatch(narrow::contains);
            assertThat(optimizer.best().point().real("x")).isCloseTo(7e-4, within(3e-5));
            assertThat(optimizer.best().mean()).isCloseTo(1e12, within(5.0));
        }
    }
}
