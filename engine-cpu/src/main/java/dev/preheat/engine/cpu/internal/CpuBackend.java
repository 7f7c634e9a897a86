package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.FactorPieces;
import dev.preheat.engine.internal.KernelSums;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A backend on the host's processors, for any {@link Blas} and the {@link Allocator} whose memory it can read. */
final class CpuBackend implements Backend, FactorPieces.Source {
    private final String library;
    private final Algebra algebra;

    CpuBackend(String library, Blas blas, Allocator allocator) {
        this.library = library;
        this.algebra = new Algebra(blas, allocator);
    }

    @Override
    public String description() {
        return library + " on " + Tasks.THREADS + (Tasks.THREADS == 1 ? " thread" : " threads") + ", "
                + Vectorization.description();
    }

    @Override
    public long freeBytes() {
        return algebra.allocator.freeBytes();
    }

    @Override
    public long factorBytes(int rows) {
        return Allocator.bytes(Panels.doubles(rows));
    }

    @Override
    public Dense zeros(int rows, int columns) {
        return CpuMatrix.zeros(algebra, rows, columns);
    }

    @Override
    public Dense upload(int rows, int columns, double[] entries) {
        return CpuMatrix.filled(algebra, rows, columns, region -> region.write(entries));
    }

    @Override
    public Dense allocate(int rows, int columns) {
        return CpuMatrix.filled(algebra, rows, columns, region -> {});
    }

    @Override
    public Dense assemble(Covariance k, Inputs a, Inputs b) {
        return CpuMatrix.filled(algebra, a.size(), b.size(), region -> Assembly.assemble(k, a, b, region));
    }

    @Override
    public Triangle factor(Covariance k, Inputs x, double[] noise) {
        return CpuFactor.of(algebra, x.size(), Assembly.noisy(k, x, noise));
    }

    @Override
    public Triangle factor(Dense symmetric, double jitter) {
        Region matrix = CpuMatrix.regionOf(symmetric);
        return CpuFactor.of(algebra, matrix.rows(), (row, column, tile) -> {
            tile.copy(matrix.block(row, column, tile.rows(), tile.columns()));
            if (row == column) {
                tile.addToDiagonal(jitter);
            }
        });
    }

    @Override
    public Blocks factorBlocks(Covariance k, Inputs x, double[] noise, int[] sizes, @Nullable Dense explained) {
        Region v = explained == null ? null : CpuMatrix.regionOf(explained);
        return CpuBlocks.of(algebra, sizes, Assembly.noisy(k, x, noise), v);
    }

    @Override
    public Contraction contract(Covariance k, Inputs a, Inputs b, Dense weights) {
        return Assembly.contract(k, a, b, CpuMatrix.regionOf(weights));
    }

    @Override
    public void assemble(List<Term> terms, Inputs b) {
        Terms.assemble(terms, b);
    }

    @Override
    public Dense assembleSum(List<Covariance> ks, Inputs a, Inputs b) {
        return CpuMatrix.filled(algebra, a.size(), b.size(), region -> Assembly.assembleSum(ks, a, b, region));
    }

    @Override
    public KernelSums sums(List<Term> terms, Inputs b, boolean withGradients) {
        return Terms.sums(terms, b, withGradients);
    }

    @Override
    public void solveEach(List<Dense> lowers, Op op, List<Dense> bs) {
        Tasks.run(
                bs.size(),
                flops(lowers, bs),
                (i, tasks) -> algebra.triangles.solveLeft(
                        CpuMatrix.regionOf(lowers.get(i)), op, CpuMatrix.regionOf(bs.get(i))));
    }

    @Override
    public void addProducts(double alpha, List<Dense> as, List<Dense> bs, List<Dense> cs) {
        Tasks.run(
                cs.size(),
                flops(as, bs),
                (i, tasks) -> cs.get(i).addProduct(alpha, as.get(i), Op.TRANSPOSED, bs.get(i), Op.PLAIN));
    }

    @Override
    public double[] logKnowledgeGradient(double[] intercepts, Dense slopes, double[] scales, @Nullable OwnLines own) {
        return KnowledgeGradients.logs(intercepts, CpuMatrix.regionOf(slopes), scales, own);
    }

    @Override
    public Triangle blank(int rows) {
        return CpuFactor.blank(algebra, rows);
    }

    @Override
    public List<FactorPieces.Piece> pieces(Triangle factor) {
        return ((CpuFactor) factor).pieces();
    }

    @Override
    public void close() {
        algebra.allocator.close();
    }

    /** Returns about the work of multiplying each B by its Aᵀ. */
    private static double flops(List<Dense> as, List<Dense> bs) {
        double flops = 0;
        for (int i = 0; i < as.size(); i++) {
            Region a = CpuMatrix.regionOf(as.get(i));
            flops += 2.0
                    * a.rows()
                    * a.columns()
                    * Math.max(16, CpuMatrix.regionOf(bs.get(i)).columns());
        }
        return flops;
    }
}
