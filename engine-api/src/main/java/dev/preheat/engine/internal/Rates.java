package dev.preheat.engine.internal;

/**
 * How fast an engine gets through each part of some {@link Work}.
 *
 * @param flops a second, in a large float64 matrix product
 * @param bytes a second, in the product of a large matrix with a vector
 * @param waitSeconds for the smallest operation and the reading of its result
 * @param pivotSeconds for each row of a small factorization
 */
public record Rates(double flops, double bytes, double waitSeconds, double pivotSeconds) {
    /** Two server cores with AVX-512: the machine that the models' budgets are set for. */
    public static final Rates REFERENCE = new Rates(1.5e11, 1.5e10, 5e-6, 2e-7);

    /** An estimate of what a process pays before a device does any work: its libraries, a context and a check. */
    public static final double DEVICE_START_SECONDS = 1;

    /** Checks that every rate is a positive number. */
    public Rates {
        for (double rate : new double[] {flops, bytes, waitSeconds, pivotSeconds}) {
            if (!(rate > 0 && Double.isFinite(rate))) {
                throw new IllegalArgumentException("a rate is " + rate + "; expected a finite number above zero");
            }
        }
    }

    public double seconds(Work work) {
        return work.flops() / flops + work.bytes() / bytes + work.waits() * waitSeconds + work.pivots() * pivotSeconds;
    }

    /** Returns how many times the reference's arithmetic this is: a power of two, so that like devices agree on it. */
    public double speedup() {
        return Math.max(1, Long.highestOneBit((long) (flops / REFERENCE.flops)));
    }
}
