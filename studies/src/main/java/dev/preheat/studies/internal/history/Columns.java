package dev.preheat.studies.internal.history;

import dev.preheat.studies.internal.table.Header;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names of the columns that are not parameters.
 *
 * @param objective the first objective
 * @param task the name of a row's task; null for the default
 * @param variance the variance of the result; null for the default
 * @param time the date or number that puts the tasks in order; null if their names do
 * @param only the Optuna studies and workbook sheets to read; empty for all
 * @param others the other outcomes: objectives, those with a limit, and the cost
 */
public record Columns(
        String objective,
        @Nullable String task,
        @Nullable String variance,
        @Nullable String time,
        List<String> only,
        List<String> others)
        implements Serializable {
    /** In each list the second name serves a study that uses the first for a parameter or its objective. */
    public static final List<String> TASK = List.of("task", "trial_task");

    public static final List<String> VARIANCE = List.of("variance", "trial_variance");
    public static final List<String> STATE = List.of("state", "trial_state", "status", "trial_status");

    public Columns(String objective, @Nullable String task, @Nullable String variance) {
        this(objective, task, variance, null, List.of(), List.of());
    }

    /** Returns the first objective and then the others. */
    public List<String> outcomes() {
        return Stream.concat(Stream.of(objective), others.stream()).toList();
    }

    /** Returns whether to read the Optuna study or the sheet of this name. */
    boolean admits(String part) {
        return only.isEmpty() || only.contains(part);
    }

    /** Returns the names to try for the task column, best first. */
    List<String> taskNames() {
        return task == null || task.equals(TASK.get(0)) ? TASK : List.of(task);
    }

    /** Returns the names to try for the variance column, best first. */
    List<String> varianceNames() {
        return variance == null || variance.equals(VARIANCE.get(0)) ? VARIANCE : List.of(variance);
    }

    /** Returns the names to try for the variance of an outcome, best first. */
    List<String> varianceNames(String outcome) {
        Stream<String> first = outcome.equals(objective) ? varianceNames().stream() : Stream.empty();
        return others.isEmpty()
                ? varianceNames()
                : Stream.concat(first, Stream.of(outcome + "_variance")).toList();
    }

    /** Returns the column with the first of the names that is there and not yet taken, and takes it; or −1. */
    public static int take(Header header, List<String> names, Collection<Integer> taken) {
        for (String name : names) {
            int column = header.other(name, taken);
            if (column >= 0) {
                taken.add(column);
                return column;
            }
        }
        return -1;
    }
}
