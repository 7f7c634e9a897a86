package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.Kernel;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Chooses between the scalar and the vector loops. Until the optimizing compiler has reached it, Vector API code is far
 * slower than plain Java. So a process starts on the scalar loops; once it has done enough work, a background
 * thread exercises the vector ones, and switches over when they have become the faster. Both give the same bits, so the
 * moment of the switch cannot show in any result.
 */
final class Vectorization {
    /** About 2 s of scalar work. Shorter processes are spared the compilation, which takes a second and saves half of that work. */
    private static final long WORTHWHILE_ENTRIES = 300_000_000;

    /** With a pause after each, enough for the compiler on a busy machine. */
    private static final int MOST_ROUNDS = 400;

    private static final AtomicLong ENTRIES = new AtomicLong();
    private static volatile boolean ready;

    private Vectorization() {}

    static String description() {
        return VectorModule.AVAILABLE
                ? "with the Vector API"
                : "without the Vector API (add --add-modules jdk.incubator.vector)";
    }

    /** Returns loops for one thread that is about to compute that many entries, up to {@code length} a call. */
    static Loops loops(int length, long entries) {
        if (ready) {
            return VectorLoops.create();
        }
        if (ENTRIES.get() < WORTHWHILE_ENTRIES) {
            long before = ENTRIES.getAndAdd(entries);
            if (before < WORTHWHILE_ENTRIES && before + entries >= WORTHWHILE_ENTRIES && VectorModule.AVAILABLE) {
                Thread thread = new Thread(Vectorization::warmUp, "preheat-vector-warm-up");
                thread.setDaemon(true);
                thread.start();
            }
        }
        return new ScalarLoops(length);
    }

    private static void warmUp() {
        Logger log = System.getLogger(Vectorization.class.getName());
        try {
            VectorModule.load();
            Loops vector = VectorLoops.create();
            Loops scalar = new ScalarLoops(Coordinates.MOST);
            long fastestScalar = Long.MAX_VALUE;
            for (int round = 0; round < MOST_ROUNDS; round++) {
                // Many short calls reach the compiler's thresholds at the least cost.
                time(vector, Loops.LANES * (round % 4 == 3 ? 3 : 1), 500);
                fastestScalar = Math.min(fastestScalar, time(scalar, Coordinates.MOST, 3));
                if (time(vector, Coordinates.MOST, 3) < fastestScalar) {
                    ready = true;
                    log.log(Level.DEBUG, "switched to the Vector API after {0} rounds", round);
                    return;
                }
                Thread.sleep(1 + round / 10);
            }
            log.log(Level.DEBUG, "keeping the scalar loops: the Vector API is slower here");
        } catch (ReflectiveOperationException | LinkageError e) {
            log.log(Level.WARNING, "keeping the scalar loops: the Vector API of this Java differs ({0})", e.toString());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Takes every branch, so that real work does not send compiled code back to the interpreter. Returns nanoseconds. */
    private static long time(Loops loops, int most, int repeats) {
        Kernel[] kernels = Kernel.values();
        double[] row = new double[most];
        double[][][] points = {{row}, {row, row, row, row}, {row, row, row, row, row, row, row, row, row, row}};
        double[] ones = new double[10];
        Arrays.fill(ones, 1);
        double[] values = new double[most];
        double[] slopes = new double[most];
        long start = System.nanoTime();
        for (int i = 0; i < repeats; i++) {
            loops.squaredDistances(points[i % points.length], ones, ones, values, 0, most);
            loops.correlate(Shape.of(kernels[i % kernels.length]), 1, values, slopes, 0, most);
            values[0] = loops.weigh(row, values, slopes, 0, most) + loops.moment(slopes, row, 1, 0, most);
        }
        return System.nanoTime() - start;
    }
}
