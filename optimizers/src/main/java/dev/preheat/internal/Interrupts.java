package dev.preheat.internal;

import java.util.concurrent.CancellationException;

/** Lets long work stop when its thread is interrupted. */
public final class Interrupts {
    private Interrupts() {}

    /** Throws {@link CancellationException} if the thread is interrupted, naming what it was {@code doing}. */
    public static void check(String doing) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted while " + doing);
        }
    }
}
