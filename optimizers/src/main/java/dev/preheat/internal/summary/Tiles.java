package dev.preheat.internal.summary;

import dev.preheat.engine.Inputs;
import dev.preheat.internal.data.Costs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Splits points into small groups of neighbours, by halving at the mean of the direction of widest spread. */
final class Tiles {

    private Tiles() {}

    /** Returns the rows of each group. Distances are measured in lengthscales. */
    static List<int[]> of(Inputs x, double[] lengthscales) {
        List<int[]> tiles = new ArrayList<>();
        Deque<int[]> open = new ArrayDeque<>();
        open.push(IntStream.range(0, x.size()).toArray());
        while (!open.isEmpty()) {
            int[] rows = open.pop();
            if (rows.length <= Costs.TILE_ROWS) {
                tiles.add(rows);
            } else {
                int cut = partition(x, lengthscales, rows);
                open.push(Arrays.copyOfRange(rows, cut, rows.length));
                open.push(Arrays.copyOfRange(rows, 0, cut));
            }
        }
        return tiles;
    }

    /** Reorders the rows, and returns where to cut them. Points that all coincide are cut in the middle. */
    private static int partition(Inputs x, double[] lengthscales, int[] rows) {
        int d = x.dimension();
        double[] coordinates = x.coordinates();
        double[] means = new double[d];
        double[] squares = new double[d];
        for (int row : rows) {
            for (int f = 0; f < d; f++) {
                means[f] += coordinates[row * d + f];
                squares[f] += coordinates[row * d + f] * coordinates[row * d + f];
            }
        }
        int widest = 0;
        double[] spreads = new double[d];
        for (int f = 0; f < d; f++) {
            means[f] /= rows.length;
            spreads[f] = (squares[f] / rows.length - means[f] * means[f]) / (lengthscales[f] * lengthscales[f]);
            widest = spreads[f] > spreads[widest] ? f : widest;
        }
        int cut = 0;
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            if (coordinates[row * d + widest] < means[widest]) {
                rows[i] = rows[cut];
                rows[cut++] = row;
            }
        }
        return cut == 0 || cut == rows.length ? rows.length / 2 : cut;
    }
}
