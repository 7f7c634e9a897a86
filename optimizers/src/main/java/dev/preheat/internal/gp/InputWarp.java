package dev.preheat.internal.gp;

import dev.preheat.engine.Inputs;
import dev.preheat.internal.Vectors;

/**
 * Stretches one end of each feature's range and squeezes the other, for objectives that change fast near one bound. On
 * [0, 1] it adds a shift s to the logit: w = u eˢ / (1 + (eˢ − 1) u). Beyond, it goes on along its tangents.
 *
 * @param stretches eˢ for each feature: the slope at 0, and the inverse of the slope at 1
 */
public record InputWarp(double[] stretches) {
    /** Returns the warp that changes nothing. */
    public static InputWarp identity(int dimension) {
        return new InputWarp(Vectors.filled(dimension, 1));
    }

    public boolean isIdentity() {
        for (double stretch : stretches) {
            if (stretch != 1) {
                return false;
            }
        }
        return true;
    }

    /** Returns the warped points, all of task 0. They may share the array. */
    public Inputs apply(double[] coordinates) {
        if (isIdentity()) {
            return Inputs.of(stretches.length, coordinates);
        }
        double[] warped = new double[coordinates.length];
        for (int i = 0; i < warped.length; ) {
            for (double e : stretches) {
                double u = coordinates[i];
                warped[i++] = e == 1 || u < 0 ? u * e : u > 1 ? 1 + (u - 1) / e : u * e / (1 + (e - 1) * u);
            }
        }
        return Inputs.of(stretches.length, warped);
    }

    /** Turns gradients by the warped points into gradients by the features, in place. */
    public double[] pullBack(Inputs warped, double[] gradients) {
        for (int i = 0; i < gradients.length; i++) {
            double e = stretches[i % stretches.length];
            double root = e + (1 - e) * Math.max(0, Math.min(1, warped.coordinates()[i]));
            gradients[i] *= root * root / e;
        }
        return gradients;
    }

    /** Returns ∂w/∂s at the warped value w. */
    static double byShift(double w) {
        return w < 0 ? w : w > 1 ? 1 - w : w * (1 - w);
    }
}
