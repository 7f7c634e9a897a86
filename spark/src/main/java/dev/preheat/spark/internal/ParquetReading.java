package dev.preheat.spark.internal;

import dev.preheat.spark.internal.Sources.Source;
import dev.preheat.studies.internal.history.Extractor;
import dev.preheat.studies.internal.table.CellTable;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** Passes the cells of a {@link ParquetTable} through the rules that apply to any history file. */
final class ParquetReading extends Reading {
    /** About the rows in a piece of a text file. */
    private static final int STRETCH_ROWS = 4096;

    /** A row has its file and its index there before its cells. */
    private static final int LOCATION = 2;

    /** What executors must know of a table. */
    record Layout(List<String> names, Map<String, Source> byPath) implements Serializable {
        /** Returns the source that is this file, or else the folder that holds it. */
        Source sourceOf(URI file) {
            String path = file.getPath();
            while (!byPath.containsKey(path)) {
                path = path.substring(0, path.lastIndexOf('/'));
            }
            return Objects.requireNonNull(byPath.get(path));
        }
    }

    private final Iterator<Row> rows;
    private final Layout layout;
    private final Extractor extractor;
    private @Nullable Row ahead;

    ParquetReading(Iterator<Row> rows, Layout layout, Extractor extractor, CollectionAccumulator<byte[]> driver) {
        super(driver);
        this.rows = rows;
        this.layout = layout;
        this.extractor = extractor;
        ahead = rows.hasNext() ? rows.next() : null;
    }

    @Override
    @Nullable
    Stretch read() {
        if (ahead == null) {
            return null;
        }
        String file = ahead.getString(0);
        long first = ahead.getLong(1);
        List<List<String>> cells = new ArrayList<>();
        while (ahead != null
                && cells.size() < STRETCH_ROWS
                && ahead.getLong(1) == first + cells.size()
                && ahead.getString(0).equals(file)) {
            cells.add(cells(ahead));
            ahead = rows.hasNext() ? rows.next() : null;
        }
        URI uri = URI.create(file);
        Path shown = Sources.shown(uri);
        return new Stretch(
                layout.sourceOf(uri),
                shown,
                first,
                extractor.read(new CellTable(shown, layout.names, first + 1, cells)));
    }

    private static List<String> cells(Row row) {
        List<String> cells = new ArrayList<>(row.length() - LOCATION);
        for (int i = LOCATION; i < row.length(); i++) {
            cells.add(row.isNullAt(i) ? "" : row.getString(i).strip());
        }
        return cells;
    }
}
