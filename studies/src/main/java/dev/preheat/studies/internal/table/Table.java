package dev.preheat.studies.internal.table;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Named columns and the rows under them, from one {@link Piece} of a file. */
public interface Table {
    Header header();

    /** Visits the rows that hold data, in order. */
    void forEach(Consumer<Row> action);

    /** Returns the name of the sheet if the table is one of several in a workbook, and otherwise nothing. */
    default String sheet() {
        return "";
    }

    /** Reads a file that has some of the {@code expected} {@linkplain Cells#loose loose} names. */
    static void read(Path file, Set<String> expected, Consumer<String> notes, BiConsumer<Table, Remarks> action) {
        read(file, Wanted.anyOf(expected), notes, action);
    }

    /** Visits each table of a file in order, and then reports the remarks made on it. */
    static void read(Path file, Wanted wanted, Consumer<String> notes, BiConsumer<Table, Remarks> action) {
        Remarks remarks = new Remarks();
        long[] linesBefore = {0};
        new Splitter().split(file, piece -> {
            long lines = piece.countLines(linesBefore[0]);
            piece.tables(wanted, linesBefore[0], remarks, table -> action.accept(table, remarks));
            linesBefore[0] += lines;
        });
        Notes.report(file, remarks, notes);
    }
}
