package dev.preheat.studies.internal.history;

import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.studies.internal.history.Results.Run;
import java.io.Serializable;
import java.util.List;

/**
 * How a row of history is held: a cell for each parameter, and then a value and a variance for the first objective and
 * for each of the {@code others}. What the row lacks is NaN, and a row with no value at all is a failed trial.
 */
public record RowLayout(Space space, List<String> others) implements Serializable {
    public RowLayout(Space space, Columns columns) {
        this(space, columns.others());
    }

    /** Returns the task with these extracted rows, of which there is at least one array. */
    public PastTask task(String name, List<double[]> rows) {
        List<Run> runs = rows.stream()
                .map(cells -> new Run(name, cells, 0, cells.length, null))
                .toList();
        TaskRows task = new TaskRows(name, this, runs.get(0), new double[parameters()]);
        runs.stream().skip(1).forEach(task::add);
        return task.build();
    }

    int parameters() {
        return space.parameters().size();
    }

    int stride() {
        return parameters() + 2 * (1 + others.size());
    }
}
