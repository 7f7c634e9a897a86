package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.table.Numbers.Mark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The current row of a table, its cells trimmed. One object serves all rows, so a reader must not keep it. A column of
 * −1, or one past the last cell, reads as empty.
 */
public final class Row {
    /** Decides about a cell such as 1,234, which does not speak for itself. */
    interface Marks {
        /** Returns the column's decimal mark, given the one mark that is written in the cell. */
        Mark of(Row row, int column, Mark written);
    }

    private final Path file;
    private final Marks marks;
    private char[] chars = new char[256];
    private int[] ends = new int[16];
    private int size;
    private long line;
    private String label = "";
    private @Nullable BitSet percentages;

    Row(Path file, Marks marks) {
        this.file = file;
        this.marks = marks;
    }

    /** Returns a row for a format whose numbers have a decimal point. */
    static Row withDecimalPoint(Path file) {
        return new Row(file, (row, column, written) -> Mark.POINT);
    }

    /** Says in which columns every number has a percent sign, so that 5% can only mean 5. */
    void expectPercentages(BitSet columns) {
        percentages = columns.isEmpty() ? null : columns;
    }

    void begin(long line) {
        this.line = line;
        size = 0;
    }

    /** Begins a row that has a name in place of a line. */
    void begin(String label) {
        begin(0);
        this.label = label + ": ";
    }

    void add(String text) {
        append(text.toCharArray(), 0, text.length());
    }

    /** Adds a cell of a CSV file, trimmed or else freed of its {@linkplain Cells#needsGuard guard}. */
    void add(char[] source, int offset, int length, boolean quoted) {
        int start = offset;
        int end = offset + length;
        while (start < end && Cells.isSpace(source[start])) {
            start++;
        }
        while (start < end && Cells.isSpace(source[end - 1])) {
            end--;
        }
        if (start < end && source[start] == '\'') {
            int guardedEnd = quoted ? offset + length : end;
            if (Cells.needsGuard(new String(source, start + 1, guardedEnd - start - 1))) {
                start++;
                end = guardedEnd;
            }
        }
        append(source, start, end - start);
    }

    /** Drops cells, or adds empty ones, until there are this many. */
    void resize(int cells) {
        while (size < cells) {
            add("");
        }
        size = cells;
    }

