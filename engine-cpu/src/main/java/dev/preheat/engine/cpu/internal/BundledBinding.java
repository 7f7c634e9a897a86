package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.internal.NativeFolder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/** The OpenBLAS in Preheat's jars, through JavaCPP's BLAS-only binding, a seventieth the size of the one with LAPACK. */
final class BundledBinding implements Binding {
    /** The {@code MAX_THREADS} that it was built with, which JavaCPP has no call for. */
    static final int BUILT_FOR_THREADS = 64;

    private static final String CACHE = "org.bytedeco.javacpp.cachedir";

    private BundledBinding() {}

    static Cblas load() {
        if (System.getProperty(CACHE) == null && System.getProperty("org.bytedeco.javacpp.cacheDir") == null) {
            System.setProperty(CACHE, NativeFolder.of("javacpp").toString());
        }
        OneThread.whileLoading(() -> Loader.load(openblas_nolapack.class), "OPENBLAS_NUM_THREADS");
        openblas_nolapack.blas_set_num_threads(1);
        return new Cblas("OpenBLAS", new BundledBinding(), BUILT_FOR_THREADS);
    }

    @Override
    public void cblas_dgemm(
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
            int ldc) {
        openblas_nolapack.cblas_dgemm(
                order, opA, opB, m, n, k, alpha, new Address(a), lda, new Address(b), ldb, beta, new Address(c), ldc);
    }

    @Override
    public void cblas_dgemv(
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
            int incy) {
        openblas_nolapack.cblas_dgemv(
                order, op, m, n, alpha, new Address(a), lda, new Address(x), incx, beta, new Address(y), incy);
    }

    @Override
    public void cblas_dsyrk(
            int order,
            int triangle,
            int op,
            int n,
            int k,
            double alpha,
            long a,
            int lda,
            double beta,
            long c,
            int ldc) {
        openblas_nolapack.cblas_dsyrk(order, triangle, op, n, k, alpha, new Address(a), lda, beta, new Address(c), ldc);
    }

    @Override
    public void cblas_dtrsv(int order, int triangle, int op, int diagonal, int n, long a, int lda, long x, int incx) {
        openblas_nolapack.cblas_dtrsv(order, triangle, op, diagonal, n, new Address(a), lda, new Address(x), incx);
    }

    @Override
    public void cblas_dtrsm(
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
            int ldb) {
        openblas_nolapack.cblas_dtrsm(
                order, side, triangle, op, diagonal, m, n, alpha, new Address(a), lda, new Address(b), ldb);
    }

    @Override
    public void cblas_dtrmm(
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
            int ldb) {
        openblas_nolapack.cblas_dtrmm(
                order, side, triangle, op, diagonal, m, n, alpha, new Address(a), lda, new Address(b), ldb);
    }

    /** JavaCPP's own allocation reads the process's size each time, which costs more than a small product. */
    @Override
    public long malloc(long bytes) {
        Pointer block = Pointer.malloc(bytes);
        return block == null ? 0 : block.address();
    }

    @Override
    public void free(long address) {
        Pointer.free(new Address(address));
    }

    @Override
    public ByteBuffer bytes(long address, int count) {
        return new Address(address).bytes(count);
    }

    /** An address in the form that JavaCPP passes. It owns nothing, so it costs no more than any small object. */
    private static final class Address extends DoublePointer {
        Address(long address) {
            this.address = address;
        }

        ByteBuffer bytes(int count) {
            limit = count / Double.BYTES;
            capacity = limit;
            return asByteBuffer().order(ByteOrder.nativeOrder());
        }

        /** JavaCPP would look this up by class, and knows no subclass. */
        @Override
        public int sizeof() {
            return Double.BYTES;
        }
    }
}
