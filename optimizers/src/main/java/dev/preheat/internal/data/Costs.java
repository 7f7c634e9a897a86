package dev.preheat.internal.data;

import dev.preheat.engine.Engine;
import dev.preheat.engine.internal.Work;

/** What a summary costs with m inducing points, and so how many of them a history gets. */
public final class Costs {
    /** A large task is cut into blocks of at most this size, which cost a fraction of what their projection does. */
    public static final int TILE_ROWS = 256;

    /** The choices of m. They are few, so that one more task seldom changes the choice. */
    private static final int[] POINTS = {3072, 2560, 2048, 1536, 1280, 1024, 768, 640, 512, 256};

    /** Fewer points than this are chosen only for want of memory. */
    private static final int LEAST_POINTS = 512;

    /** The most m × m matrices that are alive at once, while points are placed or a large task is reduced. */
    private static final int SQUARES = 10;

    /** The engine shares each chunk among further cores. */
    private static final int MOST_THREADS = 16;

    private Costs() {}

    /** Returns whether a task is so large that projecting its deviation is cheaper than factoring it as one block. */
    public static boolean isLarge(int rows, int points) {
        return rows > 2 * points;
    }

    /** Returns about how many floating-point operations one task takes. */
    public static long flops(int rows, int points) {
        long m = points;
        long block = isLarge(rows, points) ? TILE_ROWS : rows;
        return rows * (2 * m * m + 2 * m * block + block * block / 3) + (isLarge(rows, points) ? 9 * m * m * m : 0);
    }

    /** Returns the operations of no task, for each choice of m. */
    static long[] none() {
        return new long[POINTS.length];
    }

    /** Adds a task's operations for each choice of m. */
    static void add(long[] flops, int rows) {
        for (int i = 0; i < POINTS.length; i++) {
            flops[i] += flops(rows, POINTS[i]);
        }
    }

    /** Returns the most points that fit both the history's share of work, times an engine's speed-up, and the memory. */
    public static int points(Survey survey, double speedup, long freeBytes) {
        double budget = speedup * (Work.SUMMARY_FLOPS + Work.FLOPS_PER_ROW * survey.rows());
        for (int i = 0; i < POINTS.length; i++) {
            long m = POINTS[i];
            boolean affordable = m <= LEAST_POINTS || survey.flops()[i] <= budget;
            if (affordable && bytes(m) <= freeBytes) {
                return POINTS[i];
            }
        }
        return POINTS[POINTS.length - 1];
    }

    /**
     * Returns how many groups to work on at once. One chunk is too small to keep all cores busy, while a device needs
     * only a second thread to prepare its next one.
     */
    public static int threads(Engine engine, int points) {
        int useful = Math.min(Runtime.getRuntime().availableProcessors(), engine.isAccelerator() ? 2 : MOST_THREADS);
        return (int) Math.max(1, Math.min(useful, engine.freeBytes() / bytes(points)));
    }

    /** Returns the memory that making a summary on so many points takes. */
    public static long bytes(long points) {
        return SQUARES * points * points * Double.BYTES;
    }
}
