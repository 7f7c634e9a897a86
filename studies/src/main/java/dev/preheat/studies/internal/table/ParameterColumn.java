package dev.preheat.studies.internal.table;

import dev.preheat.Parameter;
import dev.preheat.internal.space.ValueSet;
import dev.preheat.internal.space.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads one parameter's cells from the rows of a table. */
public final class ParameterColumn {
    /** Stands for a choice's value that the parameter does not list. */
    public static final double UNLISTED = -1;

    /** Bounds what a column of free text, wrongly declared a choice, can take. */
    private static final int MOST_REMEMBERED = 4096;

    private final Parameter parameter;
    private final ValueSet valueSet;
    private final int column;
    private final Map<String, Double> remembered = new HashMap<>();

    private ParameterColumn(Parameter parameter, int column) {
        this.parameter = parameter;
        this.valueSet = ValueSet.of(parameter);
        this.column = column;
    }

    /** Finds each parameter's column. {@code others} are the names of the other columns that the study uses. */
    public static List<ParameterColumn> find(List<Parameter> parameters, Header header, List<String> others) {
        Set<String> reserved = new HashSet<>(others);
        parameters.forEach(parameter -> reserved.add(parameter.name()));
        Map<Integer, String> owners = new HashMap<>();
        List<ParameterColumn> found = new ArrayList<>();
        for (Parameter parameter : parameters) {
            int column = header.parameter(parameter.name(), reserved);
            String rival = column < 0 ? null : owners.put(column, parameter.name());
            if (rival != null) {
                throw header.error("the column " + Cells.quoted(header.names().get(column)) + " could be "
                        + Cells.quoted(rival) + " or " + Cells.quoted(parameter.name()) + "; rename it");
            }
            found.add(new ParameterColumn(parameter, column));
        }
        return found;
    }

    /** Returns the column, or −1 if the table has none for the parameter. */
    public int column() {
        return column;
    }

    /** Returns the number, the choice's index or {@link #UNLISTED}; NaN if the cell has no value. */
    public double read(Row row) {
        if (column < 0) {
            return Double.NaN;
        }
        if (!valueSet.isNumeric()) {
            String text = row.text(column);
            Double index = remembered.get(text);
            if (index == null) {
                index = choice(text, row.number(column));
                // The same digits can be another number in the next file, where the decimal mark may differ.
                if (remembered.size() < MOST_REMEMBERED && text.indexOf(',') + text.indexOf('.') == -2) {
                    remembered.put(text, index);
                }
            }
            return index;
        }
        double number = row.number(column);
        if (Double.isNaN(number) && !row.isEmpty(column) && !Cells.isAbsent(row.text(column))) {
            throw row.notANumber(column, parameter.name());
        }
        return valueSet.tidy(number);
    }

    /** Matches as written; then 3.0 to 3 and 1 to true; then in any letter case; then an empty cell to "None". */
    private double choice(String text, double number) {
        int index = parameter.indexOf(text);
        if (index < 0 && !Double.isNaN(number)) {
            index = parameter.indexOf(number + 0.0);
            index = index >= 0 ? index : only(value -> numberOf(value) == number);
        }
        if (index < 0) {
            String composed = Cells.composed(text.strip());
            index = only(value -> Cells.composed(Values.text(value).strip()).equalsIgnoreCase(composed));
        }
        if (index < 0 && Cells.isAbsent(text)) {
            index = only(value -> value instanceof String word && word.equalsIgnoreCase("none"));
            return index < 0 ? Double.NaN : index;
        }
        return index;
    }

    private static double numberOf(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        char[] chars = value.toString().toCharArray();
        return Numbers.plain(chars, 0, chars.length, '.');
    }

    /** Returns the index of the one value that passes, or −1. */
    private int only(Predicate<Object> test) {
        List<Object> values = parameter.values();
        int[] found = IntStream.range(0, values.size())
                .filter(i -> test.test(values.get(i)))
                .toArray();
        return found.length == 1 ? found[0] : -1;
    }
}
