package dev.preheat.studies.internal.history;

import dev.preheat.studies.internal.history.Results.Run;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of one table by task. */
final class Runs {
    private record Task(String name, Doubles cells, TaskStart start) {}

    private final int timeColumn;
    private final Map<String, Task> byName = new LinkedHashMap<>();

    /** A task's rows nearly always stand together. */
    private @Nullable Task last;

    /** {@code timeColumn} is −1 if there is none. */
    Runs(int timeColumn) {
        this.timeColumn = timeColumn;
    }

    void add(String task, double[] cells, Row row, Remarks remarks) {
        if (last == null || !last.name.equals(task)) {
            last = byName.computeIfAbsent(task, name -> new Task(name, new Doubles(), new TaskStart()));
        }
        last.cells.add(cells, 0, cells.length);
        if (timeColumn >= 0) {
            last.start.add(row, timeColumn, remarks);
        }
    }

    /** Returns a run for each task, with {@code unnamed} for the rows that named none. */
    List<Run> list(String unnamed) {
        return byName.values().stream()
                .map(task -> new Run(
                        task.name.isEmpty() ? unnamed : task.name,
                        task.cells.array(),
                        0,
                        task.cells.length(),
                        task.start.earliest()))
                .toList();
    }
}
