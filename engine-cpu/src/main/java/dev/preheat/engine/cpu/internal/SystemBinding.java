package dev.preheat.engine.cpu.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.preheat.engine.EngineException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An OpenBLAS installed on the host, through JNA, whose own native part runs on glibc as old as 2.7. */
final class SystemBinding implements Binding {
    /** Red Hat's threaded build comes first, as its plain name is a serial build there. */
    static final List<String> USUAL_NAMES =
            List.of("libopenblasp.so.0", System.mapLibraryName("openblas").replace(".so", ".so.0"));

    private static final Pattern MAX_THREADS = Pattern.compile("MAX_THREADS=(\\d{1,6})");

    private SystemBinding() {}

    /**
     * Binds this class to a library, in place of any earlier one, and checks its results.
     *
     * @param name a path, or a file name for the system to look up
     * @throws UnsatisfiedLinkError if it does not load, or is not OpenBLAS
     * @throws EngineException if it cannot be trusted
     */
    static Cblas load(String name) {
        if (Jna.pointerBytes() != Long.BYTES) {
            throw new EngineException("it needs a 64-bit Java");
        }
        NativeLibrary library =
                OneThread.whileLoading(() -> Jna.library(name), "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS");
        String config = library.getFunction("openblas_get_config").invokeString(new Object[0], false);
        int callers = callers(config);
        library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
        Native.register(SystemBinding.class, library);
        String version = config.startsWith("OpenBLAS ") ? " " + config.split(" ", -1)[1] : "";
        Cblas cblas = new Cblas("the system's OpenBLAS" + version + " (" + name + ")", new SystemBinding(), callers);
        BlasParity.check(cblas);
        return cblas;
    }

    /** Returns how many threads may be in a build at once. A serial one does not say whether it locks its buffers. */
    static int callers(String config) {
        if (config.contains("USE64BITINT")) {
            throw new EngineException("it was built for 64-bit indices");
        }
        Matcher threads = MAX_THREADS.matcher(config);
        return threads.find() ? Math.max(1, Integer.parseInt(threads.group(1))) : 1;
    }

    @Override
    public native void cblas_dgemm(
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

    @Override
    public native void cblas_dgemv(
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

    @Override
    public native void cblas_dsyrk(
            int order, int triangle, int op, int n, int k, double alpha, long a, int lda, double beta, long c, int ldc);

    @Override
    public native void cblas_dtrsv(
            int order, int triangle, int op, int diagonal, int n, long a, int lda, long x, int incx);

    @Override
    public native void cblas_dtrsm(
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

    @Override
    public native void cblas_dtrmm(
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

    @Override
    public long malloc(long bytes) {
        return Native.malloc(bytes);
    }

    @Override
    public void free(long address) {
        Native.free(address);
    }

    @Override
    public ByteBuffer bytes(long address, int count) {
        return new Pointer(address).getByteBuffer(0, count).order(ByteOrder.nativeOrder());
    }
}
