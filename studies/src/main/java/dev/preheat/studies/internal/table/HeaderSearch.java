package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header among the first lines of delimited text, below any title. It is the line with the most expected
 * names; among equals, the one with the most words that is as wide as the row after it; among equals again, the first.
 */
final class HeaderSearch {
    /** A possible header, which starts at {@code offset} in the text. */
    record Found(char delimiter, int offset, long line, List<String> names, int matches, int fit) {
        boolean beats(@Nullable Found other) {
            return other == null || matches > other.matches || (matches == other.matches && fit > other.fit);
        }
    }

    private static final int MOST_LINES = 100;

    private final Path file;
    private final String text;
    private final Set<String> expected;
    private @Nullable Found best;
    private @Nullable InputException firstError;

    HeaderSearch(Path file, String text, Set<String> expected) {
        this.file = file;
        this.text = text;
        this.expected = expected;
    }

    Found best() {
        if (firstError != null && (best == null || (best.matches == 0 && best.names.size() == 1))) {
            throw firstError;
        }
        if (best == null) {
            throw new InputException(file, "is empty; expected a header line and rows");
        }
        return best;
    }

    /** Each line is parsed afresh, so that a stray quote in a title cannot swallow the header. */
    void tryDelimiter(char delimiter) {
        Row row = Row.withDecimalPoint(file);
        boolean belowData = false;
        int offset = 0;
        for (int line = 1; line <= MOST_LINES && offset < text.length() && !isSettled(); line++) {
            try {
                belowData |= consider(delimiter, offset, line, belowData, row);
            } catch (InputException e) {
                firstError = firstError == null ? e : firstError;
                if (row.size() > Limits.COLUMNS) {
                    throw e;
                }
            }
            offset = afterLine(offset);
        }
    }

    /** No title has most of the expected names, each in a cell of its own. */
    private boolean isSettled() {
        return best != null && best.matches >= Math.max(2, expected.size() / 2);
    }

    /** Returns whether the line holds only numbers, below which nothing but expected names can mark a header. */
    private boolean consider(char delimiter, int offset, int line, boolean belowData, Row row) {
        boolean padded = Records.isPadded(text.substring(offset, afterLine(offset)), delimiter);
        Records records = new Records(text.substring(offset), delimiter, padded, line - 1, row);
        if (!records.next() || row.isEmptyFrom(0)) {
            return false;
        }
        List<String> names = row.texts();
        if (names.size() > 1 && names.get(0).startsWith("# ")) {
            names.set(0, names.get(0).substring(2)); // NumPy writes its header as a comment.
        }
        // A row of types under the header repeats one word, as in DATA, DATA, DATA.
        Set<String> words = new HashSet<>();
        int matches = 0;
        for (int column = 0; column < names.size(); column++) {
            String name = names.get(column);
            if (!name.isEmpty() && Double.isNaN(row.number(column)) && name.indexOf(';') + name.indexOf('\t') == -2) {
                words.add(name);
            }
            if (expected.contains(Cells.loose(name)) || expected.contains(Cells.loose(Tool.withoutPrefix(name)))) {
                matches++;
            }
        }
        if (matches > 0 || !belowData) {
            Found found = new Found(delimiter, offset, line, names, matches, fit(words.size(), records, row));
            best = found.beats(best) ? found : best;
        }
        return words.isEmpty();
    }

    /** Scores a line by its words, with a little off if a blank line follows or the next row has another width. */
    private static int fit(int words, Records records, Row row) {
        int width = row.size();
        boolean gap = false;
        try {
            while (records.next()) {
                if (!row.isEmptyFrom(0)) {
                    return 4 * Math.min(words, row.size()) - (row.size() == width ? 0 : 2) - (gap ? 1 : 0);
                }
                gap = true;
            }
        } catch (InputException e) {
            return 4 * words - 2; // If this line is the header, reading the rows will report the error.
        }
        return 4 * words - 3;
    }

    private int afterLine(int offset) {
        int at = offset;
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
            at++;
        }
        return Math.min(text.length(), at + (text.startsWith("\r\n", at) ? 2 : 1));
    }
}
