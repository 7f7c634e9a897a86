package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import java.util.List;

/** Covariance matrices and their contractions, a {@link Strip} of rows at a time. */
final class Assembly {
    /** An entry takes about as long as this many operations of a matrix product. */
    static final int ENTRY_FLOPS = 150;

    /** Columns to a task: enough to repay laying out each strip. */
    private static final int WIDTH = 64;

    private Assembly() {}

    /** Returns how many columns make a task that goes down all of so many rows. */
    static int width(int rows) {
        return Math.max(WIDTH, WIDTH * Coordinates.MOST / rows);
    }

    /** Sets {@code out} to k(a, b). */
    static void assemble(Covariance k, Inputs a, Inputs b, Region out) {
        double flops = (double) ENTRY_FLOPS * a.size() * b.size();
        int height = 16 * Coordinates.MOST;
        int width = width(a.size());
        int down = Tasks.pieces(a.size(), height);
        Tasks.run(down * Tasks.pieces(b.size(), width), flops, (task, tasks) -> {
            int i = task % down * height;
            int j = task / down * width;
            fill(k, a, i, b, j, out.block(i, j, Math.min(height, a.size() - i), Math.min(width, b.size() - j)), false);
        });
    }

    /** Sets {@code out} to the sum of k(a, b) over several covariances. */
    static void assembleSum(List<Covariance> ks, Inputs a, Inputs b, Region out) {
        int down = Tasks.pieces(a.size(), Coordinates.MOST);
        double flops = (double) ENTRY_FLOPS * ks.size() * a.size() * b.size();
        Tasks.run(down * Tasks.pieces(b.size(), WIDTH), flops, (task, tasks) -> {
            int row = task % down * Coordinates.MOST;
            int column = task / down * WIDTH;
            int height = Math.min(Coordinates.MOST, a.size() - row);
            int width = Math.min(WIDTH, b.size() - column);
            double[] sum = new double[height * width];
            for (Covariance k : ks) {
                Strip strip = new Strip(k, a, height, width);
                strip.load(row, height);
                for (int j = 0; j < width; j++) {
                    double[] values = strip.covariances(b, column + j, 0);
                    for (int i = 0; i < height; i++) {
                        sum[j * height + i] += values[i];
                    }
                }
            }
            out.block(row, column, height, width).write(sum);
        });
    }

    /** Returns the tiles of k(x, x) + diag(noise). */
    static CpuFactor.Source noisy(Covariance k, Inputs x, double[] noise) {
        return (row, column, tile) -> {
            fill(k, x, row, x, column, tile, row == column);
            if (row == column) {
                tile.addToDiagonal(noise, row);
            }
        };
    }

    static Contraction contract(Covariance k, Inputs a, Inputs b, Region weights) {
        int n = b.size();
        int entries = b.coordinates().length;
        Contraction sums =
                new Contraction(new double[n], new double[n], new double[n], new double[entries], new double[entries]);
        int width = width(a.size());
        Tasks.run(Tasks.pieces(n, width), 2.0 * ENTRY_FLOPS * a.size() * n, (task, tasks) -> {
            int end = Math.min(n, (task + 1) * width);
            Strip strip = new Strip(k, a, a.size(), end - task * width);
            for (int i = 0; i < a.size(); i += Coordinates.MOST) {
                strip.load(i, Math.min(Coordinates.MOST, a.size() - i));
                for (int j = task * width; j < end; j++) {
                    strip.contract(b, j, weights, sums);
                }
            }
        });
        return sums;
    }

    /** Fills a tile with the covariances from point {@code row} of a and point {@code column} of b on. */
    private static void fill(Covariance k, Inputs a, int row, Inputs b, int column, Region tile, boolean lowerOnly) {
        Strip strip = new Strip(k, a, tile.rows(), tile.columns());
        if (lowerOnly) {
            // Products run over some entries above the diagonal too, and stray subnormals there would slow them.
            tile.clear();
        }
        for (int i = 0; i < tile.rows(); i += Coordinates.MOST) {
            int count = Math.min(Coordinates.MOST, tile.rows() - i);
            strip.load(row + i, count);
            for (int j = 0; j < (lowerOnly ? i + count : tile.columns()); j++) {
                int skip = lowerOnly ? Math.max(0, j - i) : 0;
                tile.memory().write(tile.at(i + skip, j), strip.covariances(b, column + j, skip), skip, count - skip);
            }
        }
    }
}
