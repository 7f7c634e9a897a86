package dev.preheat.engine.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Measures an engine's {@link Rates}, in a few tenths of a second however fast or slow it is. */
final class RateMeter {
    /** Long enough to swamp the clock and the start of a call. */
    private static final double ENOUGH_SECONDS = 0.01;

    /** Fills any device, and takes 134 MB. */
    private static final int MOST_ROWS = 4_096;

    private static final int PIVOTS = 128;

    private final Engine engine;

    private RateMeter(Engine engine) {
        this.engine = engine;
    }

    static Rates measure(Engine engine) {
        RateMeter meter = new RateMeter(engine);
        double wait = meter.product(1, 1, 10);
        double flops = meter.atLargest(n -> meter.product(n, n, 3), n -> 2.0 * n * n * n);
        double bytes = meter.atLargest(n -> meter.product(n, 1, 3), n -> (double) Double.BYTES * n * n);
        return new Rates(flops, bytes, wait, meter.factor() / PIVOTS);
    }

    /** Doubles the size until it takes long enough, and returns the rate there. */
    private double atLargest(IntToDoubleFunction seconds, IntToDoubleFunction amount) {
        for (int n = 128; ; n *= 2) {
            double taken = seconds.applyAsDouble(n);
            if (taken >= ENOUGH_SECONDS || n == MOST_ROWS || 3L * Double.BYTES * 4 * n * n > engine.freeBytes() / 2) {
                return amount.applyAsDouble(n) / taken;
            }
        }
    }

    private double product(int n, int columns, int tries) {
        try (Matrix a = engine.zeros(n, n);
                Matrix b = engine.zeros(n, columns)) {
            return fastest(tries, () -> {
                try (Matrix product = engine.multiply(a, columns == 1 ? TRANSPOSED : PLAIN, b, PLAIN)) {
                    Handles.get().storage(engine, product).window(0, 0, 1, 1).download();
                }
            });
        }
    }

    private double factor() {
        double[] ones = new double[PIVOTS];
        Arrays.fill(ones, 1);
        try (Matrix identity = engine.zeros(PIVOTS, PIVOTS)) {
            identity.addToDiagonal(ones);
            Backend.Dense storage = Handles.get().storage(engine, identity);
            return fastest(
                    5, () -> Handles.get().backend(engine).factor(storage, 0).close());
        }
    }

    /** Other work on the machine can only slow a run, so the fastest is the truest. */
    private static double fastest(int tries, Runnable work) {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < tries; i++) {
            long start = System.nanoTime();
            work.run();
            least = Math.min(least, System.nanoTime() - start);
        }
        return Math.max(1, least) / 1e9;
    }
}
