package dev.preheat.internal.space;

import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.internal.Vectors;
import java.util.List;

/**
 * Converts between a {@link Layout}'s rows and the features that models see. A number is one feature, with its bounds
 * at 0 and 1, linear in the value or its logarithm; an inactive one sits at ½. A choice is one feature for each value,
 * scaled so that any two values are 1 apart; an inactive one is all zeros. Ordered labels are one feature, evenly spaced.
 *
 * <p>A fixed number sits at ½. It has no range of its own to measure past values by, so it takes theirs.
 */
public final class Encoding {
    private static final double HOT = Math.sqrt(0.5);

    private final Parameter[] parameters;
    private final boolean[] choices;
    private final int[] first;
    private final int[] owners;
    private final double[] origins;
    private final double[] spans;

    Encoding(Layout layout, List<PastTask> history) {
        parameters = layout.parameters().toArray(Parameter[]::new);
        choices = new boolean[parameters.length];
        first = new int[parameters.length + 1];
        origins = new double[parameters.length];
        spans = new double[parameters.length];
        for (int p = 0; p < parameters.length; p++) {
            choices[p] = !layout.values(p).isOrdered();
            first[p + 1] = first[p] + (choices[p] ? parameters[p].values().size() : 1);
            origins[p] = scaled(p, parameters[p].min());
            if (choices[p]) {
                spans[p] = 1;
            } else {
                spans[p] = parameters[p].isFixed() ? pastSpan(p, history) : scaled(p, parameters[p].max()) - origins[p];
            }
        }
        owners = new int[first[parameters.length]];
        for (int p = 0; p < parameters.length; p++) {
            for (int f = first[p]; f < first[p + 1]; f++) {
                owners[f] = p;
            }
        }
    }

    /** Returns the number of features. */
    public int dimension() {
        return owners.length;
    }

    public int parameterCount() {
        return parameters.length;
    }

    /** Returns the parameter that a feature belongs to. */
    public int owner(int feature) {
        return owners[feature];
    }

    /** Returns the first feature of parameter {@code p}. */
    public int feature(int p) {
        return first[p];
    }

    /** Returns whether parameter {@code p} has a feature for each value. */
    public boolean isChoice(int p) {
        return choices[p];
    }

    /** Returns the length, in own units or their logarithm, that is 1 in the features. */
    public double span(int p) {
        return spans[p];
    }

    /** Returns the feature of a number. */
    public double unit(int p, double value) {
        return (scaled(p, value) - origins[p]) / spans[p] + (parameters[p].isFixed() ? 0.5 : 0);
    }

    /** Returns the number for a feature, within bounds but not rounded. */
    public double value(int p, double unit) {
        Parameter parameter = parameters[p];
        if (unit <= 0 || unit >= 1) {
            return unit <= 0 ? parameter.min() : parameter.max();
        }
        double scaled = origins[p] + unit * spans[p];
        return Vectors.clamp(parameter.isLog() ? StrictMath.exp(scaled) : scaled, parameter.min(), parameter.max());
    }

    public double[] features(double[] row) {
        double[] features = new double[dimension()];
        write(row, features, 0);
        return features;
    }

    /** Writes a row's features into zeros, starting at {@code offset}. */
    public void write(double[] row, double[] target, int offset) {
        for (int p = 0; p < row.length; p++) {
            if (!isChoice(p)) {
                target[offset + first[p]] = Double.isNaN(row[p]) ? 0.5 : unit(p, row[p]) + 0.0;
            } else if (!Double.isNaN(row[p])) {
                target[offset + first[p] + (int) row[p]] = HOT;
            }
        }
    }

    /** Returns a row with a cell for every parameter, active or not, not yet rounded to the grids. */
    double[] row(double[] features) {
        double[] row = new double[parameters.length];
        for (int p = 0; p < row.length; p++) {
            if (isChoice(p)) {
                for (int f = first[p]; f < first[p + 1]; f++) {
                    if (features[f] > features[first[p] + (int) row[p]]) {
                        row[p] = f - first[p];
                    }
                }
            } else {
                row[p] = value(p, features[first[p]]);
            }
        }
        return row;
    }

    /** Returns twice the farthest past value's distance, which keeps them all within 0 and 1; else the value's size. */
    private double pastSpan(int p, List<PastTask> history) {
        double farthest = 0;
        for (PastTask task : history) {
            int column = task.space().parameters().stream()
                    .map(Parameter::name)
                    .toList()
                    .indexOf(parameters[p].name());
            for (int i = 0; column >= 0 && i < task.size(); i++) {
                double distance = Math.abs(scaled(p, task.row(i)[column]) - origins[p]);
                farthest = Double.isFinite(distance) ? Math.max(farthest, distance) : farthest;
            }
        }
        if (farthest > 0) {
            return 2 * farthest;
        }
        return parameters[p].isLog() ? StrictMath.log(100) : origins[p] == 0 ? 1 : 2 * Math.abs(origins[p]);
    }

    private double scaled(int p, double value) {
        return parameters[p].isLog() ? StrictMath.log(value) : value;
    }
}
