package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.Op;
import dev.preheat.engine.cuda.internal.Panels.Band;
import dev.preheat.engine.internal.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A Cholesky factor in {@link Panels}. Factoring and appending are one step, repeated for each band of new rows [X D] of
 * K: X ← X L⁻ᵀ with the rows above, then D ← chol(D − X Xᵀ).
 */
final class CudaTriangle implements Backend.Triangle {
    private final Device device;
    private final Panels panels;
    /** L's diagonal, which comes to the host anyway to be checked. Its length is the number of rows. */
    private double[] pivots = {};

    private CudaTriangle(Device device) {
        this.device = device;
        this.panels = new Panels(device);
    }

    /** Factors the matrix whose lower triangle {@code fill} writes, a band at a time. */
    static CudaTriangle factor(Device device, int rows, Consumer<Band> fill) {
        CudaTriangle triangle = new CudaTriangle(device);
        device.context().run(() -> triangle.extend(rows, fill));
        return triangle;
    }

    static double logDeterminant(double[] pivots, int from, int to) {
        return 2 * Arrays.stream(pivots, from, to).map(Math::log).sum();
    }

    @Override
    public double logDeterminant() {
        return logDeterminant(pivots, 0, pivots.length);
    }

    @Override
    public void solve(Backend.Dense b, Op op) {
        device.context().run(() -> solve(CudaDense.view(b), op, 0));
    }

    /**
     * A strip of the identity from column j on is zero above row j, and K⁻¹ is symmetric, so each strip needs only the
     * trailing triangle. Together they cost about 2n³/3.
     */
    @Override
    public Backend.Dense inverse() {
        int n = pivots.length;
        int strip = Math.max(1, device.tuning().panelRows() / 16);
        return CudaDense.create(device, n, n, out -> {
            Memory.zero(out);
            device.kernels().shiftDiagonal(out, 1);
            for (int j = 0; j < n; j += strip) {
                View columns = out.block(j, j, n - j, Math.min(strip, n - j));
                solve(columns, PLAIN, j);
                solve(columns, TRANSPOSED, j);
            }
            device.kernels().mirrorLower(out);
        });
    }

    @Override
    public Backend.Dense lower() {
        int n = pivots.length;
        return CudaDense.create(device, n, n, out -> {
            // The kernel reads nothing above the diagonal, so the band need not be as wide as the result.
            for (Band band : panels.bands(0, n, 0)) {
                device.kernels().copyLower(band.whole(), out.rows(band.offset(), band.rows()), band.offset());
            }
        });
    }

    @Override
    public void append(Backend.Dense cross, Backend.Dense corner, double jitter) {
        int n = pivots.length;
        View above = CudaDense.view(cross);
        View square = CudaDense.view(corner);
        device.context()
                .run(() -> extend(Math.toIntExact(square.rows()), band -> {
                    int done = band.offset() - n;
                    device.kernels()
                            .transpose(
                                    above.columns(done, band.rows()),
                                    band.whole().columns(0, n));
                    device.kernels()
                            .copyLower(
                                    square.rows(done, band.rows()), band.whole().columns(n, done + band.rows()), done);
                    device.kernels().shiftDiagonal(band.diagonal(), jitter);
                }));
    }

    @Override
    public void truncate(int rows) {
        pivots = Arrays.copyOf(pivots, rows);
        device.context().run(() -> panels.shrink(rows));
    }

    @Override
    public void close() {
        truncate(0);
    }

    /** Overwrites X with X L⁻ᵀ, using as many leading rows of L as X has columns. */
    void whiten(View x) {
        for (Band band : panels.bands(0, Math.toIntExact(x.columns()), 0)) {
            View part = x.columns(band.offset(), band.rows());
            device.blas().addProduct(part, -1, x.columns(0, band.offset()), PLAIN, band.left(), TRANSPOSED);
            device.blas().whiten(band.diagonal(), part);
        }
    }

    /** Adds rows; after any failure the factor is as it was. */
    private void extend(int count, Consumer<Band> fill) {
        int n = pivots.length;
        double[] grown = Arrays.copyOf(pivots, Math.addExact(n, count));
        try {
            panels.grow(n, grown.length);
            for (Band band : panels.bands(n, grown.length, 0)) {
                fill.accept(band);
                whiten(band.left());
                device.blas().addGram(band.diagonal(), -1, band.left(), PLAIN);
                double[] diagonal =
                        device.call(scratch -> device.solver().factor(band.diagonal(), band.offset(), scratch));
                System.arraycopy(diagonal, 0, grown, band.offset(), band.rows());
            }
            pivots = grown;
        } finally {
            panels.shrink(pivots.length);
        }
    }

    /** Overwrites B with op(T)⁻¹ B, where T is L from row and column {@code first} on. */
    private void solve(View b, Op op, int first) {
        List<Band> bands = panels.bands(first, pivots.length, first);
        for (int step = 0; step < bands.size(); step++) {
            Band band = bands.get(op == PLAIN ? step : bands.size() - 1 - step);
            View part = b.rows(band.offset(), band.rows());
            View above = b.rows(0, band.offset());
            if (op == PLAIN) {
                device.blas().addProduct(part, -1, band.left(), PLAIN, above, PLAIN);
                device.blas().solve(band.diagonal(), PLAIN, part);
            } else {
                device.blas().solve(band.diagonal(), TRANSPOSED, part);
                device.blas().addProduct(above, -1, band.left(), TRANSPOSED, part, PLAIN);
            }
        }
    }
}
