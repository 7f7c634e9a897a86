package dev.preheat.engine.cpu.internal;

import java.nio.ByteBuffer;

/** A way to call C: the CBLAS routines of one OpenBLAS, as {@code cblas.h} declares them, and the C heap. */
interface Binding {
    void cblas_dgemm(
            int order,
            int opA,
            int opB,
            int m,
            int n,
            int k,
            double alpha,
            long a,
            int lda,
            long b,
            int ldb,
            double beta,
            long c,
            int ldc);

    void cblas_dgemv(
            int order,
            int op,
            int m,
            int n,
            double alpha,
            long a,
            int lda,
            long x,
            int incx,
            double beta,
            long y,
            int incy);

    void cblas_dsyrk(
            int order, int triangle, int op, int n, int k, double alpha, long a, int lda, double beta, long c, int ldc);

    void cblas_dtrsv(int order, int triangle, int op, int diagonal, int n, long a, int lda, long x, int incx);

    void cblas_dtrsm(
            int order,
            int side,
            int triangle,
            int op,
            int diagonal,
            int m,
            int n,
            double alpha,
            long a,
            int lda,
            long b,
            int ldb);

    void cblas_dtrmm(
            int order,
            int side,
            int triangle,
            int op,
            int diagonal,
            int m,
            int n,
            double alpha,
            long a,
            int lda,
            long b,
            int ldb);

    /** Returns zero if there is no room. */
    long malloc(long bytes);

    void free(long address);

    /** Returns a view, in native order, of {@code count} bytes, a multiple of eight. */
    ByteBuffer bytes(long address, int count);
}
