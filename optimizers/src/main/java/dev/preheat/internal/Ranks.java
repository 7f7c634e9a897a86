package dev.preheat.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Order statistics. */
public final class Ranks {
    private Ranks() {}

    /** Returns the indices of at most {@code count} of the highest values, highest first and earliest among equals. */
    public static int[] top(double[] values, int count) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int n = values.length;
        int[] top = new int[Math.min(count, n)];
        int[] placed = new int[top.length];
        for (int i = 0; i < n; i++) {
            int higher = n - upperBound(sorted, values[i]);
            if (higher < top.length && higher + placed[higher] < top.length) {
                top[higher + placed[higher]++] = i;
            }
        }
        return top;
    }

    /** Returns at most {@code count} of the items, highest score first. */
    public static <T> List<T> top(List<T> items, double[] scores, int count) {
        return Arrays.stream(top(scores, count)).mapToObj(items::get).toList();
    }

    /** Returns the index of the highest value, the earliest among equals. */
    public static int argmax(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            if (values[i] > values[best]) {
                best = i;
            }
        }
        return best;
    }

    /** Returns the value at {@code fraction} of the way through the sorted values, ignoring NaN; NaN if none is left. */
    public static double quantile(double[] values, double fraction) {
        double[] sorted = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                sorted[count++] = value;
            }
        }
        Arrays.sort(sorted, 0, count);
        return count == 0 ? Double.NaN : sorted[(int) Math.round(fraction * (count - 1))];
    }

    /** Returns whether the values are all the same, up to rounding. */
    public static boolean allTie(double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        // The constant keeps the squares of differences from underflowing.
        return values.length == 0 || range.getMax() - range.getMin() <= 64 * Math.ulp(range.getMax()) + 1e-150;
    }

    /** Returns Spearman's correlation, in which ties share their mean rank; 0 if either side does not vary. */
    public static double correlation(double[] a, double[] b) {
        double[] x = centredRanks(a);
        double[] y = centredRanks(b);
        double norms = Math.sqrt(Vectors.dot(x, x) * Vectors.dot(y, y));
        return norms == 0 ? 0 : Vectors.dot(x, y) / norms;
    }

    /** Returns for each value how many are below it, less how many are above. */
    private static double[] centredRanks(double[] values) {
        return Arrays.stream(values)
                .map(value -> Arrays.stream(values)
                        .map(other -> Math.signum(value - other))
                        .sum())
                .toArray();
    }

    private static int upperBound(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Double.compare(sorted[middle], value) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
