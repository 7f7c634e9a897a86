package dev.preheat.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A box of rows throughout which the same parameters are active, so that the constraints are linear in it.
 *
 * @param row a rounded row inside it, with a cell for every parameter, active or not
 */
record Region(double[] row, double[] low, double[] high, BitSet active) {
    /** Returns the region of a rounded row that has a cell for every parameter. */
    static Region around(Layout layout, double[] row) {
        Region region = new Region(row, new double[row.length], new double[row.length], new BitSet());
        for (int p = 0; p < row.length; p++) {
            ValueSet values = layout.values(p);
            region.active.set(p, layout.isActive(p, row));
            region.low[p] = values.low();
            region.high[p] = values.high();
            if (values.isDiscrete()) {
                TreeSet<Long> starts = starts(layout, p);
                long at = values.grid().nearest(row[p]);
                Long next = starts.higher(at);
                region.low[p] = values.grid().at(starts.headSet(at, true).last());
                region.high[p] = next == null ? values.high() : values.grid().at(next - 1);
            }
        }
        return region;
    }

    /**
     * Returns regions that between them cover every way in which the {@code constrained} parameters can be active, the
     * row's own first. They are made as they are asked for, since there can be very many.
     */
    static Iterator<Region> all(Layout layout, double[] row, BitSet constrained) {
        BitSet deciding = (BitSet) constrained.clone();
        for (int before = -1; before != deciding.cardinality(); ) {
            before = deciding.cardinality();
            for (int p : deciding.stream().toArray()) {
                layout.parameters().get(p).conditions().keySet().forEach(name -> deciding.set(layout.indexOf(name)));
            }
        }
        List<double[]> options = new ArrayList<>();
        for (int p = 0; p < row.length; p++) {
            options.add(deciding.get(p) ? cells(layout, p, row[p]) : new double[] {row[p]});
        }
        return Stream.iterate(new int[row.length], digits -> digits.length > 0, digits -> next(digits, options))
                .map(digits -> {
                    double[] varied = new double[row.length];
                    Arrays.setAll(varied, p -> options.get(p)[digits[p]]);
                    return around(layout, varied);
                })
                .iterator();
    }

    /** Returns the same region, around the row half its width away in each cell. */
    Region opposite(Layout layout) {
        double[] far = new double[row.length];
        Arrays.setAll(far, p -> {
            double half = (high[p] - low[p]) / 2;
            return layout.values(p).nearest(row[p] < low[p] + half ? row[p] + half : row[p] - half);
        });
        return new Region(far, low, high, active);
    }

    /** Counts up like an odometer; empty after the last. */
    private static int[] next(int[] digits, List<double[]> options) {
        int[] next = digits.clone();
        for (int p = 0; p < next.length; p++) {
            if (++next[p] < options.get(p).length) {
                return next;
            }
            next[p] = 0;
        }
        return new int[0];
    }

    /** Returns the cell, then one from each other stretch of the parameter. */
    private static double[] cells(Layout layout, int p, double cell) {
        if (!layout.values(p).isDiscrete()) {
            return new double[] {cell};
        }
        Grid grid = layout.values(p).grid();
        TreeSet<Long> starts = starts(layout, p);
        starts.remove(starts.headSet(grid.nearest(cell), true).last());
        return Stream.concat(Stream.of(cell), starts.stream().map(grid::at))
                .mapToDouble(value -> value)
                .toArray();
    }

    /** Returns where on the grid each stretch begins: a cell that a condition names is a stretch of its own. */
    private static TreeSet<Long> starts(Layout layout, int p) {
        Grid grid = layout.values(p).grid();
        TreeSet<Long> starts = new TreeSet<>(List.of(0L));
        for (double cell : layout.decisiveCells(p)) {
            starts.add(grid.nearest(cell));
            starts.add(Math.min(grid.count() - 1, grid.nearest(cell) + 1));
        }
        return starts;
    }
}
