package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.cuda.internal.Program.LANES;
import static dev.preheat.engine.cuda.internal.Program.THREADS;
import static dev.preheat.engine.cuda.internal.Program.WARPS;

import java.util.function.Supplier;

/** The kernels of {@code matrix.cu}, with their grids. Arrays are passed as device addresses. */
record Kernels(Program program) {
    /** Entries for each thread of an entrywise kernel, to spread the cost of starting it. */
    private static final int ENTRIES_EACH = 8;

    /** So many partial sums reach the host, and are added there, in about the time that one more launch takes. */
    private static final int SUMMED_ON_HOST = 16_384;

    static long tiles(long count, long tile) {
        return (count + tile - 1) / tile;
    }

    static long[] word(long value) {
        return new long[] {value};
    }

    void copy(View from, View to) {
        entrywise("copy", to.entries(), from.words(), to.words());
    }

    /** Copies the entries with column ≤ row + shift, and zeroes the rest. */
    void copyLower(View from, View to, long shift) {
        entrywise("copy_lower", to.entries(), from.words(), to.words(), word(shift));
    }

    void selectColumns(View from, long which, View to) {
        entrywise("select_columns", to.entries(), from.words(), word(which), to.words());
    }

    void addScaled(double alpha, View x, View y) {
        entrywise("add_scaled", y.entries(), word(Double.doubleToRawLongBits(alpha)), x.words(), y.words());
    }

    void scaleColumns(View m, long factors) {
        entrywise("scale_columns", m.entries(), m.words(), word(factors));
    }

    /** Sets column j to s[j] times itself plus t[j] z. */
    void combineColumns(View m, long s, View z, long t) {
        entrywise("combine_columns", m.entries(), m.words(), word(s), word(z.address()), word(t));
    }

    /** Returns the diagonals of one or more square matrices that stand side by side. */
    Supplier<double[]> diagonals(View squares, Scratch scratch) {
        View out = scratch.matrix(squares.columns(), 1);
        entrywise("read_diagonals", squares.columns(), squares.words(), word(out.address()));
        return scratch.read(out);
    }

    void addToDiagonal(View m, long values) {
        entrywise("add_to_diagonal", m.rows(), m.words(), word(values));
    }

    void shiftDiagonal(View m, double value) {
        if (value != 0) {
            entrywise("shift_diagonal", m.rows(), m.words(), word(Double.doubleToRawLongBits(value)));
        }
    }

    void rowSums(View m, long out) {
        program.launch("row_sums", tiles(m.rows(), THREADS), m.words(), word(out));
    }

    /** Returns the row sums of a matrix whose columns are adjacent. */
    double[] rowSums(View m, Scratch scratch) {
        int rows = Math.toIntExact(m.rows());
        if (m.columns() > 1 && m.entries() > SUMMED_ON_HOST) {
            View out = scratch.matrix(rows, 1);
            rowSums(m, out.address());
            return scratch.read(out).get();
        }
        double[] entries = scratch.read(m).get();
        double[] sums = new double[rows];
        for (int e = 0; e < entries.length; e++) {
            sums[e % rows] += entries[e];
        }
        return sums;
    }

    double[] columnDots(View a, View b, Scratch scratch) {
        View out = scratch.matrix(a.columns(), 1);
        program.launch("column_dots", tiles(a.columns(), WARPS), a.words(), b.words(), word(out.address()));
        return scratch.read(out).get();
    }

    /** Returns the squared length of each column, and then the dot product of each with the column z. */
    double[] columnMoments(View a, View z, Scratch scratch) {
        View out = scratch.matrix(a.columns(), 2);
        program.launch("column_moments", 2 * tiles(a.columns(), WARPS), a.words(), z.words(), out.words());
        return scratch.read(out).get();
    }

    void transpose(View from, View to) {
        program.launch("transpose", squareTiles(from), from.words(), to.words());
    }

    void mirrorLower(View m) {
        program.launch("mirror_lower", squareTiles(m), m.words());
    }

    private static long squareTiles(View m) {
        return tiles(m.rows(), LANES) * tiles(m.columns(), LANES);
    }

    private void entrywise(String kernel, long entries, long[]... parameters) {
        program.launch(kernel, tiles(entries, THREADS * ENTRIES_EACH), parameters);
    }
}
