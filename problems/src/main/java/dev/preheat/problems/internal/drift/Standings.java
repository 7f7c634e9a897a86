package dev.preheat.problems.internal.drift;

import dev.preheat.Goal;
import dev.preheat.problems.internal.drift.Comparison.Scores;
import dev.preheat.problems.internal.experiment.Chart;
import dev.preheat.problems.internal.experiment.Copying;
import dev.preheat.problems.internal.experiment.Curve;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Table;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Independent repetitions of a {@link Comparison}, summarized.
 *
 * @param label names the problem
 * @param goal to minimize a regret, or to maximize a profit
 * @param checkpoints numbers of evaluations, ascending from 0
 * @param runs each with its scores at the checkpoints
 */
record Standings(String label, Goal goal, List<Integer> checkpoints, List<List<Scores>> runs) {
    /** Returns the three ways side by side, and the warm start's lead over copying within the same run. */
    Table table() {
        double sign = goal == Goal.MAXIMIZE ? 1 : -1;
        return new Table(
                title(),
                "evaluations",
                List.of("warm", "cold", Copying.LABEL, "lead over copying"),
                IntStream.range(0, checkpoints.size())
                        .mapToObj(i -> new Table.Row(
                                checkpoints.get(i).toString(),
                                List.of(
                                        mean(i, Scores::warm),
                                        mean(i, Scores::cold),
                                        mean(i, Scores::copying),
                                        mean(i, scores -> sign * (scores.warm() - scores.copying())))))
                        .toList());
    }

    Chart chart() {
        List<Curve> curves = List.of(
                curve("warm", 0, Scores::warm),
                curve("cold", 1, Scores::cold),
                curve(Copying.LABEL, 0, Scores::copying));
        return new Chart(title(), "evaluations", measure(), goal == Goal.MINIMIZE, curves);
    }

    /** Returns the warm start's mean score over copying's at each checkpoint, with the delta method's standard error. */
    Table.Row ratios() {
        return new Table.Row(
                label,
                IntStream.range(0, checkpoints.size()).mapToObj(this::ratio).toList());
    }

    private Estimate ratio(int checkpoint) {
        double copying = mean(checkpoint, Scores::copying).mean();
        double ratio = mean(checkpoint, Scores::warm).mean() / copying;
        Estimate residual = mean(checkpoint, scores -> scores.warm() - ratio * scores.copying());
        return new Estimate(ratio, residual.standardError() / copying, null);
    }

    private Curve curve(String name, int first, ToDoubleFunction<Scores> figure) {
        return new Curve(
                name,
                checkpoints.stream().skip(first).map(Integer::doubleValue).toList(),
                IntStream.range(first, checkpoints.size())
                        .mapToObj(i -> mean(i, figure))
                        .toList());
    }

    private Estimate mean(int checkpoint, ToDoubleFunction<Scores> figure) {
        return Estimate.of(runs, run -> figure.applyAsDouble(run.get(checkpoint)));
    }

    private String title() {
        return label + ": " + measure() + " of the recommendation";
    }

    private String measure() {
        return goal == Goal.MAXIMIZE ? "true profit" : "true regret";
    }
}
