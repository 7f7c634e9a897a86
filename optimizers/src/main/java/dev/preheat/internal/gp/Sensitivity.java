package dev.preheat.internal.gp;

import org.jspecify.annotations.Nullable;

/**
 * The derivatives of one score for each point by that point's posterior moments.
 *
 * @param mean by its mean
 * @param variance by its variance
 * @param anchors fixed sites, or null if the score depends on no covariance
 * @param covariance by its covariance with each anchor, point after point
 */
public record Sensitivity(
        double[] mean, double[] variance, @Nullable Moments anchors, double[] covariance) {
    /** Returns zeros, to be filled in. */
    public static Sensitivity of(int points, @Nullable Moments anchors) {
        return new Sensitivity(
                new double[points],
                new double[points],
                anchors,
                new double[anchors == null ? 0 : points * anchors.size()]);
    }
}
