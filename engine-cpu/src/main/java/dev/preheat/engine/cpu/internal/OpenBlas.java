package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;

import dev.preheat.engine.Op;
import org.jspecify.annotations.Nullable;

/** Chooses, for each shape, the calls at which OpenBLAS is fastest. */
final class OpenBlas implements Blas {
    /** With this many right-hand sides, inverting a small triangle pays: dtrsm takes 4 ns an entry whatever its size. */
    private static final int WORTH_INVERTING = 128;

    /** Multiplying by an inverse loses as many digits as the triangle's condition has, so only mild ones are inverted. */
    private static final double MILD_CONDITION = 100;

    /** OpenBLAS multiplies in place, with no copy of A, when C has at most this many entries and the work is small. */
    private static final int IN_PLACE_ENTRIES = 1200;

    private static final int IN_PLACE_DEPTH = 800;

    /** With more columns than this, the copy of A earns its cost. */
    private static final int THIN = 32;

    /** Half a mebibyte: copying a smaller A costs less than extra calls. */
    private static final int CACHED_ENTRIES = 1 << 16;

    private final Cblas library;
    private final Allocator allocator;

    OpenBlas(Cblas library, Allocator allocator) {
        this.library = library;
        this.allocator = allocator;
    }

    @Override
    public void addProduct(double alpha, Region a, Op opA, Region b, Op opB, Region c) {
        if (c.columns() == 1) {
            library.gemv(alpha, a, opA, b, opB == PLAIN ? 1 : b.stride(), c, 1);
        } else if (c.rows() == 1) {
            library.gemv(alpha, b, Blas.flip(opB), a, opA == PLAIN ? a.stride() : 1, c, c.stride());
        } else if (c.columns() <= THIN && (long) a.rows() * a.columns() > CACHED_ENTRIES) {
            addThinProduct(alpha, a, opA, b, opB, c);
        } else {
            library.gemm(alpha, a, opA, b, opB, c);
        }
    }

    @Override
    public void addGram(double alpha, Region a, Op op, Region c) {
        library.syrk(alpha, a, op, c);
    }

    @Override
    public void solveLeft(Region l, Op op, Region b) {
        if (b.columns() == 1) {
            library.trsv(l, op, b);
        } else {
            solve(Cblas.LEFT, l, op, b);
        }
    }

    @Override
    public void solveRight(Region l, Op op, Region b) {
        solve(Cblas.RIGHT, l, op, b);
    }

    /** Goes through A in pieces that are multiplied in place, as reading A is most of the work. */
    private void addThinProduct(double alpha, Region a, Op opA, Region b, Op opB, Region c) {
        int across = IN_PLACE_ENTRIES / c.columns() & -8;
        int height = opA == PLAIN ? IN_PLACE_DEPTH : across;
        int depth = opA == PLAIN ? across : IN_PLACE_DEPTH;
        for (int i = 0; i < c.rows(); i += height) {
            Region part = c.rows(i, Math.min(height, c.rows() - i));
            for (int k = 0; k < a.width(opA); k += depth) {
                int inner = Math.min(depth, a.width(opA) - k);
                library.gemm(
                        alpha,
                        a.block(opA, i, k, part.rows(), inner),
                        opA,
                        b.block(opB, k, 0, inner, c.columns()),
                        opB,
                        part);
            }
        }
    }

    private void solve(int side, Region l, Op op, Region b) {
        double[] inverse = (side == Cblas.LEFT ? b.columns() : b.rows()) < WORTH_INVERTING ? null : mildInverse(l);
        if (inverse == null) {
            library.trsm(side, l, op, b);
            return;
        }
        Region factor = allocator.matrix(l.rows(), l.rows());
        factor.write(inverse);
        library.trmm(side, factor, op, b);
        allocator.release(factor.memory());
    }

    /** Returns L⁻¹, unless its largest entry times that of L is beyond {@link #MILD_CONDITION}. */
    private static double @Nullable [] mildInverse(Region triangle) {
        int n = triangle.rows();
        double[] l = new double[n * n];
        triangle.read(l);
        double[] x = new double[n * n];
        double largest = 0;
        double largestInverse = 0;
        for (int j = 0; j < n; j++) {
            x[j + j * n] = 1;
            for (int k = j; k < n; k++) {
                double entry = x[k + j * n] / l[k + k * n];
                x[k + j * n] = entry;
                for (int i = k + 1; i < n; i++) {
                    x[i + j * n] -= entry * l[i + k * n];
                }
                largest = Math.max(largest, Math.abs(l[k + j * n]));
                largestInverse = Math.max(largestInverse, Math.abs(entry));
            }
        }
        return largest * largestInverse <= MILD_CONDITION ? x : null;
    }
}
