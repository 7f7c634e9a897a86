package dev.preheat.studies.internal;

import dev.preheat.Outcomes;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One outcome measured at one point, or a failure there: the unit in which the store and history files are compared.
 *
 * @param cells a row as for {@link PastTask.Builder}. A buffer compares by content, with NaN equal to NaN
 * @param outcome its name, or null for a failure
 * @param variance NaN if it is not known
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
record Observation(DoubleBuffer cells, @Nullable String outcome, double value, double variance) {
    /** Returns what a finished trial at this row says about the study's outcomes. */
    static List<Observation> of(StoredTrial trial, double[] row, Outcomes outcomes) {
        if (trial.evaluation() instanceof Evaluation.Failure) {
            return List.of(failure(row));
        }
        List<Observation> found = new ArrayList<>();
        for (String name : outcomes.names()) {
            Measured measured = trial.outcomes().get(name);
            if (measured != null) {
                found.add(new Observation(
                        DoubleBuffer.wrap(row),
                        name,
                        measured.value(),
                        measured.knownVariance().orElse(Double.NaN)));
            }
        }
        return found;
    }

    static List<Observation> of(PastTask task, Outcomes outcomes) {
        List<Observation> found = new ArrayList<>();
        addResults(found, outcomes.names().get(0), task);
        task.outcomes().forEach(name -> addResults(found, name, task.outcome(name)));
        StoredPoints points = new StoredPoints(task.space());
        task.failures().forEach(point -> points.row(point).ifPresent(row -> found.add(failure(row))));
        return found;
    }

    static PastTask task(String name, Space space, Outcomes outcomes, List<Observation> observations) {
        PastTask.Builder task = PastTask.builder(name, space);
        String first = outcomes.names().get(0);
        for (Observation each : observations) {
            if (each.outcome == null) {
                task.fail(each.cells.array());
            } else if (each.outcome.equals(first)) {
                task.add(each.cells.array(), each.value, each.variance);
            } else {
                task.add(each.cells.array(), each.outcome, each.value, each.variance);
            }
        }
        return task.build();
    }

    /** Returns what is left of {@code all} when each of {@code cancelling} has taken away one equal to it. */
    static List<Observation> minus(List<Observation> all, List<Observation> cancelling) {
        Map<Observation, Integer> unmatched = new HashMap<>();
        cancelling.forEach(each -> unmatched.merge(each, 1, Integer::sum));
        List<Observation> left = new ArrayList<>();
        for (Observation each : all) {
            if (unmatched.getOrDefault(each, 0) > 0) {
                unmatched.merge(each, -1, Integer::sum);
            } else {
                left.add(each);
            }
        }
        return left;
    }

    private static Observation failure(double[] row) {
        return new Observation(DoubleBuffer.wrap(row), null, Double.NaN, Double.NaN);
    }

    private static void addResults(List<Observation> found, String outcome, PastTask results) {
        for (int i = 0; i < results.size(); i++) {
            found.add(new Observation(
                    DoubleBuffer.wrap(results.row(i)),
                    outcome,
                    results.value(i),
                    results.variance(i).orElse(Double.NaN)));
        }
    }
}
