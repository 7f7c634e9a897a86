package dev.preheat.internal.space;

import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The whole-number solutions of linear equations, whatever the bounds: origin + Σ λⱼ basis[j], for whole λ.
 *
 * <p>Branch and bound can take exponentially long on an equation with large weights, since nearly every branch holds
 * fractional solutions and no whole one. Over λ the equations are gone, and with a basis of short, nearly orthogonal
 * vectors few branches remain (Aardal, Hurkens and Lenstra's reformulation). The vectors are exact; floating point only
 * decides how to shorten them. Arithmetic that overflows a long throws {@link ArithmeticException}.
 */
final class Lattice {
    /** The Lovász constant of LLL reduction: the nearer to 1, the shorter the basis. */
    private static final double LOVASZ = 0.99;

    /** Ends a reduction that rounding keeps from settling. The basis is valid at any point. */
    private static final int MOST_STEPS = 100_000;

    /** Coordinate i is measured in units of ranges[i]. */
    private final double[] ranges;

    private final List<long[]> basis = new ArrayList<>();

    /** The Gram–Schmidt vectors of the basis, in those units. */
    private final double[][] orthogonal;

    private long[] origin;
    private boolean empty;

    /** Solves equations that each hold a weight for every coordinate, then the total. */
    Lattice(List<long[]> equations, double[] ranges) {
        this.ranges = ranges;
        origin = new long[ranges.length];
        orthogonal = new double[ranges.length][];
        for (int i = 0; i < ranges.length; i++) {
            basis.add(new long[ranges.length]);
            basis.get(i)[i] = 1;
        }
        for (long[] equation : equations) {
            empty |= !restrict(equation);
            reduce();
            origin = nearest(new double[ranges.length]);
        }
    }

    /** Returns whether the equations have no whole solution. */
    boolean isEmpty() {
        return empty;
    }

    /** Returns the steps that keep the equations true, the shortest about first. */
    List<long[]> basis() {
        return basis;
    }

    /** Returns a solution near the target, by Babai's nearest plane. */
    long[] nearest(double[] target) {
        long[] point = origin.clone();
        double[] gap = new double[point.length];
        for (int j = basis.size() - 1; j >= 0; j--) {
            Arrays.setAll(gap, i -> (target[i] - (double) point[i]) / ranges[i]);
            addTo(point, Math.round(along(gap, j)), basis.get(j));
        }
        return point;
    }

    /** Returns bounds on each |λ| that cover all solutions within {@code radius} of one of them. */
    double[] reach(double radius) {
        double[] reach = new double[basis.size()];
        for (int j = reach.length - 1; j >= 0; j--) {
            reach[j] = radius / Math.sqrt(Vectors.dot(orthogonal[j], orthogonal[j]));
            for (int i = j + 1; i < reach.length; i++) {
                reach[j] += Math.abs(along(scaled(basis.get(i)), j)) * reach[i];
            }
            reach[j] = Math.ceil(reach[j]);
        }
        return reach;
    }

    /** Euclid's algorithm leaves one basis vector that changes the left side; it moves the origin, and is dropped. */
    private boolean restrict(long[] equation) {
        long missing = Math.subtractExact(equation[origin.length], dot(equation, origin));
        while (true) {
            long[] least = null;
            long divisor = 0;
            int changing = 0;
            for (long[] vector : basis) {
                long change = dot(equation, vector);
                changing += change == 0 ? 0 : 1;
                if (change != 0 && (least == null || Math.abs(change) < Math.abs(divisor))) {
                    least = vector;
                    divisor = change;
                }
            }
            if (least == null) {
                return missing == 0;
            }
            if (changing == 1) {
                addTo(origin, missing / divisor, least);
                basis.remove(least);
                return missing % divisor == 0;
            }
            for (long[] vector : basis) {
                if (vector != least) {
                    addTo(vector, -(dot(equation, vector) / divisor), least);
                }
            }
        }
    }

    /** LLL reduction: shorten each vector by those before it, and move it forward while it is the shorter. */
    private void reduce() {
        int k = 0;
        for (int step = 0; k < basis.size(); step++) {
            for (int j = k - 1; j >= 0; j--) {
                addTo(basis.get(k), -Math.round(along(scaled(basis.get(k)), j)), basis.get(j));
            }
            double[] rest = scaled(basis.get(k));
            double last = 0;
            for (int j = 0; j < k; j++) {
                last = along(rest, j);
                Vectors.addTo(rest, -last, orthogonal[j]);
            }
            orthogonal[k] = rest;
            if (k > 0
                    && step < MOST_STEPS
                    && Vectors.dot(rest, rest)
                            < (LOVASZ - last * last) * Vectors.dot(orthogonal[k - 1], orthogonal[k - 1])) {
                Collections.swap(basis, k, k - 1);
                k--;
            } else {
                k++;
            }
        }
    }

    private double along(double[] vector, int j) {
        return Vectors.dot(vector, orthogonal[j]) / Vectors.dot(orthogonal[j], orthogonal[j]);
    }

    private double[] scaled(long[] vector) {
        double[] scaled = new double[vector.length];
        Arrays.setAll(scaled, i -> (double) vector[i] / ranges[i]);
        return scaled;
    }

    private static long dot(long[] weights, long[] vector) {
        long sum = 0;
        for (int i = 0; i < vector.length; i++) {
            sum = Math.addExact(sum, Math.multiplyExact(weights[i], vector[i]));
        }
        return sum;
    }

    private static void addTo(long[] target, long factor, long[] vector) {
        for (int i = 0; factor != 0 && i < target.length; i++) {
            target[i] = Math.addExact(target[i], Math.multiplyExact(factor, vector[i]));
        }
    }
}
