package dev.preheat.internal.surrogate.blend;

import dev.preheat.internal.Vectors;

/**
 * The factor τ that brings the current task's scores z into the past tasks' units, so that τz − m is a draw from a
 * hypothesis. Up to a constant, the log-likelihood of g = log τ is νg − aτ²/2 + bτ, where a = zᵀPz, b = zᵀPm, P is the
 * precision with the offset projected out, and ν is the number of results less one.
 *
 * @param factor the most probable τ
 * @param logEvidence the logarithm of the likelihood's integral over τ, by Laplace's method
 */
record Stretch(double factor, double logEvidence) {
    /** The chance that the current task's scale has nothing to do with the history's, as after a change of units. */
    private static final double UNRELATED = 0.05;

    /** The variance of g in that case: a factor of a thousand is unremarkable. */
    private static final double UNRELATED_VARIANCE = 36;

    /** Bounds g, so that no product overflows. */
    static final double LIMIT = 60;

    /** Estimates τ, where g is expected to be normal with this mean and variance. */
    static Stretch estimate(int nu, double a, double b, double mean, double variance) {
        Stretch usual = under(nu, a, b, mean, variance, 1 - UNRELATED);
        Stretch other = under(nu, a, b, mean, variance + UNRELATED_VARIANCE, UNRELATED);
        return new Stretch(
                usual.logEvidence >= other.logEvidence ? usual.factor : other.factor,
                Vectors.logSum(usual.logEvidence, other.logEvidence));
    }

    private static Stretch under(int nu, double a, double b, double mean, double variance, double chance) {
        double low = -LIMIT;
        double high = LIMIT;
        while (high - low > 1e-6) {
            double g = (low + high) / 2;
            double tau = StrictMath.exp(g);
            if (nu + tau * (b - a * tau) > (g - mean) / variance) {
                low = g;
            } else {
                high = g;
            }
        }
        double tau = StrictMath.exp(low);
        double peak = nu * low + tau * (b - a * tau / 2) - (low - mean) * (low - mean) / (2 * variance);
        double curvature = Math.max(0, tau * (2 * a * tau - b));
        return new Stretch(tau, StrictMath.log(chance) + peak - StrictMath.log1p(curvature * variance) / 2);
    }
}
