package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A column-major matrix in device memory. */
final class CudaDense implements Backend.Dense {
    private final Device device;
    private final View view;

    /** Null in a window on another matrix. */
    private final Memory.@Nullable Block block;

    private CudaDense(Device device, View view, Memory.@Nullable Block block) {
        this.device = device;
        this.view = view;
        this.block = block;
    }

    /** Returns a new matrix, every entry of which {@code fill} must write. */
    static CudaDense create(Device device, long rows, long columns, Consumer<View> fill) {
        return device.context().call(() -> {
            Memory.Block block =
                    device.memory().allocate(View.bytes(rows, columns), "a matrix of " + rows + " by " + columns);
            CudaDense matrix = new CudaDense(device, View.whole(block.address(), rows, columns), block);
            try {
                fill.accept(matrix.view);
                return matrix;
            } catch (RuntimeException e) {
                matrix.close();
                throw e;
            }
        });
    }

    static View view(Backend.Dense matrix) {
        return ((CudaDense) matrix).view;
    }

    @Override
    public double[] download() {
        return device.context().call(() -> downloadLater().get());
    }

    @Override
    public Supplier<double[]> downloadLater() {
        return device.context().call(() -> device.transfers().read(view));
    }

    @Override
    public void write(double[] entries) {
        device.context().run(() -> device.transfers().write(view, entries));
    }

    @Override
    public Backend.Dense window(int row, int column, int height, int width) {
        return new CudaDense(device, view.block(row, column, height, width), null);
    }

    @Override
    public Backend.Dense block(int row, int column, int height, int width) {
        return create(device, height, width, out -> device.kernels().copy(view.block(row, column, height, width), out));
    }

    @Override
    public void setBlock(int row, int column, Backend.Dense source) {
        View from = view(source);
        device.context().run(() -> device.kernels().copy(from, view.block(row, column, from.rows(), from.columns())));
    }

    @Override
    public Backend.Dense select(int[] columns) {
        return device.call(scratch -> create(
                device,
                view.rows(),
                columns.length,
                out -> device.kernels().selectColumns(view, scratch.upload(columns), out)));
    }

    @Override
    public double[] diagonal() {
        return diagonalLater().get();
    }

    @Override
    public Supplier<double[]> diagonalLater() {
        return device.call(scratch -> device.kernels().diagonals(view, scratch));
    }

    @Override
    public void addToDiagonal(double[] values) {
        device.run(scratch -> device.kernels().addToDiagonal(view, scratch.upload(values)));
    }

    @Override
    public void add(double alpha, Backend.Dense x) {
        device.context().run(() -> device.kernels().addScaled(alpha, view(x), view));
    }

    @Override
    public void scaleColumns(double[] factors) {
        device.run(scratch -> device.kernels().scaleColumns(view, scratch.upload(factors)));
    }

    @Override
    public void addProduct(double alpha, Backend.Dense a, Op opA, Backend.Dense b, Op opB) {
        device.context().run(() -> device.blas().addProduct(view, alpha, view(a), opA, view(b), opB));
    }

    @Override
    public void setProduct(Backend.Dense a, Op opA, Backend.Dense b, Op opB) {
        device.context().run(() -> device.blas().setProduct(view, view(a), opA, view(b), opB));
    }

    @Override
    public void addGram(double alpha, Backend.Dense a, Op op) {
        device.context().run(() -> {
            device.blas().addGram(view, alpha, view(a), op);
            device.kernels().mirrorLower(view);
        });
    }

    @Override
    public double[] columnDots(Backend.Dense other) {
        return device.call(scratch -> device.kernels().columnDots(view, view(other), scratch));
    }

    @Override
    public double[] columnMoments(Backend.Dense z) {
        return device.call(scratch -> device.kernels().columnMoments(view, view(z), scratch));
    }

    @Override
    public void combineColumns(double[] s, Backend.Dense z, double[] t) {
        device.run(scratch -> device.kernels().combineColumns(view, scratch.upload(s), view(z), scratch.upload(t)));
    }

    @Override
    public void close() {
        Memory.Block owned = block;
        if (owned != null) {
            device.context().run(() -> device.memory().free(owned));
        }
    }
}
