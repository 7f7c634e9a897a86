package dev.preheat.studies.internal.infer;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Doubles;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.OptunaDistribution;
import dev.preheat.studies.internal.table.Row;
import dev.preheat.studies.internal.table.Tool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cells, over all files, of a column that may be a parameter. Each is a number, a word or blank. */
final class Column {
    /** More different words than this are free text, and are not kept. */
    static final int MOST_CHOICES = 100;

    private static final String BLANK = "";

    /** What the user has said about a column. */
    enum Said {
        NOTHING,
        SETTING,
        IGNORED,
        /** It is not in the user's list of all the settings. */
        UNNAMED
    }

    final String name;
    final Tool tool;
    final boolean followsObjective;
    final List<OptunaDistribution> declared = new ArrayList<>();
    Said said = Said.NOTHING;

    private boolean metadata;
    private double @Nullable [] distinct;

    /** For each row: its number or NaN, and its word, which is null for a number or where the file lacks the column. */
    private final Doubles numbers = new Doubles();

    private final List<@Nullable String> words = new ArrayList<>();
    private final Map<String, String> distinctWords = new LinkedHashMap<>();
    private final Map<String, String> respellings = new LinkedHashMap<>();

    /** The first few different numbers, each a Double if it was written with a fraction, and otherwise a Long. */
    private final Map<Double, Object> spellings = new TreeMap<>();

    private @Nullable InputException firstWord;

    Column(String name, Tool tool, boolean followsObjective) {
        this.name = name;
        this.tool = tool;
        this.followsObjective = followsObjective;
    }

    /** Records the cell in a row of units or types. Summit's data sets have such a row. */
    void describe(String legend) {
        metadata |= legend.equalsIgnoreCase("metadata");
    }

    boolean isMetadata() {
        return metadata;
    }

    /** Returns whether neither the user nor the tool has said if this is a setting. */
    boolean isOpen() {
        return said == Said.NOTHING && !tool.marksParameters();
    }

    boolean varies() {
        return spellings.size() + distinctWords.size() > 1;
    }

    /** Returns how many rows have a number. */
    long numberCount() {
        return Arrays.stream(numbers.array(), 0, numbers.length())
                .filter(number -> !Double.isNaN(number))
                .count();
    }

    /** Records the cell of row {@code index}. Rows come in order. */
    void add(int index, Row row, int column) {
        while (words.size() < index) {
            numbers.add(Double.NaN);
            words.add(null);
        }
        double number = row.number(column) + 0.0;
        numbers.add(number);
        words.add(Double.isNaN(number) ? word(row, column) : null);
        if (!Double.isNaN(number) && spellings.size() <= MOST_CHOICES && !spellings.containsKey(number)) {
            spellings.put(number, Choices.number(number, row.text(column)));
        }
    }

    private String word(Row row, int column) {
        String text = row.text(column);
        boolean none = text.equalsIgnoreCase(Choices.NONE);
        if (Cells.isAbsent(text) && !none) {
            return BLANK;
        }
        if (firstWord == null && !none) {
            firstWord = row.notANumber(column, name);
        }
        if (distinctWords.size() > MOST_CHOICES) {
            return "…";
        }
        // A program spells each value one way, and people may not.
        String key = tool.marksParameters() ? text : Cells.composed(text).toLowerCase(Locale.ROOT);
        String word = distinctWords.computeIfAbsent(key, unused -> text);
        if (!word.equals(text)) {
            respellings.putIfAbsent(text, word);
        }
        return word;
    }

    /** Returns the row's number, or NaN. */
    double number(int row) {
        return row < words.size() ? numbers.array()[row] : Double.NaN;
    }

    /** Returns the row's number or word, or null if it has neither. */
    @Nullable
    Object value(int row) {
        String word = row < words.size() ? words.get(row) : null;
        if (word != null) {
            return word.isEmpty() ? null : word;
        }
        return Double.isNaN(number(row)) ? null : number(row);
    }

    /** Returns whether the row's file has this column, and the cell is empty. */
    boolean isBlank(int row) {
        return row < words.size() && BLANK.equals(words.get(row));
    }

    /** Returns the different words in order of appearance. */
    Collection<String> words() {
        return distinctWords.values();
    }

    /** Returns each later spelling of a word with the first, which stands for it. */
    Map<String, String> respellings() {
        return respellings;
    }

    /** Returns the complaint about the first word other than "None", if there is one, were this a numeric column. */
    @Nullable
    InputException firstWord() {
        return firstWord;
    }

    /** Returns the different numbers in order, as they were written: all of them, if no more than the most choices. */
    Collection<Object> spelledNumbers() {
        return spellings.values();
    }

    /** Returns the different numbers in order, once all rows have been added. */
    double[] distinctNumbers() {
        distinct = distinct == null ? sortDistinct() : distinct;
        return distinct;
    }

    private double[] sortDistinct() {
        double[] sorted = Arrays.copyOf(numbers.array(), numbers.length());
        Arrays.sort(sorted);
        int count = 0;
        for (double number : sorted) {
            if (!Double.isNaN(number) && (count == 0 || number != sorted[count - 1])) {
                sorted[count++] = number;
            }
        }
        return Arrays.copyOf(sorted, count);
    }
}
