package dev.preheat.internal.gp;

import dev.preheat.internal.Marginals;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** An increasing map from an outcome's values to the model units in which a belief is Gaussian. */
public interface Warp {
    double apply(double value);

    /** Returns the derivative of {@link #apply}. */
    double slope(double value);

    /** Returns the value that {@link #apply} maps to {@code z}. */
    double invert(double z);

    boolean isLinear();

    /** Returns the moments, in the values' units, of normal beliefs in model units. */
    default Marginals invert(Marginals model) {
        int n = model.means().length;
        Marginals values = new Marginals(new double[n], new double[n]);
        for (int i = 0; i < n; i++) {
            double mean = model.means()[i];
            double median = invert(mean);
            double shift = 0;
            double square = isLinear() ? model.variances()[i] / slope(median) / slope(median) : 0;
            for (int node = 0; !isLinear() && node < Hermite.RULE.getNumberOfPoints(); node++) {
                double apart =
                        invert(mean + Math.sqrt(2 * model.variances()[i]) * Hermite.RULE.getPoint(node)) - median;
                double weight = Hermite.RULE.getWeight(node) / Math.sqrt(Math.PI);
                shift += weight * apart;
                square += weight * apart * apart;
            }
            values.means()[i] = median + shift;
            values.variances()[i] = Math.max(0, square - shift * shift);
        }
        return values;
    }

    /** Another warp, times a factor above zero, less a shift. */
    record Scaled(Warp inner, double factor, double shift) implements Warp {
        @Override
        public double apply(double value) {
            return factor * inner.apply(value) - shift;
        }

        @Override
        public double slope(double value) {
            return factor * inner.slope(value);
        }

        @Override
        public double invert(double z) {
            return inner.invert((z + shift) / factor);
        }

        @Override
        public boolean isLinear() {
            return inner.isLinear();
        }
    }

    /** Holds the quadrature rule, which is computed only if needed. */
    final class Hermite {
        private static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(20);

        private Hermite() {}
    }
}
