package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;

import dev.preheat.engine.Op;
import java.util.concurrent.Semaphore;

/**
 * A loaded OpenBLAS, which admits only so many callers at once. Each call borrows a buffer from a table with two for
 * every thread that the library was built for, and past the table's end it can crash. Callers keep to one half, since
 * other code in the process may have started the library's own threads, which hold the other.
 */
final class Cblas {
    static final int LEFT = 141;
    static final int RIGHT = 142;

    private static final int COLUMN_MAJOR = 102;
    private static final int NO_TRANSPOSE = 111;
    private static final int TRANSPOSE = 112;
    private static final int LOWER = 122;
    private static final int NON_UNIT = 131;

    final String description;
    final Binding binding;

    private final Semaphore buffers;

    Cblas(String description, Binding binding, int callers) {
        this.description = description;
        this.binding = binding;
        buffers = new Semaphore(callers);
    }

    /** Sets C to C + α op(A) op(B). */
    void gemm(double alpha, Region a, Op opA, Region b, Op opB, Region c) {
        admit(() -> binding.cblas_dgemm(
                COLUMN_MAJOR,
                code(opA),
                code(opB),
                c.rows(),
                c.columns(),
                a.width(opA),
                alpha,
                start(a),
                a.stride(),
                start(b),
                b.stride(),
                1,
                start(c),
                c.stride()));
    }

    /** Sets y to y + α op(A) x, for vectors whose entries are a step apart. */
    void gemv(double alpha, Region a, Op op, Region x, int xStep, Region y, int yStep) {
        admit(() -> binding.cblas_dgemv(
                COLUMN_MAJOR,
                code(op),
                a.rows(),
                a.columns(),
                alpha,
                start(a),
                a.stride(),
                start(x),
                xStep,
                1,
                start(y),
                yStep));
    }

    /** Adds α op(A) op(A)ᵀ to the lower triangle of C. */
    void syrk(double alpha, Region a, Op op, Region c) {
        admit(() -> binding.cblas_dsyrk(
                COLUMN_MAJOR,
                LOWER,
                code(op),
                c.rows(),
                a.width(op),
                alpha,
                start(a),
                a.stride(),
                1,
                start(c),
                c.stride()));
    }

    /** Overwrites the column x with op(L)⁻¹ x. */
    void trsv(Region l, Op op, Region x) {
        admit(() -> binding.cblas_dtrsv(
                COLUMN_MAJOR, LOWER, code(op), NON_UNIT, l.rows(), start(l), l.stride(), start(x), 1));
    }

    /** Multiplies B in place by op(L)⁻¹, from the {@link #LEFT} or the {@link #RIGHT}. */
    void trsm(int side, Region l, Op op, Region b) {
        admit(() -> binding.cblas_dtrsm(
                COLUMN_MAJOR,
                side,
                LOWER,
                code(op),
                NON_UNIT,
                b.rows(),
                b.columns(),
                1,
                start(l),
                l.stride(),
                start(b),
                b.stride()));
    }

    /** Multiplies B in place by op(L), from the {@link #LEFT} or the {@link #RIGHT}. */
    void trmm(int side, Region l, Op op, Region b) {
        admit(() -> binding.cblas_dtrmm(
                COLUMN_MAJOR,
                side,
                LOWER,
                code(op),
                NON_UNIT,
                b.rows(),
                b.columns(),
                1,
                start(l),
                l.stride(),
                start(b),
                b.stride()));
    }

    private void admit(Runnable call) {
        buffers.acquireUninterruptibly();
        try {
            call.run();
        } finally {
            buffers.release();
        }
    }

    private static long start(Region region) {
        return region.memory().address + region.offset() * Double.BYTES;
    }

    private static int code(Op op) {
        return op == PLAIN ? NO_TRANSPOSE : TRANSPOSE;
    }
}
