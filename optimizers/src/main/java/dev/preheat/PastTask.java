package dev.preheat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;

/**
 * The results of one earlier solve. They may lie outside the space's bounds and constraints. Immutable.
 *
 * <p>A result with no name is of the first objective, and those are the ones that {@link #size} counts. Other outcomes
 * have names, and each has its own results, so a row may lack some.
 */
public final class PastTask {
    private final String name;
    private final Space space;

    /** Row after row: a cell for each parameter, then the value, then the variance or NaN. */
    private final double[] table;

    private final int stride;
    private final Map<String, PastTask> named;
    private final List<double[]> failed;

    private PastTask(String name, Space space, double[] table, Map<String, PastTask> named, List<double[]> failed) {
        this.named = named;
        this.failed = failed;
        this.name = name;
        this.space = space;
        this.table = table;
        this.stride = space.parameters().size() + 2;
    }

    /** Starts a task with no results. */
    public static Builder builder(String name, Space space) {
        return new Builder(name, space);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /** Returns the space in whose parameters the results are written. */
    public Space space() {
        return space;
    }

    /** Returns the number of results. */
    public int size() {
        return table.length / stride;
    }

    /** Returns where result {@code i} was measured. */
    public Point point(int i) {
        return space.layout().point(row(i));
    }

    /** Returns where result {@code i} was measured, as for {@link Builder#add(double[], double, double)}. */
    public double[] row(int i) {
        return Arrays.copyOfRange(table, i * stride, (i + 1) * stride - 2);
    }

    /** Returns the value of result {@code i}. */
    public double value(int i) {
        return table[(i + 1) * stride - 2];
    }

    /** Returns the variance of result {@code i}, if it came with one. */
    public OptionalDouble variance(int i) {
        double variance = table[(i + 1) * stride - 1];
        return Double.isNaN(variance) ? OptionalDouble.empty() : OptionalDouble.of(variance);
    }

    /** Returns the names of the outcomes that have results under a name. */
    public Set<String> outcomes() {
        return Collections.unmodifiableSet(named.keySet());
    }

    /** Returns one named outcome's results as a task of their own, which is empty if it has none. */
    public PastTask outcome(String outcome) {
        PastTask found = named.get(outcome);
        return new PastTask(name, space, found == null ? new double[0] : found.table, Map.of(), List.of());
    }

    /** Returns where trials failed. */
    public List<Point> failures() {
        return failed.stream().map(space.layout()::point).toList();
    }

    @Override
    public String toString() {
        return name + " (" + size() + " results)";
    }

    /** Returns these results under another name, with those of one named outcome as the unnamed ones. */
    PastTask named(String other, String first, boolean keepsNames) {
        return new PastTask(other, space, outcome(first).table, keepsNames ? named : Map.of(), failed);
    }

    /** Returns the rows of {@link #failures}, which must not change. */
    List<double[]> failedRows() {
        return failed;
    }

    /** Checks a result, where a variance of NaN means that none is known. */
    static void checkResult(double value, double variance) {
        // The models square values, so they must stay well inside the range of a double.
        if (!(Math.abs(value) <= 1e150)) {
            throw new IllegalArgumentException("the value is " + value + "; expected a number within ±1e150");
        }
        if (variance < 0 || variance > 1e300) {
            throw new IllegalArgumentException("the variance is " + variance + "; expected 0 to 1e300");
        }
    }

    /** Checks results by name, where a variance that is not known is left out. */
    static void checkResults(Map<String, Double> values, Map<String, Double> variances) {
        values.forEach((outcome, value) -> checkResult(outcome, value, variances.getOrDefault(outcome, Double.NaN)));
        variances.forEach((outcome, variance) -> {
            if (!values.containsKey(outcome) || Double.isNaN(variance)) {
                throw new IllegalArgumentException(
                        "\"" + outcome + "\" has a variance of " + variance + "; expected a number, beside a value");
            }
        });
    }

    private static void checkResult(String outcome, double value, double variance) {
        try {
            checkResult(value, variance);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("\"" + outcome + "\": " + e.getMessage(), e);
        }
    }

    /** As {@link #checkResult(double, double)}, for a variance that the caller claims to know. */
    static double known(double variance) {
        if (Double.isNaN(variance)) {
            throw new IllegalArgumentException("the variance is NaN; leave it out if it is not known");
        }
        return variance;
    }

    /** Collects the results of a {@link PastTask}. */
    public static final class Builder {
        private final String name;
        private final Space space;
        private final Map<String, Builder> named = new LinkedHashMap<>();
        private final List<double[]> failed = new ArrayList<>();
        private double[] table = new double[0];
        private int length;

        private Builder(String name, Space space) {
            this.name = name;
            this.space = space;
        }

        /** Adds a result whose noise is to be learned. */
        public Builder add(Point point, double value) {
            return add(space.layout().row(point), value, Double.NaN);
        }

        /** Adds a result with the variance of its value. */
        public Builder add(Point point, double value, double variance) {
            return add(space.layout().row(point), value, known(variance));
        }

        /**
         * Adds a result without the cost of a {@link Point}.
         *
         * @param row one cell per parameter in declared order, which is copied: a number, a choice's index, or NaN
         *     where the parameter was inactive or did not exist
         * @param value the result
         * @param variance of the value, or NaN if not known
         */
        public Builder add(double[] row, double value, double variance) {
            checkRow(row);
            checkResult(value, variance);
            if (length + row.length + 2 > table.length) {
                table = Arrays.copyOf(table, Math.addExact(table.length, table.length / 2 + 16 * (row.length + 2)));
            }
            System.arraycopy(row, 0, table, length, row.length);
            length += row.length;
            table[length++] = value;
            table[length++] = variance;
            return this;
        }

        /** Adds a row's result for a named outcome. The arguments are as for {@link #add(double[], double, double)}. */
        public Builder add(double[] row, String outcome, double value, double variance) {
            checkRow(row);
            checkResult(outcome, value, variance);
            named.computeIfAbsent(outcome, unused -> new Builder(name, space)).add(row, value, variance);
            return this;
        }

        /** Adds results by the names of their outcomes, with noise to be learned. */
        public Builder add(Point point, Map<String, Double> values) {
            return add(point, values, Map.of());
        }

        /** Adds results by the names of their outcomes, with the variances of some. If one is refused, none is added. */
        public Builder add(Point point, Map<String, Double> values, Map<String, Double> variances) {
            double[] row = space.layout().row(point);
            checkResults(values, variances);
            new TreeMap<>(values)
                    .forEach((outcome, value) -> add(row, outcome, value, variances.getOrDefault(outcome, Double.NaN)));
            return this;
        }

        /** Adds a trial that gave no result. An optimizer keeps away from where many did. */
        public Builder fail(Point point) {
            return fail(space.layout().row(point));
        }

        /** As {@link #fail(Point)}, for a row as in {@link #add(double[], double, double)}. */
        public Builder fail(double[] row) {
            checkRow(row);
            failed.add(row.clone());
            return this;
        }

        /** Returns the task. */
        public PastTask build() {
            Map<String, PastTask> tasks = new LinkedHashMap<>();
            named.forEach((outcome, results) -> tasks.put(outcome, results.build()));
            return new PastTask(name, space, Arrays.copyOf(table, length), tasks, List.copyOf(failed));
        }

        private void checkRow(double[] row) {
            List<Parameter> parameters = space.parameters();
            if (row.length != parameters.size()) {
                throw new IllegalArgumentException(
                        "the row has " + row.length + " cells; expected " + parameters.size());
            }
            for (int p = 0; p < row.length; p++) {
                Parameter parameter = parameters.get(p);
                double cell = row[p];
                if (!Double.isNaN(cell) && !space.layout().values(p).canModel(cell)) {
                    throw new IllegalArgumentException("\"" + parameter.name() + "\" cannot be " + cell);
                }
            }
        }
    }
}
