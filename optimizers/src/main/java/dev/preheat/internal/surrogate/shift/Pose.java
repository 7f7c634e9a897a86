package dev.preheat.internal.surrogate.shift;

/**
 * A normal belief about a task's pose, with independent entries.
 *
 * @param weight its probability, where it is one of several
 */
record Pose(double weight, double[] mean, double[] variances) {
    /** The index of b, the task's value at the shape's peak. */
    static final int OFFSET = 0;

    /** The index of log a. */
    static final int LOG_SCALE = 1;

    /** The index of the first entry of s. */
    static final int SHIFT = 2;

    /** Anything further than this many scales from the peak is as good as infinitely far, and its square could overflow. */
    static final double FAR = 1e8;

    /** Returns a variance of values in squared units of a scale. */
    static double inUnits(double variance, double logScale) {
        double sd = Math.min(FAR, Math.sqrt(variance) * StrictMath.exp(-logScale));
        return sd * sd;
    }

    double scale() {
        return StrictMath.exp(mean[LOG_SCALE]);
    }
}
