package dev.preheat.internal.acquisition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The region above a reference point that a front does not dominate, cut into boxes that do not overlap.
 *
 * @param levels for each objective, the reference and then the front's distinct values above it, ascending
 * @param boxes for each, the positions in the levels of its lower corner and then its upper one; past the end is ∞
 */
record Boxes(List<double[]> levels, List<int[]> boxes) {
    static Boxes of(List<double[]> vectors, double[] reference) {
        int m = reference.length;
        List<double[]> front = Arrays.stream(Pareto.front(vectors))
                .mapToObj(vectors::get)
                .filter(vector -> Pareto.covers(vector, reference))
                .toList();
        List<double[]> levels = IntStream.range(0, m)
                .mapToObj(k -> DoubleStream.concat(
                                DoubleStream.of(reference[k]), front.stream().mapToDouble(vector -> vector[k]))
                        .sorted()
                        .distinct()
                        .toArray())
                .toList();
        List<int[]> boxes = List.of(IntStream.range(0, 2 * m)
                .map(k -> k < m ? 0 : levels.get(k - m).length)
                .toArray());
        for (double[] vector : front) {
            int[] corner = IntStream.range(0, m)
                    .map(k -> Arrays.binarySearch(levels.get(k), vector[k]))
                    .toArray();
            List<int[]> left = new ArrayList<>();
            boxes.forEach(box -> subtract(box, corner, left));
            boxes = left;
        }
        return new Boxes(levels, boxes);
    }

    /** Adds the parts of a box that are not below a corner: in each objective in turn, the slab above it. */
    private static void subtract(int[] box, int[] corner, List<int[]> parts) {
        int m = corner.length;
        if (IntStream.range(0, m).anyMatch(k -> corner[k] <= box[k])) {
            parts.add(box);
            return;
        }
        int[] rest = box.clone();
        for (int k = 0; k < m; k++) {
            if (corner[k] < rest[m + k]) {
                int[] slab = rest.clone();
                slab[k] = corner[k];
                parts.add(slab);
                rest[m + k] = corner[k];
            }
        }
    }
}
