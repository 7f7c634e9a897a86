package dev.preheat.studies.internal.table;

import dev.preheat.studies.internal.table.Numbers.Mark;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a delimited file is laid out, judged from its first piece: the delimiter, the header and the decimal marks. */
final class Dialect {
    static final String DELIMITERS = ",;\t|";

    private final Path file;
    private final String start;
    private final HeaderSearch.Found found;
    private final Header header;
    private final @Nullable Mark[] marks;
    private final BitSet percentages = new BitSet();
    private @Nullable Mark fileMark;

    private Dialect(Path file, String start, HeaderSearch.Found found) {
        this.file = file;
        this.start = start;
        this.found = found;
        header = new Header(file, found.line(), found.names());
        marks = new Mark[found.names().size()];
        if (start.indexOf('%') >= 0) {
            findPercentages();
        }
    }

    /** Tries each delimiter that occurs, and takes the one that gives the most convincing header. */
    static Dialect of(Path file, String start, Set<String> expected, String delimiters) {
        HeaderSearch search = new HeaderSearch(file, start, expected);
        for (int i = 0; i < delimiters.length(); i++) {
            char delimiter = delimiters.charAt(i);
            if (delimiter == ',' || start.indexOf(delimiter) >= 0) {
                search.tryDelimiter(delimiter);
            }
        }
        return new Dialect(file, start, search.best());
    }

    Path file() {
        return file;
    }

    Header header() {
        return header;
    }

    /** Returns the header's cells as they are written. */
    List<String> names() {
        return found.names();
    }

    /** Returns the columns in which every number has a percent sign. */
    BitSet percentages() {
        return percentages;
    }

    /** Returns the line on which the header starts. */
    long headerLine() {
        return found.line();
    }

    /** Returns the records of a piece; those of the first begin with the header. */
    Records records(String text, boolean first, long linesBefore, Row row) {
        // A single column has no delimiter, so a comma in it belongs to a number.
        char delimiter = marks.length == 1 ? '\t' : found.delimiter();
        String body = first ? text.substring(found.offset()) : text;
        long before = first ? found.line() - 1 : linesBefore;
        return new Records(body, delimiter, Records.isPadded(body, delimiter), before, row);
    }

    /** Returns the mark that the column's other numbers prove, or failing that the other columns'. */
    Mark provenMark(int column) {
        Mark mark = marks[column];
        if (mark == null) {
            mark = firstProof(column, column + 1);
            if (mark == Mark.UNKNOWN) {
                fileMark = fileMark == null ? firstProof(0, marks.length) : fileMark;
                mark = fileMark;
            }
            marks[column] = mark;
        }
        return mark;
    }

    /** Semicolons are used where the comma is the decimal mark. */
    boolean suggestsDecimalComma() {
        return found.delimiter() == ';' && marks.length > 1;
    }

    /** Zero needs no sign, since it is the same either way. */
    private void findPercentages() {
        Row row = Row.withDecimalPoint(file);
        BitSet bare = new BitSet();
        Records records = records(start, true, 0, row);
        records.next();
        while (records.next()) {
            for (int column = bare.nextClearBit(0); column < marks.length; column = bare.nextClearBit(column + 1)) {
                if (!Double.isNaN(row.percentage(column))) {
                    percentages.set(column);
                } else if (Math.abs(row.number(column)) > 0) {
                    bare.set(column);
                }
            }
        }
        percentages.andNot(bare);
    }

    private Mark firstProof(int fromColumn, int toColumn) {
        Row row = Row.withDecimalPoint(file);
        Records records = records(start, true, 0, row);
        records.next();
        while (records.next()) {
            for (int column = fromColumn; column < toColumn; column++) {
                Mark mark = row.provenMark(column);
                if (mark != Mark.UNKNOWN) {
                    return mark;
                }
            }
        }
        return Mark.UNKNOWN;
    }
}
