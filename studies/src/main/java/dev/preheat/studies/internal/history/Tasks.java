package dev.preheat.studies.internal.history;

import dev.preheat.PastTask;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Results.Run;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Limits;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Notes;
import dev.preheat.studies.internal.table.Piece;
import dev.preheat.studies.internal.table.Remarks.Remark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers the results of pieces, which come in file order, into past tasks and notes. */
final class Tasks {
    static final Remark NO_RESULTS = new Remark("has no results", 0, 0, "");

    /** Rows are held twice while tasks are built, and the models need room too. */
    private static final int COPIES = 3;

    private final RowLayout layout;
    private final int stride;
    private final double[] scratch;
    private final FileTasks fileTasks;
    private final Map<String, TaskRows> byName = new LinkedHashMap<>();
    private final Map<String, Moment> starts = new HashMap<>();
    private final Notes notes = new Notes();
    private long rows;
    private int filesBegun;

    // Of the file being read.
    private @Nullable Path file;
    private long rowsBeforeFile;
    private long lines;
    private long bytes;

    /** Zero until the second piece, since small files need no forecast and asking takes time. */
    private long fileSize;

    Tasks(RowLayout layout, List<Path> files) {
        this.layout = layout;
        stride = layout.stride();
        scratch = new double[layout.parameters()];
        fileTasks = new FileTasks(files);
    }

    /** Returns how many lines of its file come before the piece that is next to be added. */
    long linesBefore(Piece next) {
        return next.isFirst() ? 0 : lines;
    }

    /** Returns how many files are done, with a fraction of the current one that stays below 1. */
    double filesDone() {
        return filesBegun - 1 + (fileSize > bytes ? (double) bytes / fileSize : fileSize > 0 ? 0.99 : 0);
    }

    void add(Piece piece, Results results) {
        if (piece.isFirst()) {
            finishFile();
            filesBegun++;
            file = piece.file();
            rowsBeforeFile = rows;
            lines = bytes = fileSize = 0;
        } else if (fileSize == 0) {
            fileSize = piece.file().toFile().length();
        }
        for (Remark remark : results.remarks()) {
            notes.add(piece.file(), remark.moved(lines));
        }
        for (Run run : results.runs()) {
            String task = FileTasks.complete(run.task(), () -> fileTasks.nameOf(piece.file()));
            TaskRows earlier = byName.get(task);
            if (earlier == null) {
                byName.put(task, new TaskRows(task, layout, run, scratch));
            } else {
                earlier.add(run);
            }
            if (run.time() != null) {
                starts.merge(task, run.time(), Moment::earlier);
            }
            rows += (run.end() - run.start()) / stride;
        }
        lines += results.lines();
        bytes += piece.length();
        // A huge file is refused from its first rows. Half the forecast allows for later rows being longer.
        long forecast = fileSize > bytes ? (long) ((double) (rows - rowsBeforeFile) * fileSize / bytes) : 0;
        requireRoom(piece.file(), Math.max(rows, forecast / 2), Math.max(rows, rowsBeforeFile + forecast));
    }

    List<PastTask> finish(Consumer<String> listener) {
        finishFile();
        notes.report(listener);
        noteNamesakes(listener);
        List<PastTask> tasks = new ArrayList<>(byName.size());
        for (String name : TaskOrder.sort(byName.keySet(), starts, listener)) {
            tasks.add(Objects.requireNonNull(byName.get(name)).build());
        }
        return tasks;
    }

    /** A slip of case, accent or punctuation would otherwise split a task unseen. One example is enough to make the user look. */
    private void noteNamesakes(Consumer<String> listener) {
        Map<String, String> seen = new HashMap<>();
        for (String name : byName.keySet()) {
            String other = seen.putIfAbsent(Cells.skeleton(name), name);
            if (other != null) {
                listener.accept("the tasks " + Cells.quoted(other) + " and " + Cells.quoted(name)
                        + " are spelled almost alike, and are kept apart");
                return;
            }
        }
    }

    private void finishFile() {
        if (file != null && rows == rowsBeforeFile) {
            notes.add(file, NO_RESULTS);
        }
    }

    private void requireRoom(Path where, long atLeast, long likely) {
        if (atLeast > Limits.HISTORY_ROWS) {
            throw new InputException(where, "the history " + Limits.exceeded(Limits.HISTORY_ROWS, "rows"));
        }
        long bytesPerRow = (long) COPIES * stride * Double.BYTES;
        long available = Runtime.getRuntime().maxMemory();
        if (atLeast * bytesPerRow > available) {
            throw new InputException(
                    where,
                    "the history needs " + ((likely * bytesPerRow) >> 20) + " MB of memory or more for "
                            + Notes.count(likely, "row") + ", and Java may use " + (available >> 20)
                            + " MB; raise that with -Xmx, or name fewer files");
        }
    }
}
