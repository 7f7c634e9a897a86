package dev.preheat.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Role;
import dev.preheat.Space;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ValueSetTest {
    private static List<Object> all(Parameter parameter) {
        ValueSet values = ValueSet.of(parameter);
        return LongStream.range(0, values.grid().count())
                .mapToObj(i -> values.value(values.grid().at(i)))
                .toList();
    }

    private static Point point(Object value) {
        return Point.of(Map.of("x", value));
    }

    private static Space space(Parameter parameter) {
        return Space.builder().add(parameter).build();
    }

    @Test
    void stepsAreDecimal() {
        assertThat(all(Parameter.real("x", 0, 0.5).step(0.1))).containsExactly(0.0, 0.1, 0.2, 0.3, 0.4, 0.5);
        assertThat(all(Parameter.real("x", -0.3, 0.35).step(0.15))).containsExactly(-0.3, -0.15, 0.0, 0.15, 0.3);
        assertThat(all(Parameter.real("x", 1e-30, 3e-30).step(1e-30))).containsExactly(1e-30, 2e-30, 3e-30);
        assertThat(all(Parameter.real("x", 0, 1).step(1.0 / 3))).hasSize(4).endsWith(1.0);
        assertThat(all(Parameter.integer("x", 3, 20).step(5))).containsExactly(3L, 8L, 13L, 18L);
    }

    @Test
    void ordinalNumbersAreSortedAndKeepTheirType() {
        assertThat(all(Parameter.ordinal("x", List.of(64, 16, 32)))).containsExactly(16L, 32L, 64L);
        assertThat(all(Parameter.ordinal("x", List.of(0.5, 1)))).containsExactly(0.5, 1L);
        assertThat(all(Parameter.ordinal("x", List.of("low", "high")))).containsExactly("low", "high");
    }

    @Test
    void anOrdinalIsOneFeatureAtItsOwnDistances() {
        Domain log =
                new Domain(space(Parameter.ordinal("x", List.of(16, 32, 256)).log()));
        assertThat(log.encode(point(32))).containsExactly(new double[] {0.25}, within(1e-15));
        assertThat(log.decode(new double[] {0.65})).isEqualTo(point(256));
        Domain text = new Domain(space(Parameter.ordinal("x", List.of("low", "mid", "high"))));
        assertThat(text.encode(point("mid"))).containsExactly(0.5);
        assertThat(text.neighbours(text.encode(point("low"))).stream().map(text::decode))
                .containsExactly(point("mid"));
    }

    @Test
    void aResultOffTheGridKeepsItsValueUnlessOnlyRoundingDiffers() {
        Space space = space(Parameter.real("x", 0, 0.5).step(0.1));
        assertThat(space.normalize(point(0.1 + 0.2))).isEqualTo(point(0.3));
        assertThat(space.contains(point(0.1 + 0.2))).isTrue();
        assertThat(space.normalize(point(0.25))).isEqualTo(point(0.25));
        assertThat(space.contains(point(0.25))).isFalse();
    }

    @Test
    void aFixedParameterIsMeasuredByItsPastValues() {
        Space space = space(Parameter.real("x", 0, 0));
        PastTask past = PastTask.builder("past", space)
                .add(point(1000), 1)
                .add(point(-250), 2)
                .build();
        Domain domain = Domain.spanning(space, List.of(past));
        assertThat(domain.encode(point(0))).containsExactly(0.5);
        assertThat(domain.encode(point(1000))).containsExactly(1);
        assertThat(domain.encode(point(-250))).containsExactly(0.375);
        assertThat(domain.decode(new double[] {0.9})).isEqualTo(point(0.0));
    }

    @Test
    void aDistributionIsGatheredOnTheNearestSteps() {
        Parameter demand = Parameter.real("x", 0, 1).step(0.5).role(Role.ENVIRONMENT);
        assertThat(GridMasses.of(demand.distribution(new Distribution.Uniform(0, 1)))
                        .orElseThrow()
                        .masses())
                .containsExactly(0.25, 0.5, 0.25);
        assertThatThrownBy(() -> GridMasses.of(demand.distribution(new Distribution.Normal(50, 1))))
                .hasMessageContaining("outside its bounds");
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> Parameter.real("x", 0, 1).step(0)).hasMessageContaining("above zero");
        assertThatThrownBy(() -> Parameter.real("x", 0, 1).step(2)).hasMessageContaining("whole range");
        assertThatThrownBy(() -> Parameter.real("x", 0, 1).step(1e-300)).hasMessageContaining("too fine");
        assertThatThrownBy(() -> Parameter.integer("x", 0, 9).step(1.5)).hasMessageContaining("whole number");
        assertThatThrownBy(() -> Parameter.ordinal("x", List.of())).hasMessageContaining("at least one value");
        assertThatThrownBy(() -> Parameter.ordinal("x", List.of(2, 2.0))).hasMessageContaining("twice");
        assertThatThrownBy(() -> Parameter.ordinal("x", List.of("a", "b")).log())
                .hasMessageContaining("not numbers");
        assertThatThrownBy(() -> Parameter.choice("x", List.of(1, 2)).fidelity())
                .hasMessageContaining("numbers or ordinal");
        assertThatThrownBy(Space.builder().ordinal("x", List.of("a", "b")).constraint("x <= 1")::build)
                .hasMessageContaining("only numbers");
    }
}
