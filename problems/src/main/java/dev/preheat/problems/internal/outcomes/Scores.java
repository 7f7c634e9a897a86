package dev.preheat.problems.internal.outcomes;

import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Trial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** How good a set of results is. Objectives are negated where needed, so that lower is better. */
final class Scores {
    private Scores() {}

    /** Returns objective {@code k} of a result. */
    static double loss(Outcomes outcomes, Map<String, Double> result, int k) {
        String name = outcomes.names().get(k);
        return -Objects.requireNonNull(outcomes.objectives().get(name)).sign()
                * Objects.requireNonNull(result.get(name));
    }

    /** Returns the area below a corner that results with two objectives dominate. */
    static double hypervolume(Outcomes outcomes, List<Map<String, Double>> results, double right, double top) {
        double area = 0;
        double ceiling = top;
        for (Map<String, Double> result : results.stream()
                .sorted(Comparator.comparingDouble(each -> loss(outcomes, each, 0)))
                .toList()) {
            double height = Math.max(0, ceiling - loss(outcomes, result, 1));
            area += Math.max(0, right - loss(outcomes, result, 0)) * height;
            ceiling -= height;
        }
        return area;
    }

    /** Returns the losses of the results that keep the limits. */
    static DoubleStream feasible(Outcomes outcomes, List<Map<String, Double>> results) {
        return results.stream()
                .filter(result -> outcomes.limits().stream()
                        .allMatch(limit -> limit.holds(Objects.requireNonNull(result.get(limit.outcome())))))
                .mapToDouble(result -> loss(outcomes, result, 0));
    }

    /** Returns the least loss among the results that keep the limits; ∞ if none does. */
    static double bestFeasible(Outcomes outcomes, List<Map<String, Double>> results) {
        return feasible(outcomes, results).min().orElse(Double.POSITIVE_INFINITY);
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Evaluates suggestions one by one, and returns their outcomes. A trial with none has failed. */
    static List<Map<String, Double>> drive(
            Optimizer.Builder builder, int evaluations, Function<Point, Map<String, Double>> evaluate) {
        List<Map<String, Double>> results = new ArrayList<>();
        try (Optimizer optimizer = builder.build()) {
            for (int i = 0; i < evaluations; i++) {
                Trial trial = optimizer.ask();
                results.add(evaluate.apply(trial.point()));
                if (results.get(i).isEmpty()) {
                    optimizer.fail(trial);
                } else {
                    optimizer.tell(trial, results.get(i));
                }
            }
        }
        return results;
    }
}
