package dev.preheat.engine.cuda.internal;

import java.time.Duration;

/**
 * The sizes at which the engine splits its work. Tests shrink them to reach every path with small matrices.
 *
 * @param panelRows rows in each panel of a factor
 * @param batchedRows the largest block that goes to the batched routines, which are built for small matrices
 * @param batchCount the most blocks in one batched call
 * @param epigraphBytes the workspace above which the knowledge gradient takes its candidates in turns
 * @param poolShare the share of device memory that may sit idle in the pool; at zero every allocation is exact
 * @param pinnedBytes the size of the buffer that copies pass through, a multiple of 8
 * @param idleAfter how long an unused engine keeps its pool
 */
record Tuning(
        int panelRows,
        int batchedRows,
        int batchCount,
        long epigraphBytes,
        double poolShare,
        int pinnedBytes,
        Duration idleAfter) {
    /** A solve takes two calls for each panel, and one of this height has 1.7·10⁷ entries, far from cuSOLVER's 2³¹. */
    static final Tuning DEFAULT = new Tuning(4_096, 512, 32_768, 256L << 20, 0.125, 16 << 20, Duration.ofSeconds(1));
}
