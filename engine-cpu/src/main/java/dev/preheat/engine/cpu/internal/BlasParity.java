package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.Op;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Compares each routine of an OpenBLAS that Preheat did not bring with plain Java. Old builds pick the wrong kernels on
 * some new processors, and give wrong results with no other sign.
 */
final class BlasParity {
    /** Entries are of order one and sums have a few hundred terms, so rounding stays a thousand times under this. */
    private static final double TOLERANCE = 1e-10;

    /** Odd, to leave a remainder in every kernel; on either side of the switch to kernels for small matrices. */
    private static final int[] SIZES = {13, 131};

    private final SplittableRandom random = new SplittableRandom(1);
    private final Cblas library;
    private final int n;
    private final Region a;
    private final Region b;
    private final Region lower;
    private final Region result;

    private BlasParity(Cblas library, Region room) {
        this.library = library;
        n = room.rows();
        room.write(random.doubles(4L * n * n, -1, 1).toArray());
        a = room.columns(0, n);
        b = room.columns(n, n);
        lower = room.columns(2 * n, n);
        result = room.columns(3 * n, n);
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                lower.set(i, j, i < j ? 0 : i == j ? 1.5 : lower.get(i, j) / n);
            }
        }
    }

    /** Throws an {@link EngineException} that names the first routine to go wrong. */
    static void check(Cblas library) {
        Allocator allocator = new NativeAllocator(library.binding);
        try {
            for (int n : SIZES) {
                Region room = allocator.matrix(n, 4 * n);
                try {
                    BlasParity parity = new BlasParity(library, room);
                    for (Op op : Op.values()) {
                        parity.products(op);
                        parity.triangles(op);
                    }
                } finally {
                    allocator.release(room.memory());
                }
            }
        } finally {
            allocator.close();
        }
    }

    /** Matrices are compared by their action on a random vector v, so the reference costs only O(n²). */
    private void products(Op op) {
        double[] v = random.doubles(n, -1, 1).toArray();
        for (Op other : Op.values()) {
            result.clear();
            library.gemm(1, a, op, b, other, result);
            require("dgemm", times(result, PLAIN, v), times(a, op, times(b, other, v)));
        }
        result.clear();
        library.syrk(1, a, op, result);
        result.mirror();
        require("dsyrk", times(result, PLAIN, v), times(a, op, times(a, Blas.flip(op), v)));
        result.clear();
        library.gemv(1, a, op, b, 1, result, 1);
        require("dgemv", firstColumn(result), times(a, op, firstColumn(b)));
    }

    private void triangles(Op op) {
        double[] v = random.doubles(n, -1, 1).toArray();
        result.copy(b);
        library.trsv(lower, op, result);
        require("dtrsv", times(lower, op, firstColumn(result)), firstColumn(b));
        for (int side : new int[] {Cblas.LEFT, Cblas.RIGHT}) {
            result.copy(b);
            library.trmm(side, lower, op, result);
            require("dtrmm", times(result, PLAIN, v), withTriangle(side, op, b, v));
            result.copy(b);
            library.trsm(side, lower, op, result);
            require("dtrsm", withTriangle(side, op, result, v), times(b, PLAIN, v));
        }
    }

    /** Returns op(L) M v or M op(L) v. */
    private double[] withTriangle(int side, Op op, Region m, double[] v) {
        return side == Cblas.LEFT ? times(lower, op, times(m, PLAIN, v)) : times(m, PLAIN, times(lower, op, v));
    }

    private double[] times(Region m, Op op, double[] v) {
        double[] product = new double[n];
        double[] column = new double[n];
        for (int j = 0; j < n; j++) {
            m.read(0, j, column, n);
            for (int i = 0; i < n; i++) {
                product[op == PLAIN ? i : j] += column[i] * v[op == PLAIN ? j : i];
            }
        }
        return product;
    }

    private double[] firstColumn(Region m) {
        double[] column = new double[n];
        m.read(0, 0, column, n);
        return column;
    }

    private void require(String routine, double[] actual, double[] expected) {
        for (int i = 0; i < n; i++) {
            double error = Math.abs(actual[i] - expected[i]);
            if (!(error <= TOLERANCE)) {
                throw new EngineException(
                        String.format(Locale.ROOT, "it failed the parity check: %s is off by %.1e", routine, error));
            }
        }
    }
}
