package dev.preheat.studies.internal.table;

import dev.preheat.studies.internal.table.Numbers.Mark;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The rows of CSV or TSV text, without the blank lines, comments and repeated headers among them. */
final class DelimitedTable implements Table {
    private static final Set<String> TOTALS = Set.of("total", "total:", "totals", "grandtotal");

    private final Dialect dialect;
    private final List<String> names;
    private final String text;
    private final long linesBefore;
    private final boolean first;
    private final String sheet;
    private final Remarks remarks;
    private boolean totalSeen;

    DelimitedTable(Dialect dialect, String text, long linesBefore, boolean first, String sheet, Remarks remarks) {
        this.dialect = dialect;
        this.names = dialect.names();
        this.text = text;
        this.linesBefore = linesBefore;
        this.first = first;
        this.sheet = sheet;
        this.remarks = remarks;
    }

    @Override
    public Header header() {
        return dialect.header();
    }

    @Override
    public String sheet() {
        return sheet;
    }

    @Override
    public void forEach(Consumer<Row> action) {
        Row row = new Row(dialect.file(), this::mark);
        row.expectPercentages(dialect.percentages());
        totalSeen = false;
        Records records = dialect.records(text, first, linesBefore, row);
        if (first) {
            records.next();
            if (dialect.headerLine() > 1) {
                remarks.file("skipped what stands above the header", dialect.headerLine(), "");
            }
            dialect.percentages().stream()
                    .forEach(column -> remarks.file("read the percentages of " + Cells.quoted(names.get(column))
                            + " as written, so that 5% is 5"));
        }
        while (records.next()) {
            if (holdsData(row)) {
                action.accept(row);
            }
        }
    }

    private boolean holdsData(Row row) {
        if (row.isEmptyFrom(0)) {
            return false;
        }
        if (repeatsHeader(row)) {
            remarks.row("skipped, repeating the header", row, -1);
            return false;
        }
        if (isComment(row)) {
            remarks.row("skipped as a comment", row, 0);
            return false;
        }
        if (!row.isEmptyFrom(names.size())) {
            throw row.error("has " + row.size() + " cells, but the header on line " + dialect.headerLine() + " has "
                    + names.size() + "; a cell that contains the delimiter needs quotes");
        }
        if (isTotal(row)) {
            remarks.row("skipped as the total of the others", row, 0);
            return false;
        }
        return true;
    }

    /** A value such as #ff0000 is no comment. A spreadsheet pads a comment to the width of the table. */
    private boolean isComment(Row row) {
        return row.startsWith(0, "#")
                && (row.size() != names.size() || (row.isEmptyFrom(1) && row.startsWith(0, "# ")));
    }

    /** Returns whether this is the last row, and the only one labelled "Total", with nothing else but numbers. */
    private boolean isTotal(Row row) {
        boolean likely = row.startsWith(0, "total") || row.startsWith(0, "grand");
        if (!likely || totalSeen || !TOTALS.contains(Cells.loose(row.text(0)))) {
            return false;
        }
        totalSeen = true;
        return IntStream.range(1, row.size()).allMatch(c -> row.isEmpty(c) || !Double.isNaN(row.number(c)))
                && text.lines().skip(row.line() - linesBefore).allMatch(line -> line.matches("[\\s,;|]*"));
    }

    private boolean repeatsHeader(Row row) {
        for (int column = 0; column < names.size(); column++) {
            if (!row.is(column, names.get(column))) {
                return false;
            }
        }
        // In a list of bare numbers the first is data, though it stands where a header would.
        return names.size() > 1 || Double.isNaN(row.number(0));
    }

    private Mark mark(Row row, int column, Mark written) {
        if (column >= names.size()) {
            return Mark.POINT; // A program printed it, in a dictionary.
        }
        Mark proven = dialect.provenMark(column);
        if (proven == Mark.UNKNOWN && dialect.suggestsDecimalComma()) {
            remarks.file(
                    "read a lone point or comma as a decimal mark, not as thousands", row.line(), row.text(column));
            return written;
        }
        return proven == Mark.UNKNOWN && written == Mark.POINT ? Mark.POINT : proven;
    }
}
