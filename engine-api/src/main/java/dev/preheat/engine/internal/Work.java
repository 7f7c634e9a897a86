package dev.preheat.engine.internal;

/**
 * What a piece of work asks of an engine, in the terms of its {@link Rates}.
 *
 * @param flops operations of a matrix product, or their equal in time
 * @param bytes read by passes that do too little arithmetic to hide them
 * @param waits times that the host needs a result before it can go on; four launches count as one
 * @param pivots rows of small factorizations and solves, which follow one another however many cores there are
 */
public record Work(double flops, double bytes, double waits, double pivots) {
    /** The most rows that a CPU models exactly. There the exact model takes as long as the finest summary. */
    public static final int EXACT_ROWS = 12_000;

    /** A summary may spend this much, about what the largest exact model does, and {@link #FLOPS_PER_ROW} more. */
    public static final double SUMMARY_FLOPS = 4e11;

    public static final double FLOPS_PER_ROW = 1e6;

    /** A step spends about this many operations on solving for candidates. */
    public static final double STEP_FLOPS = 5e9;

    /** A covariance takes about as long as this many operations of a product. */
    private static final double ENTRY = 150;

    /**
     * The steps that a process is taken to make. It is the same for every command, so that one which gives a single
     * suggestion chooses the same engine, and so gives the same suggestion, as one that runs the whole study.
     */
    private static final int STEPS = 10;

    /** Returns the work of one likelihood with its gradient. */
    public static Work likelihood(double rows) {
        return new Work(rows * rows * (rows + 3 * ENTRY), 0, 6, 4 * rows);
    }

    /** Returns the work of weighing so many covariances, with their gradients, and adding them up. */
    public static Work sums(double entries) {
        return new Work(2 * ENTRY * entries, 0, 3, 0);
    }

    /** Returns the work of a process that models so many rows together: its first answer, and some steps. */
    public static Work joint(double rows) {
        if (rows > EXACT_ROWS) {
            double flops = SUMMARY_FLOPS + FLOPS_PER_ROW * rows;
            return new Work(flops, 0, rows / 200, rows / 10).plus(STEPS, step(2_048));
        }
        return new Work(rows * rows * (rows / 3 + ENTRY / 2), 0, 2, rows).plus(STEPS, step(rows));
    }

    /** Returns the same for a process that models the current task apart from past tasks, which stay small. */
    public static Work separate(double tasks, double pastRows, double currentRows) {
        return joint(currentRows)
                .plus(STEPS, batch(Math.min(512, tasks), Math.min(400, pastRows / Math.max(1, tasks))));
    }

    /** Returns the work of one step on so many small models together. */
    private static Work batch(double models, double rows) {
        double points = 500;
        return new Work(models * rows * points * (rows + 2 * ENTRY), 0, 100, 20 * rows);
    }

    /** Solves for the candidates, takes the mean at a thousand points, and reads the factor twice for each gradient. */
    private static Work step(double rows) {
        double affordable = STEP_FLOPS / Math.max(1, rows * rows);
        double passes = 3 + 2 * Math.min(15, Math.floor(affordable / 50));
        double flops = rows * (rows * Math.max(24, Math.min(320, affordable)) + 1_500 * ENTRY);
        return new Work(flops, passes * 4 * rows * rows, 120, passes * rows / 4);
    }

    private Work plus(double times, Work other) {
        return new Work(
                flops + times * other.flops,
                bytes + times * other.bytes,
                waits + times * other.waits,
                pivots + times * other.pivots);
    }
}
