package dev.preheat.internal.space;

import dev.preheat.Parameter;
import dev.preheat.Point;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Converts between points and rows. A row has one cell per parameter, in declared order and the parameter's own units:
 * a label's index, and NaN where the parameter is inactive. See {@link ValueSet}.
 */
public final class Layout implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Parameter> parameters;
    private final List<ValueSet> values;
    private final Map<String, Integer> indexByName = new HashMap<>();
    private final List<List<Condition>> conditions = new ArrayList<>();

    /** The cells of {@code parent} that activate a parameter, sorted. */
    private record Condition(int parent, double[] cells) implements Serializable {}

    public Layout(List<Parameter> parameters) {
        this.parameters = List.copyOf(parameters);
        values = parameters.stream().map(ValueSet::of).toList();
        for (Parameter parameter : parameters) {
            if (indexByName.put(parameter.name(), indexByName.size()) != null) {
                throw new IllegalArgumentException("parameter \"" + parameter.name() + "\" is declared twice");
            }
        }
        for (Parameter parameter : parameters) {
            conditions.add(parameter.conditions().entrySet().stream()
                    .map(entry -> condition(parameter, entry.getKey(), entry.getValue()))
                    .toList());
        }
        int[] state = new int[parameters.size()];
        for (int p = 0; p < parameters.size(); p++) {
            rejectCycle(p, state);
        }
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    /** Returns what parameter {@code p} can take. */
    public ValueSet values(int p) {
        return values.get(p);
    }

    /** Returns the cells of parameter {@code p} that some condition names, in ascending order. */
    double[] decisiveCells(int p) {
        return conditions.stream()
                .flatMap(List::stream)
                .filter(condition -> condition.parent == p)
                .flatMapToDouble(condition -> Arrays.stream(condition.cells))
                .distinct()
                .sorted()
                .toArray();
    }

    /** Moves each cell to the nearest that may be suggested, and returns the row. */
    double[] round(double[] row) {
        for (int p = 0; p < row.length; p++) {
            row[p] = values.get(p).nearest(row[p]);
        }
        return row;
    }

    /** Sets to NaN the cells that would be inactive if the row were rounded, and returns the row. */
    double[] mask(double[] row) {
        double[] rounded = round(row.clone());
        for (int p = 0; p < row.length; p++) {
            row[p] = isActive(p, rounded) ? row[p] : Double.NaN;
        }
        return row;
    }

    /** Returns the position of a parameter, or −1. */
    public int indexOf(String name) {
        return indexByName.getOrDefault(name, -1);
    }

    /** Returns whether the parents' cells make parameter {@code p} active. */
    public boolean isActive(int p, double[] row) {
        for (Condition condition : conditions.get(p)) {
            if (Arrays.binarySearch(condition.cells, row[condition.parent] + 0.0) < 0
                    || !isActive(condition.parent, row)) {
                return false;
            }
        }
        return true;
    }

    /** Sets the inactive cells to NaN, and returns the row. */
    public double[] deactivate(double[] row) {
        for (int p = 0; p < row.length; p++) {
            if (!isActive(p, row)) {
                row[p] = Double.NaN;
            }
        }
        return row;
    }

    /** Returns a point's row. Bounds are not checked, and the value of an inactive parameter is ignored. */
    public double[] row(Point point) {
        double[] row = new double[parameters.size()];
        Arrays.fill(row, Double.NaN);
        point.asMap().forEach((name, value) -> {
            int p = indexOf(name);
            if (p < 0) {
                List<String> names = parameters.stream().map(Parameter::name).toList();
                throw new IllegalArgumentException("\"" + name + "\" is not a parameter; expected one of " + names);
            }
            row[p] = values.get(p).cell(value);
        });
        for (int p = 0; p < row.length; p++) {
            if (Double.isNaN(row[p]) && isActive(p, row)) {
                throw new IllegalArgumentException("\"" + parameters.get(p).name() + "\" has no value");
            }
        }
        return deactivate(row);
    }

    /** Returns a row's point. */
    public Point point(double[] row) {
        Map<String, Object> named = new LinkedHashMap<>();
        for (int p = 0; p < row.length; p++) {
            if (!Double.isNaN(row[p])) {
                named.put(parameters.get(p).name(), values.get(p).value(row[p]));
            }
        }
        return Point.of(named);
    }

    private Condition condition(Parameter child, String parentName, List<Object> wanted) {
        int index = indexOf(parentName);
        String subject = "parameter \"" + child.name() + "\" depends on \"" + parentName + "\", ";
        if (index < 0 || !values.get(index).isDiscrete()) {
            throw new IllegalArgumentException(
                    subject + "which is not a declared choice or integer, an ordinal, or a real with a step");
        }
        if (parameters.get(index).isFidelity()) {
            throw new IllegalArgumentException(subject + "which is a fidelity; a setting must be the same at each");
        }
        try {
            return new Condition(
                    index,
                    wanted.stream()
                            .mapToDouble(values.get(index)::cell)
                            .sorted()
                            .toArray());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(subject + "but " + e.getMessage(), e);
        }
    }

    /** Depth-first search, where a state of 1 is on the current path and 2 is finished. */
    private void rejectCycle(int p, int[] state) {
        if (state[p] == 1) {
            throw new IllegalArgumentException(
                    "parameter \"" + parameters.get(p).name() + "\" depends on itself");
        }
        if (state[p] == 0) {
            state[p] = 1;
            conditions.get(p).forEach(condition -> rejectCycle(condition.parent, state));
            state[p] = 2;
        }
    }
}
