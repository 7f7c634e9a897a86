package dev.preheat.internal.surrogate;

import static dev.preheat.internal.surrogate.Families.SQUARE;
import static dev.preheat.internal.surrogate.Families.at;
import static dev.preheat.internal.surrogate.Families.distance;
import static dev.preheat.internal.surrogate.Families.peaks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every method must do with batches, pending trials, failures and finite spaces. */
@ParameterizedClass
@EnumSource(names = {"AUTO", "WSKG", "BLEND", "RGPE", "KG", "EI", "RANDOM"})
class BatchesAndFailuresTest {
    @Parameter
    Method method;

    private Optimizer.Builder warm() {
        return Optimizer.maximizing(SQUARE).method(method).history(History.of(Families.rescaled(4, 20, 1)));
    }

    private static DoubleSummaryStatistics distances(List<Point> points) {
        DoubleSummaryStatistics distances = new DoubleSummaryStatistics();
        for (int i = 0; i < points.size(); i++) {
            for (int j = 0; j < i; j++) {
                distances.accept(distance(points.get(i), points.get(j)));
            }
        }
        return distances;
    }

    /** Uniform points on the square are 0.52 apart on average. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void tenPointsAfterOneResultAreSpreadOut(boolean withHistory) {
        try (Optimizer optimizer = (withHistory ? warm() : warm().history(History.of())).build()) {
            optimizer.tell(at(0.5, 0.5), 0.4);
            List<Point> batch = optimizer.ask(10).stream().map(Trial::point).toList();
            assertThat(batch).hasSize(10).doesNotContain(at(0.5, 0.5));
            assertThat(distances(batch).getMin()).isGreaterThan(method == Method.RANDOM ? 0 : 0.01);
            assertThat(distances(batch).getAverage()).isGreaterThan(0.25);
        }
    }

    @Test
    void askingOneByOneWithoutTellingGivesTheBatch() {
        try (Optimizer together = warm().build();
                Optimizer apart = warm().build()) {
            Families.run(together, 4, peaks(0));
            Families.run(apart, 4, peaks(0));
            List<Point> batch = together.ask(3).stream().map(Trial::point).toList();
            assertThat(List.of(
                            apart.ask().point(),
                            apart.ask().point(),
                            apart.ask().point()))
                    .isEqualTo(batch);
            assertThat(distances(batch).getMin()).isGreaterThan(0.005);
        }
    }

    @Test
    void failuresSteerAwayFromWhereTheHistoryPoints() {
        try (Optimizer optimizer = warm().build()) {
            Stream.of(0.1, 0.5, 0.9).forEach(x1 -> {
                optimizer.tell(at(0.3, x1), peaks(0).applyAsDouble(at(0.3, x1)));
                optimizer.fail(optimizer.track(at(0.65, x1)));
                optimizer.fail(optimizer.track(at(0.9, x1)));
            });
            assertThat(optimizer.ask(4)).allMatch(trial -> trial.point().real("x0") < 0.6);
        }
    }

    @Test
    void aNoiseFreeIntegerSpaceIsUsedUpWithoutRepeats() {
        Space grid = Space.builder().integer("a", 0, 3).integer("b", 0, 2).build();
        List<PastTask> past = IntStream.of(1, 50)
                .mapToObj(scale -> {
                    PastTask.Builder task = PastTask.builder("times " + scale, grid);
                    IntStream.range(0, 12)
                            .forEach(i -> task.add(new double[] {i % 4, i % 3}, scale * (i % 4), Double.NaN));
                    return task.build();
                })
                .toList();
        try (Optimizer optimizer = Optimizer.maximizing(grid)
                .method(method)
                .history(History.of(past))
                .build()) {
            List<Point> asked = new ArrayList<>(Families.run(optimizer, 9, point -> point.integer("a")));
            optimizer.ask(5).forEach(trial -> asked.add(trial.point()));
            assertThat(asked).hasSize(12).doesNotHaveDuplicates();
            assertThat(optimizer.ask(1)).isEmpty();
            assertThatThrownBy(optimizer::ask)
                    .isInstanceOf(NoSuchElementException.class)
                    .hasMessageContaining("used up");
        }
    }
}
