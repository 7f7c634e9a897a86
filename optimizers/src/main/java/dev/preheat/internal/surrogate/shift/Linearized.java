package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The model at today's pose, as a {@link PoseFit} finds it.
 *
 * @param pose where it is linearized; the offset is still that of the prior
 * @param error the prior of the true pose's difference from that
 * @param covariance Σ, of the shift given the results
 * @param noises the variance of each result about the process
 */
record Linearized(
        double logWeight, double[] pose, Pose error, Deviation deviation, double[][] covariance, double[] noises) {
    /** Two beliefs count as one if their variances are within this factor, and their means within one sd. */
    private static final double ALIKE = 4;

    /** Returns a root of Σ, column after column. There is at least one moving axis. */
    double[] root(Engine engine) {
        int moving = covariance.length;
        try (Matrix sigma = engine.upload(moving, moving, Vectors.flatten(List.of(covariance)))) {
            // What is left of a variance may be all rounding.
            sigma.addToDiagonal(Vectors.times(1e-6, Arrays.copyOfRange(error.variances(), Pose.SHIFT, pose.length)));
            try (Factor factor = engine.factor(sigma);
                    Matrix lower = factor.lower()) {
                return lower.download();
            }
        }
    }

    /** Returns whether another fit says much the same of the shift. */
    boolean resembles(Linearized other) {
        double apart = Vectors.squaredDistance(
                Arrays.copyOfRange(pose, Pose.SHIFT, pose.length),
                Arrays.copyOfRange(other.pose, Pose.SHIFT, pose.length));
        return apart <= spread() && other.spread() <= ALIKE * spread() && spread() <= ALIKE * other.spread();
    }

    /** Returns this fit with another's weight added. */
    Linearized absorbing(Linearized other) {
        return new Linearized(Vectors.logSum(logWeight, other.logWeight), pose, error, deviation, covariance, noises);
    }

    private double spread() {
        double trace = 0;
        for (int i = 0; i < covariance.length; i++) {
            trace += covariance[i][i];
        }
        return trace;
    }
}
