package dev.preheat.studies.internal.history;

import dev.preheat.Space;
import dev.preheat.studies.internal.history.Results.Run;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Piece;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Remarks.Remark;
import dev.preheat.studies.internal.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads history by {@link HistoryReader}'s rules, a stretch at a time, for a caller that gathers the tasks itself. */
public final class Extractor {
    /**
     * What a stretch of a file holds.
     *
     * @param rows by task, as {@link RowLayout#task} takes them; under names for {@link FileTasks#complete}
     * @param starts the earliest time of each task that has one
     */
    public record Extract(Map<String, double[]> rows, Map<String, Moment> starts, List<Remark> remarks) {
        /** Returns this with the remark that ends a file of no results. */
        public Extract ofEmptyFile() {
            return new Extract(
                    rows,
                    starts,
                    Stream.concat(remarks.stream(), Stream.of(Tasks.NO_RESULTS)).toList());
        }
    }

    private final PieceParser parser;
    private long lines;

    /** Creates an extractor for one thread. */
    public Extractor(Space space, Columns columns) {
        parser = new PieceParser(space, columns);
    }

    /** Reads a piece. Those of one file must come in order. */
    public Extract read(Piece piece) {
        long before = piece.isFirst() ? 0 : lines;
        Results results = parser.parse(piece, before);
        lines = before + results.lines();
        return extract(
                results.runs(),
                results.remarks().stream().map(remark -> remark.moved(before)).toList());
    }

    public Extract read(Table table) {
        Remarks remarks = new Remarks();
        List<Run> runs = parser.parse(table, remarks);
        return extract(runs, remarks.list());
    }

    /** Returns the names of the columns that are not read, and refuses a header that lacks what is needed. */
    public List<String> spare(Header header) {
        return parser.spare(header);
    }

    private static Extract extract(List<Run> runs, List<Remark> remarks) {
        Map<String, double[]> rows = new LinkedHashMap<>();
        Map<String, Doubles> joined = new LinkedHashMap<>();
        runs.forEach(run ->
                joined.computeIfAbsent(run.task(), task -> new Doubles()).add(run.cells(), run.start(), run.end()));
        joined.forEach((task, cells) -> rows.put(task, Arrays.copyOf(cells.array(), cells.length())));
        Map<String, Moment> starts = new HashMap<>();
        for (Run run : runs) {
            if (run.time() != null) {
                starts.merge(run.task(), run.time(), Moment::earlier);
            }
        }
        return new Extract(rows, starts, remarks);
    }
}
