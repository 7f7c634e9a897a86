package dev.preheat.internal.target;

import dev.preheat.engine.Kernel;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.Gamma;

/**
 * A kernel as a weighted sum of RBF kernels, which unlike it are products over the coordinates. A Matérn correlation of
 * smoothness ν is E exp(−r² / 2s), where s has the gamma distribution of shape ν and mean 1. The trapezoid rule in log s
 * converges geometrically, and its cost does not depend on how many parameters are integrated out afterwards.
 */
final class GaussianMixture {
    /** The rule's error is 2 |Γ(ν + 2πi / step)| / Γ(ν), which is 2·10⁻¹⁰ for ν = 5/2. */
    private static final double STEP = 1.0 / 3;

    /** The density of log s is below 10⁻¹⁶ from here on. */
    private static final double WIDEST = 3.4;

    /** Terms with less variance than the least noise of a result, in model units, are left out. */
    private static final double LEAST_VARIANCE = 1e-10;

    /** An RBF kernel whose lengthscales are {@code stretch} times the original's. */
    record Term(double variance, double stretch) {}

    private GaussianMixture() {}

    /** Returns the terms of a kernel with this variance; none if it is zero. */
    static List<Term> of(Kernel kernel, double variance) {
        if (variance == 0) {
            return List.of();
        }
        return switch (kernel) {
            case RBF -> List.of(new Term(variance, 1));
            case MATERN52 -> matern(2.5, variance);
            case MATERN32 -> matern(1.5, variance);
        };
    }

    private static List<Term> matern(double nu, double variance) {
        List<Term> terms = new ArrayList<>();
        double scale = variance * STEP * Math.pow(nu, nu) / Gamma.value(nu);
        double least = LEAST_VARIANCE * Math.min(1, variance);
        for (int node = 0; ; node++) {
            double t = WIDEST - node * STEP;
            double part = scale * Math.exp(nu * (t - Math.exp(t)));
            if (part > least) {
                terms.add(new Term(part, Math.exp(t / 2)));
            } else if (t < 0) {
                return terms;
            }
        }
    }
}
