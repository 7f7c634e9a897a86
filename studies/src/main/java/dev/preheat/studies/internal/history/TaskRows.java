package dev.preheat.studies.internal.history;

import dev.preheat.PastTask;
import dev.preheat.studies.internal.history.Results.Run;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one task so far. Most tasks arrive in a single run of plain results, so such a one is built at once, at its
 * exact size, and only reopened if more rows follow. That leaves the garbage collector one copy of a large history to
 * move, and not two.
 */
final class TaskRows {
    private final RowLayout layout;
    private final double[] row;
    private @Nullable PastTask closed;
    private PastTask.@Nullable Builder open;

    /** {@code row} is scratch space with a cell for each parameter. */
    TaskRows(String name, RowLayout layout, Run run, double[] row) {
        this.layout = layout;
        this.row = row;
        PastTask.Builder task = PastTask.builder(name, layout.space());
        if (append(task, run)) {
            closed = task.build();
        } else {
            open = task;
        }
    }

    void add(Run run) {
        if (closed != null) {
            open = PastTask.builder(closed.name(), closed.space());
            for (int i = 0; i < closed.size(); i++) {
                open.add(closed.row(i), closed.value(i), closed.variance(i).orElse(Double.NaN));
            }
            closed = null;
        }
        append(Objects.requireNonNull(open), run);
    }

    PastTask build() {
        return closed != null ? closed : Objects.requireNonNull(open).build();
    }

    /** Returns whether the rows were results of the first objective and nothing else. */
    private boolean append(PastTask.Builder task, Run run) {
        double[] cells = run.cells();
        List<String> others = layout.others();
        int stride = layout.stride();
        boolean plain = others.isEmpty();
        for (int at = run.start(); at < run.end(); at += stride) {
            System.arraycopy(cells, at, row, 0, row.length);
            int value = at + row.length;
            boolean failed = Double.isNaN(cells[value]);
            if (!failed) {
                task.add(row, cells[value], cells[value + 1]);
            }
            for (int k = 0; k < others.size(); k++) {
                value += 2;
                if (!Double.isNaN(cells[value])) {
                    task.add(row, others.get(k), cells[value], cells[value + 1]);
                    failed = false;
                }
            }
            if (failed) {
                task.fail(row);
                plain = false;
            }
        }
        return plain;
    }
}
