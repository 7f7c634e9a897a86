package dev.preheat.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Arithmetic on short arrays on the host. */
public final class Vectors {
    private Vectors() {}

    public static double[] filled(int length, double value) {
        double[] result = new double[length];
        Arrays.fill(result, value);
        return result;
    }

    public static double[] concat(double[] head, double... tail) {
        double[] result = Arrays.copyOf(head, head.length + tail.length);
        System.arraycopy(tail, 0, result, head.length, tail.length);
        return result;
    }

    /** Returns the arrays one after another. */
    public static double[] flatten(List<double[]> parts) {
        int length = 0;
        for (double[] part : parts) {
            length += part.length;
        }
        double[] result = new double[length];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, result, at, part.length);
            at += part.length;
        }
        return result;
    }

    public static double[] select(double[] values, int[] indices) {
        double[] result = new double[indices.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = values[indices[i]];
        }
        return result;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }

    public static double[] difference(double[] a, double[] b) {
        double[] result = a.clone();
        addTo(result, -1, b);
        return result;
    }

    public static double[] times(double factor, double[] x) {
        double[] result = new double[x.length];
        addTo(result, factor, x);
        return result;
    }

    public static double largestMagnitude(double[] x) {
        double largest = 0;
        for (double value : x) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public static double sum(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value;
        }
        return sum;
    }

    /** Returns log Σ exp(terms). */
    public static double logSum(double... terms) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double term : terms) {
            largest = Math.max(largest, term);
        }
        double sum = 0;
        for (double term : terms) {
            // Terms further down are lost to rounding.
            sum += term > largest - 37 ? StrictMath.exp(term - largest) : 0;
        }
        return largest + StrictMath.log(sum);
    }

    /** Returns log(eᵃ − eᵇ); −∞ unless a is the larger. */
    public static double logDifference(double a, double b) {
        return a > b ? a + Math.log(-Math.expm1(b - a)) : Double.NEGATIVE_INFINITY;
    }

    /** Returns the work's outcomes for consecutive parts of a long list of points, one after another. */
    public static double[] inChunks(List<double[]> points, int chunk, Function<List<double[]>, double[]> work) {
        List<double[]> parts = new ArrayList<>();
        for (int from = 0; from < points.size(); from += chunk) {
            Interrupts.check("scoring points");
            parts.add(work.apply(points.subList(from, Math.min(points.size(), from + chunk))));
        }
        return flatten(parts);
    }

    /** Sets y to y + α x. */
    public static void addTo(double[] y, double alpha, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += alpha * x[i];
        }
    }

    public static double clamp(double value, double min, double max) {
        return Math.max(min, Math.min(max, value));
    }
}
