package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import java.util.function.Consumer;

/** A dense matrix that owns its memory, or a window on one. */
final class CpuMatrix implements Backend.Dense {
    /** Entries that the element-wise operations bring into an array at a time. */
    private static final int RUN = 1024;

    /** Passing over an entry takes about as long as this many operations of a product. */
    private static final int PASS_FLOPS = 40;

    private final Algebra algebra;
    private final Region region;
    private final boolean owner;

    private CpuMatrix(Algebra algebra, Region region, boolean owner) {
        this.owner = owner;
        this.algebra = algebra;
        this.region = region;
    }

    /** Returns a matrix whose every entry {@code fill} sets; if that fails, the memory is released. */
    static CpuMatrix filled(Algebra algebra, int rows, int columns, Consumer<Region> fill) {
        Region region = algebra.allocator.matrix(rows, columns);
        try {
            fill.accept(region);
        } catch (RuntimeException | Error e) {
            algebra.allocator.release(region.memory());
            throw e;
        }
        return new CpuMatrix(algebra, region, true);
    }

    static CpuMatrix zeros(Algebra algebra, int rows, int columns) {
        return filled(algebra, rows, columns, CpuMatrix::clear);
    }

    private static void clear(Region all) {
        byColumns(all, (first, count) -> all.columns(first, count).clear());
    }

    static CpuMatrix window(Algebra algebra, Region region) {
        return new CpuMatrix(algebra, region, false);
    }

    static Region regionOf(Backend.Dense matrix) {
        return ((CpuMatrix) matrix).region;
    }

    @Override
    public double[] download() {
        double[] entries = new double[region.rows() * region.columns()];
        region.read(entries);
        return entries;
    }

    @Override
    public void write(double[] entries) {
        region.write(entries);
    }

    @Override
    public CpuMatrix window(int row, int column, int height, int width) {
        return window(algebra, region.block(row, column, height, width));
    }

    @Override
    public CpuMatrix block(int row, int column, int height, int width) {
        return filled(algebra, height, width, block -> copy(region.block(row, column, height, width), block));
    }

    @Override
    public void setBlock(int row, int column, Backend.Dense source) {
        Region from = regionOf(source);
        copy(from, region.block(row, column, from.rows(), from.columns()));
    }

    @Override
    public CpuMatrix select(int[] columns) {
        return filled(algebra, region.rows(), columns.length, selected -> {
            for (int j = 0; j < columns.length; j++) {
                selected.columns(j, 1).copy(region.columns(columns[j], 1));
            }
        });
    }

    @Override
    public double[] diagonal() {
        double[] diagonal = new double[region.rows()];
        for (int i = 0; i < diagonal.length; i++) {
            diagonal[i] = region.get(i, i);
        }
        return diagonal;
    }

    @Override
    public void addToDiagonal(double[] values) {
        region.addToDiagonal(values, 0);
    }

    @Override
    public void add(double alpha, Backend.Dense x) {
        Memory other = regionOf(x).memory();
        byColumns(region, (first, count) -> {
            long end = region.at(0, first + count);
            double[] sums = new double[(int) Math.min(RUN, (long) count * region.rows())];
            double[] terms = new double[sums.length];
            for (long at = region.at(0, first); at < end; at += RUN) {
                int length = (int) Math.min(RUN, end - at);
                region.memory().read(at, sums, 0, length);
                other.read(at, terms, 0, length);
                addTo(sums, alpha, terms, length);
                region.memory().write(at, sums, 0, length);
            }
        });
    }

    @Override
    public void scaleColumns(double[] factors) {
        inRuns(true, (run, length, row, j) -> {
            for (int i = 0; i < length; i++) {
                run[i] *= factors[j];
            }
        });
    }

    @Override
    public void combineColumns(double[] s, Backend.Dense z, double[] t) {
        double[] added = z.download();
        inRuns(true, (run, length, row, j) -> {
            double own = s[j];
            double other = t[j];
            for (int i = 0; i < length; i++) {
                run[i] = own * run[i] + other * added[row + i];
            }
        });
    }

    @Override
    public double[] columnMoments(Backend.Dense z) {
        double[] other = z.download();
        int columns = region.columns();
        double[] moments = new double[2 * columns];
        inRuns(false, (run, length, row, j) -> {
            moments[j] += dot(run, run, 0, length);
            moments[columns + j] += dot(run, other, row, length);
        });
        return moments;
    }

    @Override
    public void addProduct(double alpha, Backend.Dense a, Op opA, Backend.Dense b, Op opB) {
        algebra.addProduct(alpha, regionOf(a), opA, regionOf(b), opB, region);
    }

    @Override
    public void setProduct(Backend.Dense a, Op opA, Backend.Dense b, Op opB) {
        clear(region);
        addProduct(1, a, opA, b, opB);
    }

    @Override
    public void addGram(double alpha, Backend.Dense a, Op op) {
        algebra.addGram(alpha, regionOf(a), op, region);
    }

    @Override
    public double[] columnDots(Backend.Dense other) {
        double[] dots = new double[region.columns()];
        byColumns(region, (first, count) -> {
            double[] x = new double[Math.min(RUN, region.rows())];
            double[] y = new double[x.length];
            for (int j = first; j < first + count; j++) {
                for (int row = 0; row < region.rows(); row += RUN) {
                    int length = Math.min(RUN, region.rows() - row);
                    region.read(row, j, x, length);
                    regionOf(other).read(row, j, y, length);
                    dots[j] += dot(x, y, 0, length);
                }
            }
        });
        return dots;
    }

    @Override
    public void close() {
        if (owner) {
            algebra.allocator.release(region.memory());
        }
    }

    /** Sees {@code length} entries of column j, from {@code row} down. */
    private interface RunPass {
        void run(double[] run, int length, int row, int j);
    }

    private void inRuns(boolean changes, RunPass pass) {
        byColumns(region, (first, count) -> {
            double[] run = new double[Math.min(RUN, region.rows())];
            for (int j = first; j < first + count; j++) {
                for (int row = 0; row < region.rows(); row += RUN) {
                    int length = Math.min(RUN, region.rows() - row);
                    region.read(row, j, run, length);
                    pass.run(run, length, row, j);
                    if (changes) {
                        region.write(row, j, run, length);
                    }
                }
            }
        });
    }

    /** Sets the first entries of y to y + α x. */
    static void addTo(double[] y, double alpha, double[] x, int length) {
        for (int i = 0; i < length; i++) {
            y[i] += alpha * x[i];
        }
    }

    /** Keeps four sums, so that no addition waits for the one before. */
    private static double dot(double[] x, double[] y, int from, int length) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            s0 += x[i] * y[from + i];
            s1 += x[i + 1] * y[from + i + 1];
            s2 += x[i + 2] * y[from + i + 2];
            s3 += x[i + 3] * y[from + i + 3];
        }
        for (; i < length; i++) {
            s0 += x[i] * y[from + i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    private static void copy(Region from, Region to) {
        byColumns(to, (first, count) -> to.columns(first, count).copy(from.columns(first, count)));
    }

    private interface ColumnPass {
        void run(int first, int count);
    }

    /** Makes one pass over a matrix, about a mebibyte to a task. */
    private static void byColumns(Region matrix, ColumnPass pass) {
        int columns = matrix.columns();
        int width = Math.max(1, (1 << 17) / matrix.rows());
        Tasks.run(
                Tasks.pieces(columns, width),
                (double) PASS_FLOPS * matrix.rows() * columns,
                (task, tasks) -> pass.run(task * width, Math.min(width, columns - task * width)));
    }
}
