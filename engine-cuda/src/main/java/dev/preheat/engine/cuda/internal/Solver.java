package dev.preheat.engine.cuda.internal;

import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.NotPositiveDefiniteException;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import jcuda.jcusolver.JCusolverDn;
import jcuda.jcusolver.cusolverDnHandle;

/**
 * Cholesky factorization by cuSOLVER, in place, of squares no larger than a panel. {@link CudaTriangle} reaches 64-bit
 * sizes from those, because JCuda's binding of {@code cusolverDnXpotrf_bufferSize} is unusable: it reads its two
 * {@code long[]} results as pointer objects.
 */
final class Solver {
    private final cusolverDnHandle handle = new cusolverDnHandle();
    private final Kernels kernels;

    Solver(Kernels kernels) {
        this.kernels = kernels;
        Status.solver("cusolverDnCreate", JCusolverDn.cusolverDnCreate(handle));
    }

    /**
     * Factors one square and returns L's diagonal.
     *
     * @throws NotPositiveDefiniteException counting the square's first row as {@code firstRow}
     */
    double[] factor(View square, int firstRow, Scratch scratch) {
        int n = Math.toIntExact(square.rows());
        int stride = Math.toIntExact(square.stride());
        int[] length = new int[1];
        Status.solver(
                "cusolverDnDpotrf_bufferSize",
                JCusolverDn.cusolverDnDpotrf_bufferSize(
                        handle, CUBLAS_FILL_MODE_LOWER, n, square.pointer(), stride, length));
        View work = scratch.matrix(length[0], 1);
        long info = scratch.bytes(Integer.BYTES);
        Status.solver(
                "cusolverDnDpotrf",
                JCusolverDn.cusolverDnDpotrf(
                        handle,
                        CUBLAS_FILL_MODE_LOWER,
                        n,
                        square.pointer(),
                        stride,
                        work.pointer(),
                        length[0],
                        Memory.pointer(info)));
        Supplier<double[]> diagonal = kernels.diagonals(square, scratch);
        int[] infos = scratch.readInts(info, 1).get();
        return checked(diagonal.get(), infos, only -> firstRow);
    }

    /**
     * Factors squares that stand side by side, and returns their diagonals. The upper triangles are destroyed.
     *
     * @param batch the same squares
     * @throws NotPositiveDefiniteException for the first square that fails, counting its rows from {@code firstRows}
     */
    double[] factor(View squares, Blas.Batch batch, int[] firstRows, Scratch scratch) {
        long infos = scratch.bytes((long) firstRows.length * Integer.BYTES);
        Status.solver(
                "cusolverDnDpotrfBatched",
                JCusolverDn.cusolverDnDpotrfBatched(
                        handle,
                        CUBLAS_FILL_MODE_LOWER,
                        Math.toIntExact(batch.rows()),
                        batch.pointer(),
                        Math.toIntExact(batch.stride()),
                        Memory.pointer(infos),
                        firstRows.length));
        Supplier<double[]> diagonals = kernels.diagonals(squares, scratch);
        int[] codes = scratch.readInts(infos, firstRows.length).get();
        return checked(diagonals.get(), codes, m -> firstRows[m]);
    }

    void destroy() {
        Status.solver("cusolverDnDestroy", JCusolverDn.cusolverDnDestroy(handle));
    }

    /** An info of i > 0 means that row i − 1 failed. cuSOLVER can report zero after a NaN, so the diagonal is read too. */
    private static double[] checked(double[] diagonals, int[] infos, IntUnaryOperator firstRow) {
        int size = diagonals.length / infos.length;
        for (int m = 0; m < infos.length; m++) {
            if (infos[m] < 0 || infos[m] > size) {
                throw new EngineException("cuSOLVER's Cholesky factorization failed with devInfo " + infos[m]);
            }
            for (int i = 0; i < size; i++) {
                double pivot = diagonals[m * size + i];
                if (i == infos[m] - 1 || (infos[m] == 0 && !(pivot > 0 && Double.isFinite(pivot)))) {
                    throw new NotPositiveDefiniteException(firstRow.applyAsInt(m) + i);
                }
            }
        }
        return diagonals;
    }
}
