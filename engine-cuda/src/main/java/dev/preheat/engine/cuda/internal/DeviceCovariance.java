package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.cuda.internal.Kernels.tiles;
import static dev.preheat.engine.cuda.internal.Kernels.word;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import java.util.Arrays;

/** A covariance between two sets of points, ready for one operation, with the kernels that evaluate it. */
final class DeviceCovariance {
    /** As in {@code covariance.cuh} and {@code contract.cu}. */
    private static final int TILE_ROWS = 64;

    private static final int TILE_COLUMNS = 32;

    static final int SUMS = 3;

    /** Blocks that a contraction aims for. A constant, so that the order of its sums is the same on every device. */
    private static final int BUSY_BLOCKS = 512;

    private final Kernels kernels;
    private final Scratch scratch;
    private final int dimension;
    private final long[] covariance;
    private final long[] a;
    private final long[] b;

    DeviceCovariance(Device device, Scratch scratch, Covariance k, Inputs a, Inputs b) {
        this.kernels = device.kernels();
        this.scratch = scratch;
        this.dimension = a.dimension();
        this.covariance = words(k, scratch.upload(pack(k)));
        device.points().trim();
        this.a = device.points().words(a, scratch);
        this.b = a.equals(b) ? this.a : device.points().words(b, scratch);
    }

    void assemble(View out) {
        kernels.program().launch("assemble", tileCount(out.rows(), out.columns()), covariance, a, b, out.words());
    }

    /**
     * Fills the last rows of the lower triangle of k(x, x) + diag(noise), where x is as many points from {@code first}
     * on as {@code out} has columns.
     */
    void assembleLower(int first, long noise, View out) {
        long[] x = {a[0] + View.bytes(first, dimension), a[1] + (long) first * Integer.BYTES, out.columns()};
        long blocks = tileCount(out.rows(), out.columns());
        kernels.program()
                .launch("assemble_lower", blocks, covariance, x, word(noise + View.bytes(first, 1)), out.words());
    }

    /** Fills {@code squares} with the diagonal blocks of k(a, a) + diag(noise) that begin at {@code starts}. */
    void assembleBlocks(int[] starts, long noise, View squares) {
        long blocks = starts.length * tileCount(squares.rows(), squares.rows());
        long[] first = word(scratch.upload(starts));
        kernels.program().launch("assemble_blocks", blocks, covariance, a, word(noise), first, squares.words());
    }

    Contraction contract(View weights) {
        int m = Math.toIntExact(weights.columns());
        long across = columnTiles(m);
        long shares = shares(weights.rows(), across);
        long outputs = SUMS + 2L * dimension;
        View partial = scratch.matrix(m, outputs * shares);
        kernels.program()
                .launch("contract", across * shares, covariance, a, b, weights.words(), word(shares), partial.words());
        double[] sums = kernels.rowSums(View.whole(partial.address(), m * outputs, shares), scratch);
        return new Contraction(
                Arrays.copyOfRange(sums, 0, m),
                Arrays.copyOfRange(sums, m, 2 * m),
                Arrays.copyOfRange(sums, 2 * m, 3 * m),
                byPoint(sums, SUMS, m),
                byPoint(sums, SUMS + dimension, m));
    }

    /** Turns one column of {@code sums} for each coordinate into one run for each point. */
    private double[] byPoint(double[] sums, int firstColumn, int points) {
        double[] gradient = new double[points * dimension];
        Arrays.setAll(gradient, e -> sums[(firstColumn + e % dimension) * points + e / dimension]);
        return gradient;
    }

    static long columnTiles(long columns) {
        return tiles(columns, TILE_COLUMNS);
    }

    /** Returns into how many shares to cut the rows, when there are so many blocks for each share. */
    static long shares(long rows, long blocksEach) {
        return Math.min(tiles(rows, TILE_ROWS), tiles(BUSY_BLOCKS, blocksEach));
    }

    static long tileCount(long rows, long columns) {
        return tiles(rows, TILE_ROWS) * tiles(columns, TILE_COLUMNS);
    }

    /** Returns a covariance's four arrays as one. */
    static double[] pack(Covariance k) {
        int dimension = k.lengthscales().length;
        int tasks = k.taskVariances().length;
        double[] packed = new double[2 * dimension + 2 * tasks];
        for (int c = 0; c < dimension; c++) {
            packed[c] = 1 / k.lengthscales()[c];
            packed[dimension + c] = 1 / k.taskLengthscales()[c];
        }
        System.arraycopy(k.taskVariances(), 0, packed, 2 * dimension, tasks);
        System.arraycopy(k.taskOffsets(), 0, packed, 2 * dimension + tasks, tasks);
        return packed;
    }

    /** Returns the kernels' {@code Covariance}, whose packed arrays lie at {@code start}. */
    static long[] words(Covariance k, long start) {
        int dimension = k.lengthscales().length;
        int tasks = k.taskVariances().length;
        long kernel =
                switch (k.kernel()) {
                    case MATERN52 -> 0;
                    case MATERN32 -> 1;
                    case RBF -> 2;
                };
        return new long[] {
            kernel,
            dimension,
            Double.doubleToRawLongBits(k.variance()),
            start,
            start + View.bytes(dimension, 1),
            start + View.bytes(dimension, 2),
            start + View.bytes(2L * dimension + tasks, 1)
        };
    }
}
