package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;
import static dev.preheat.engine.cpu.internal.Panels.HEIGHT;

import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.FactorPieces;
import java.util.ArrayList;
import java.util.List;

/** A Cholesky factor in {@link Panels}, made and used one tile to a task. */
final class CpuFactor implements Backend.Triangle {
    /** Right-hand sides to a task. */
    private static final int SOLVE_WIDTH = 1024;

    private final Algebra algebra;
    private final Panels panels;

    /** Supplies the matrix to factor, a tile at a time and from any thread. */
    interface Source {
        /** Fills the tile whose first entry is ({@code row}, {@code column}); above the diagonal anything will do. */
        void fill(int row, int column, Region tile);
    }

    private CpuFactor(Algebra algebra) {
        this.algebra = algebra;
        this.panels = new Panels(algebra.allocator);
    }

    static CpuFactor of(Algebra algebra, int rows, Source source) {
        CpuFactor factor = new CpuFactor(algebra);
        try {
            factor.panels.grow(rows);
            factor.factor(source);
        } catch (RuntimeException | Error e) {
            factor.close();
            throw e;
        }
        return factor;
    }

    static CpuFactor blank(Algebra algebra, int rows) {
        CpuFactor factor = new CpuFactor(algebra);
        factor.panels.grow(rows);
        return factor;
    }

    /** Returns the tiles, of 4.7 MB each. */
    List<FactorPieces.Piece> pieces() {
        List<FactorPieces.Piece> pieces = new ArrayList<>();
        for (int i = 0; i < panels.count(); i++) {
            for (int j = 0; j <= i; j++) {
                Region tile = panels.tile(i, j);
                pieces.add(new FactorPieces.Piece(CpuMatrix.window(algebra, tile), tile.rows() * tile.columns()));
            }
        }
        return pieces;
    }

    /**
     * Left-looking, down one block column after another. A tile is filled just before it is used, while it is in cache,
     * and waits only for the tiles that it reads, so no thread idles at the end of a column.
     */
    private void factor(Source source) {
        int count = panels.count();
        Thread caller = Thread.currentThread();
        if (count > 1) {
            // While the caller waits for a tile its flag is down, and a helper could finish without seeing it.
            Tasks.stopIfInterrupted(caller);
        }
        Tasks.run(count * count, Math.pow(panels.size(), 3) / 3, (task, tasks) -> {
            int i = task % count;
            int j = task / count;
            if (i < j) {
                return;
            }
            Region tile = panels.tile(i, j);
            source.fill(i * HEIGHT, j * HEIGHT, tile);
            for (int k = 0; k < j; k++) {
                Tasks.stopIfInterrupted(caller);
                tasks.await(k * count + i);
                tasks.await(k * count + j);
                if (i == j) {
                    algebra.triangles.addGram(-1, panels.tile(i, k), PLAIN, tile);
                } else {
                    algebra.blas.addProduct(-1, panels.tile(i, k), PLAIN, panels.tile(j, k), TRANSPOSED, tile);
                }
            }
            if (i == j) {
                algebra.triangles.factor(tile, j * HEIGHT);
            } else {
                tasks.await(j * count + j);
                algebra.triangles.solveRight(panels.tile(j, j), TRANSPOSED, tile);
            }
        });
    }

    @Override
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < panels.count(); i++) {
            sum += Triangles.logDeterminant(panels.tile(i, i));
        }
        return sum;
    }

    @Override
    public void solve(Backend.Dense b, Op op) {
        solve(CpuMatrix.regionOf(b), op);
    }

    /**
     * A task finishes one panel's rows of some columns, taking in earlier panels' results as they arrive. So even one
     * right-hand side keeps several threads reading the factor.
     */
    private void solve(Region b, Op op) {
        int count = panels.count();
        int columns = b.columns();
        double flops = (double) panels.size() * panels.size() * Math.max(columns, 16);
        boolean split = flops >= Tasks.WORTH_SHARING && columns >= 128;
        int width = split ? Tasks.evenPiece(columns, Math.min(SOLVE_WIDTH, (columns + 1) / 2)) : columns;
        int across = Tasks.pieces(columns, width);
        Tasks.run(count * across, flops, (task, tasks) -> {
            int step = task / across;
            int share = task % across;
            Region x = b.columns(share * width, Math.min(width, columns - share * width));
            int i = op == PLAIN ? step : count - 1 - step;
            Region unknown = x.rows(i * HEIGHT, panels.height(i));
            for (int earlier = 0; earlier < step; earlier++) {
                int j = op == PLAIN ? earlier : count - 1 - earlier;
                tasks.await(earlier * across + share);
                Region tile = panels.tile(Math.max(i, j), Math.min(i, j));
                algebra.blas.addProduct(-1, tile, op, x.rows(j * HEIGHT, panels.height(j)), PLAIN, unknown);
            }
            algebra.triangles.solveLeft(panels.tile(i, i), op, unknown);
        });
    }

    @Override
    public CpuMatrix inverse() {
        return CpuMatrix.filled(algebra, panels.size(), panels.size(), z -> {
            copyTo(z);
            algebra.invert(z);
        });
    }

    @Override
    public CpuMatrix lower() {
        return CpuMatrix.filled(algebra, panels.size(), panels.size(), l -> {
            copyTo(l);
            for (int j = 1; j < l.columns(); j++) {
                l.block(0, j, j, 1).clear();
            }
        });
    }

    private void copyTo(Region square) {
        for (int i = 0; i < panels.count(); i++) {
            Region panel = panels.panel(i);
            square.block(i * HEIGHT, 0, panel.rows(), panel.columns()).copy(panel);
        }
    }

    /** The new rows are [Wᵀ S], with W = L⁻¹ cross and S Sᵀ = corner − WᵀW. Nothing changes until both are known. */
    @Override
    public void append(Backend.Dense cross, Backend.Dense corner, double jitter) {
        int n = panels.size();
        int k = CpuMatrix.regionOf(corner).rows();
        try (Backend.Dense solved = cross.block(0, 0, n, k);
                Backend.Dense remainder = corner.block(0, 0, k, k)) {
            Region w = CpuMatrix.regionOf(solved);
            Region s = CpuMatrix.regionOf(remainder);
            solve(w, PLAIN);
            s.addToDiagonal(jitter);
            algebra.addGram(-1, w, TRANSPOSED, s);
            algebra.triangles.factor(s, n);
            panels.grow(n + k);
            for (int i = n / HEIGHT; i < panels.count(); i++) {
                int first = Math.max(n, i * HEIGHT);
                int end = i * HEIGHT + panels.height(i);
                Region added = panels.panel(i).rows(first - i * HEIGHT, end - first);
                added.columns(0, n).copyTransposed(w.columns(first - n, end - first));
                added.columns(n, end - n).copy(s.block(first - n, 0, end - first, end - n));
            }
        }
    }

    @Override
    public void truncate(int rows) {
        panels.shrink(rows);
    }

    @Override
    public void close() {
        panels.shrink(0);
    }
}
