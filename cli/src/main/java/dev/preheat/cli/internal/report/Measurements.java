package dev.preheat.cli.internal.report;

import dev.preheat.Limit;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.space.ValueSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** A task's outcomes side by side, with a row for each result of the first objective. */
final class Measurements {
    private final PastTask task;
    private final Outcomes outcomes;
    private final Map<String, double[]> columns = new HashMap<>();

    Measurements(PastTask task, Outcomes outcomes) {
        this.task = task;
        this.outcomes = outcomes;
    }

    /** Returns an outcome in each row, or NaN where it was not measured. */
    double[] column(String outcome) {
        return columns.computeIfAbsent(outcome, this::align);
    }

    /** Returns whether a row could be the answer: at full fidelity, and measured to be within every limit. */
    boolean counts(int row) {
        for (Limit limit : outcomes.limits()) {
            if (!limit.holds(column(limit.outcome())[row])) {
                return false;
            }
        }
        List<Parameter> parameters = task.space().parameters();
        for (int p = 0; p < parameters.size(); p++) {
            if (parameters.get(p).isFidelity()
                    && task.row(row)[p] < ValueSet.of(parameters.get(p)).high()) {
                return false;
            }
        }
        return true;
    }

    /** A task keeps each outcome's results apart, so they are matched by their settings, and repeats by their order. */
    private double[] align(String outcome) {
        double[] column = new double[task.size()];
        if (outcome.equals(outcomes.names().get(0))) {
            Arrays.setAll(column, task::value);
            return column;
        }
        PastTask other = task.outcome(outcome);
        Map<Key, Queue<Double>> values = new HashMap<>();
        for (int i = 0; i < other.size(); i++) {
            values.computeIfAbsent(new Key(other.row(i)), unused -> new ArrayDeque<>(1))
                    .add(other.value(i));
        }
        Arrays.setAll(column, i -> {
            Queue<Double> found = values.get(new Key(task.row(i)));
            return found == null || found.isEmpty() ? Double.NaN : found.remove();
        });
        return column;
    }
}