    private void append(char[] source, int offset, int length) {
        int start = start(size);
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, 2 * size);
        }
        if (start + length > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (start + length));
        }
        System.arraycopy(source, offset, chars, start, length);
        ends[size++] = start + length;
    }

    /** Returns the line on which the row starts, or 0 in a database. */
    public long line() {
        return line;
    }

    /** Returns the number of cells written, empty ones included. */
    public int size() {
        return size;
    }

    public boolean isEmpty(int column) {
        return column < 0 || column >= size || start(column) == ends[column];
    }

    /** Returns whether the cells from {@code column} on are all empty. */
    boolean isEmptyFrom(int column) {
        return column >= size || start(column) == ends[size - 1];
    }

    public String text(int column) {
        return isEmpty(column) ? "" : new String(chars, start(column), ends[column] - start(column));
    }

    /** Returns whether a cell's text is {@code text}, without making a string of it. */
    public boolean is(int column, String text) {
        if (isEmpty(column)) {
            return text.isEmpty();
        }
        int start = start(column);
        if (ends[column] - start != text.length()) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            if (chars[start + i] != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether a cell starts with a lower-case prefix, in any letter case. */
    boolean startsWith(int column, String prefix) {
        int start = start(column);
        for (int i = 0; i < prefix.length(); i++) {
            if (start + i == ends[column] || Character.toLowerCase(chars[start + i]) != prefix.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Returns a cell's number, or NaN if it has none that is finite and beyond doubt. */
    public double number(int column) {
        if (isEmpty(column)) {
            return Double.NaN;
        }
        if (percentages != null && percentages.get(column)) {
            return is(column, "0") ? 0 : percentage(column);
        }
        int start = start(column);
        int end = ends[column];
        double number = Numbers.plain(chars, start, end, '.');
        if (Double.isNaN(number) || Numbers.isAmbiguous(chars, start, end)) {
            number = localized(column, number);
        }
        return Double.isFinite(number) ? number : Double.NaN;
    }

    /** Returns the number before a cell's percent sign, or NaN. */
    double percentage(int column) {
        if (isEmpty(column) || chars[ends[column] - 1] != '%') {
            return Double.NaN;
        }
        Row bare = new Row(file, (row, only, written) -> marks.of(this, column, written));
        bare.add(chars, start(column), ends[column] - 1 - start(column), false);
        return bare.number(0);
    }

    /** Returns whether no cell holds a number. */
    public boolean hasNoNumber() {
        return IntStream.range(0, size).allMatch(column -> Double.isNaN(number(column)));
    }

    private double localized(int column, double plain) {
        int start = start(column);
        int end = ends[column];
        if (!Double.isNaN(plain)) {
            return marks.of(this, column, Mark.POINT) == Mark.COMMA
                    ? Numbers.formatted(text(column), Mark.COMMA)
                    : plain;
        }
        double comma = Numbers.plain(chars, start, end, ',');
        if (Character.isLetter(chars[start]) || !(Double.isNaN(comma) || Numbers.isAmbiguous(chars, start, end))) {
            return comma;
        }
        comma = Numbers.formatted(text(column), Mark.COMMA);
        double point = Numbers.formatted(text(column), Mark.POINT);
        if (Double.isNaN(point) || Double.isNaN(comma) || point == comma) {
            return Double.isNaN(point) ? comma : point;
        }
        return switch (marks.of(this, column, text(column).indexOf(',') < 0 ? Mark.POINT : Mark.COMMA)) {
            case POINT -> point;
            case COMMA -> comma;
            case UNKNOWN -> Double.NaN;
        };
    }

    /** Returns the decimal mark that a cell proves, by being a number with that one alone. */
    Mark provenMark(int column) {
        if (isEmpty(column) || Numbers.isAmbiguous(chars, start(column), ends[column])) {
            return Mark.UNKNOWN;
        }
        String text = text(column);
        if (text.indexOf(',') < 0 && text.indexOf('.') < 0) {
            return Mark.UNKNOWN;
        }
        if (!Double.isNaN(Numbers.plain(chars, start(column), ends[column], '.'))) {
            return Mark.POINT;
        }
        boolean point = !Double.isNaN(Numbers.formatted(text, Mark.POINT));
        boolean comma = !Double.isNaN(Numbers.formatted(text, Mark.COMMA));
        return point == comma ? Mark.UNKNOWN : point ? Mark.POINT : Mark.COMMA;
    }

    /** Returns the error for a cell, called {@code name}, in which {@link #number} found none. */
    public InputException notANumber(int column, String name) {
        String text = text(column);
        String cause = "; expected a number";
        if (percentages != null && percentages.get(column)) {
            cause = "; expected a percentage, as in the rows above";
        } else if (Double.isFinite(Numbers.formatted(text, Mark.POINT))) {
            cause = ", whose comma could mark decimals or thousands; write it with a decimal point or no mark";
        } else if (text.endsWith("%")) {
            cause += " without the percent sign, since 5% could mean 5 or 0.05 unless the whole column has one";
        }
        return error(Cells.quoted(name) + " is " + (text.isEmpty() ? "empty" : Cells.quoted(text)) + cause);
    }

    public InputException error(String problem) {
        return new InputException(file, line, label + problem);
    }

    List<String> texts() {
        List<String> texts = new ArrayList<>(size);
        for (int column = 0; column < size; column++) {
            texts.add(text(column));
        }
        return texts;
    }

    private int start(int column) {
        return column == 0 ? 0 : ends[column - 1];
    }
}
