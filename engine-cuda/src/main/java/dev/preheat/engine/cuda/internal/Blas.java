package dev.preheat.engine.cuda.internal;

import static jcuda.jcublas.cublasDiagType.CUBLAS_DIAG_NON_UNIT;
import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_LEFT;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_RIGHT;

import dev.preheat.engine.Op;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;

/**
 * cuBLAS through its 64-bit interface. A new handle takes its scalars from the host, uses the default stream and allows
 * no atomics, which is what repeatable results need.
 */
final class Blas {
    private final cublasHandle handle = new cublasHandle();

    /** Matrices of one shape and stride, whose addresses are listed in device memory at {@code addresses}. */
    record Batch(long addresses, long count, long rows, long columns, long stride) {
        Pointer pointer() {
            return Memory.pointer(addresses);
        }
    }

    Blas() {
        Status.blas("cublasCreate", JCublas2.cublasCreate(handle));
    }

    /** C += α op(A) op(B). */
    void addProduct(View c, double alpha, View a, Op opA, View b, Op opB) {
        product(c, 1, alpha, a, opA, b, opB);
    }

    /** C = op(A) op(B), whatever C held. */
    void setProduct(View c, View a, Op opA, View b, Op opB) {
        product(c, 0, 1, a, opA, b, opB);
    }

    private void product(View c, double beta, double alpha, View a, Op opA, View b, Op opB) {
        long inner = opA == Op.PLAIN ? a.columns() : a.rows();
        if (inner > 0 && c.entries() > 0) {
            Status.blas(
                    "cublasDgemm",
                    JCublas2.cublasDgemm_v2_64(
                            handle,
                            operation(opA),
                            operation(opB),
                            c.rows(),
                            c.columns(),
                            inner,
                            scalar(alpha),
                            a.pointer(),
                            a.stride(),
                            b.pointer(),
                            b.stride(),
                            scalar(beta),
                            c.pointer(),
                            c.stride()));
        }
    }

    /** C += α op(A) op(A)ᵀ, in the lower triangle only. */
    void addGram(View c, double alpha, View a, Op op) {
        long inner = op == Op.PLAIN ? a.columns() : a.rows();
        if (inner > 0) {
            Status.blas(
                    "cublasDsyrk",
                    JCublas2.cublasDsyrk_v2_64(
                            handle,
                            CUBLAS_FILL_MODE_LOWER,
                            operation(op),
                            c.rows(),
                            inner,
                            scalar(alpha),
                            a.pointer(),
                            a.stride(),
                            scalar(1),
                            c.pointer(),
                            c.stride()));
        }
    }

    /** B ← op(L)⁻¹ B. */
    void solve(View lower, Op op, View b) {
        solve(CUBLAS_SIDE_LEFT, lower, op, b);
    }

    /** B ← B L⁻ᵀ. */
    void whiten(View lower, View b) {
        solve(CUBLAS_SIDE_RIGHT, lower, Op.TRANSPOSED, b);
    }

    /** C += α AᵀB for each triple. */
    void addProducts(Batch c, double alpha, Batch a, Batch b) {
        Status.blas(
                "cublasDgemmBatched",
                JCublas2.cublasDgemmBatched_64(
                        handle,
                        CUBLAS_OP_T,
                        CUBLAS_OP_N,
                        c.rows(),
                        c.columns(),
                        a.rows(),
                        scalar(alpha),
                        a.pointer(),
                        a.stride(),
                        b.pointer(),
                        b.stride(),
                        scalar(1),
                        c.pointer(),
                        c.stride(),
                        c.count()));
    }

    /** B ← B L⁻ᵀ for each pair. */
    void whiten(Batch lower, Batch b) {
        solve(CUBLAS_SIDE_RIGHT, lower, Op.TRANSPOSED, b);
    }

    /** B ← op(L)⁻¹ B for each pair. */
    void solve(Batch lower, Op op, Batch b) {
        solve(CUBLAS_SIDE_LEFT, lower, op, b);
    }

    private void solve(int side, Batch lower, Op op, Batch b) {
        Status.blas(
                "cublasDtrsmBatched",
                JCublas2.cublasDtrsmBatched_64(
                        handle,
                        side,
                        CUBLAS_FILL_MODE_LOWER,
                        operation(op),
                        CUBLAS_DIAG_NON_UNIT,
                        b.rows(),
                        b.columns(),
                        scalar(1),
                        lower.pointer(),
                        lower.stride(),
                        b.pointer(),
                        b.stride(),
                        b.count()));
    }

    void destroy() {
        Status.blas("cublasDestroy", JCublas2.cublasDestroy(handle));
    }

    private void solve(int side, View lower, Op op, View b) {
        Status.blas(
                "cublasDtrsm",
                JCublas2.cublasDtrsm_v2_64(
                        handle,
                        side,
                        CUBLAS_FILL_MODE_LOWER,
                        operation(op),
                        CUBLAS_DIAG_NON_UNIT,
                        b.rows(),
                        b.columns(),
                        scalar(1),
                        lower.pointer(),
                        lower.stride(),
                        b.pointer(),
                        b.stride()));
    }

    private static int operation(Op op) {
        return op == Op.PLAIN ? CUBLAS_OP_N : CUBLAS_OP_T;
    }

    private static Pointer scalar(double value) {
        return Pointer.to(new double[] {value});
    }
}
