package dev.preheat.internal.space;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Σ coefficients[p] · value[p] ≤ bound, or = bound, in the parameters' own units. An inactive parameter counts as zero.
 *
 * @param text as the user wrote it
 */
public record Constraint(String text, double[] coefficients, double bound, boolean equality) implements Serializable {
    /** Relative to the size of the terms: far above their rounding, and far below any meaningful difference. */
    private static final double TOLERANCE = 1e-10;

    /** Returns the same constraints, with an inequality made an equality where its exact opposite is listed too. */
    static List<Constraint> tightened(List<Constraint> constraints) {
        return constraints.stream()
                .map(one -> constraints.stream().anyMatch(one::isOpposite)
                        ? new Constraint(one.text, one.coefficients, one.bound, true)
                        : one)
                .toList();
    }

    private boolean isOpposite(Constraint other) {
        return bound == -other.bound
                && IntStream.range(0, coefficients.length).allMatch(p -> coefficients[p] == -other.coefficients[p]);
    }

    /** Returns the left side minus the bound. */
    double excess(double[] row) {
        double sum = -bound;
        for (int p = 0; p < row.length; p++) {
            if (!Double.isNaN(row[p])) {
                sum += coefficients[p] * row[p];
            }
        }
        return sum;
    }

    /** Returns how far the row is from satisfying the constraint: zero if it does. */
    double violation(double[] row) {
        double excess = excess(row);
        double violation = equality ? Math.abs(excess) : excess;
        return violation > 0 && (violation > TOLERANCE * magnitude(row) || isExact(row)) ? violation : 0;
    }

    /** Whole numbers add up with no rounding, so a sum that is off by one is wrong however large it is. */
    private boolean isExact(double[] row) {
        for (int p = 0; p < row.length; p++) {
            double coefficient = coefficients[p];
            if (coefficient != 0 && !Double.isNaN(row[p]) && !(isWhole(coefficient) && isWhole(row[p]))) {
                return false;
            }
        }
        return isWhole(bound) && magnitude(row) < 0x1p53;
    }

    private static boolean isWhole(double number) {
        return number == Math.rint(number);
    }

    public boolean holds(double[] row) {
        return violation(row) == 0;
    }

    double magnitude(double[] row) {
        double sum = Math.abs(bound);
        for (int p = 0; p < row.length; p++) {
            if (!Double.isNaN(row[p])) {
                sum += Math.abs(coefficients[p] * row[p]);
            }
        }
        return sum;
    }
}
