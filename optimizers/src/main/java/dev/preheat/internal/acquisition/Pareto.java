package dev.preheat.internal.acquisition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Dominance among vectors of objectives, all of which are maximized. */
public final class Pareto {
    private Pareto() {}

    /** Returns the positions of the vectors that no other dominates, and of only the first among equals, best first in objective 0. */
    public static int[] front(List<double[]> vectors) {
        List<Integer> front = new ArrayList<>();
        // In this order a vector can be dominated only by an earlier one.
        IntStream.range(0, vectors.size())
                .boxed()
                .sorted((a, b) -> Arrays.compare(vectors.get(b), vectors.get(a)))
                .forEachOrdered(i -> {
                    if (front.stream().noneMatch(kept -> covers(vectors.get(kept), vectors.get(i)))) {
                        front.add(i);
                    }
                });
        return front.stream().mapToInt(i -> i).toArray();
    }

    /** Returns the vector of each point, from the values of all points in each objective. */
    public static List<double[]> vectors(List<double[]> byObjective) {
        return IntStream.range(0, byObjective.get(0).length)
                .mapToObj(j ->
                        byObjective.stream().mapToDouble(values -> values[j]).toArray())
                .toList();
    }

    /** Returns whether {@code a} is at least {@code b} in every objective. */
    static boolean covers(double[] a, double[] b) {
        for (int k = 0; k < a.length; k++) {
            if (a[k] < b[k]) {
                return false;
            }
        }
        return true;
    }
}
