package dev.preheat.engine.cuda.internal;

import java.time.Duration;

final class Tunings {
    private Tunings() {}

    /** Returns sizes that small matrices cross, with every allocation exact. */
    static Tuning unpooled(int panelRows, int pinnedBytes) {
        return new Tuning(panelRows, Math.min(panelRows - 1, 20), 2, 5_000, 0, pinnedBytes, Duration.ofDays(1));
    }
}
