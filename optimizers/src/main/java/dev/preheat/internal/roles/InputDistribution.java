package dev.preheat.internal.roles;

import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.ErfDifference;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * The distribution of one given parameter w, in features, and its integrals against the Gaussian g(d) = exp(−d² / 2ℓ²).
 * A value u of the parameter is passed as an array and the index of its first feature.
 */
public interface InputDistribution {
    /** Returns E g(|w − u|). */
    double overlap(double[] features, int at, double lengthscale);

    /** Returns the derivative of {@link #overlap} by u; zero for a choice. */
    double overlapSlope(double[] features, int at, double lengthscale);

    /** Returns E g(|w − w′|) for independent w and w′. */
    double selfOverlap(double lengthscale);

    /** Writes, into zeros, the value that has this share of the distribution below it. The share is inside (0, 1). */
    void quantile(double share, double[] features, int at);

    /** Returns the standard deviation; 1 for a choice, whose values are that far apart. */
    double sd();

    /** Returns g(d). */
    static double gaussian(double distance, double lengthscale) {
        double z = distance / lengthscale;
        return Math.exp(-z * z / 2);
    }

    /** A normal distribution, which widens the Gaussian. */
    record Normal(double mean, double sd) implements InputDistribution {
        @Override
        public double overlap(double[] features, int at, double lengthscale) {
            double width = Math.sqrt(lengthscale * lengthscale + sd * sd);
            return lengthscale / width * gaussian(features[at] - mean, width);
        }

        @Override
        public double overlapSlope(double[] features, int at, double lengthscale) {
            return overlap(features, at, lengthscale) * (mean - features[at]) / (lengthscale * lengthscale + sd * sd);
        }

        @Override
        public double selfOverlap(double lengthscale) {
            return lengthscale / Math.sqrt(lengthscale * lengthscale + 2 * sd * sd);
        }

        @Override
        public void quantile(double share, double[] features, int at) {
            features[at] = mean - sd * Math.sqrt(2) * InverseErfc.value(2 * share);
        }
    }

    /** A uniform distribution, whose integrals are error functions. */
    record Uniform(double min, double max) implements InputDistribution {
        @Override
        public double overlap(double[] features, int at, double lengthscale) {
            double unit = lengthscale * Math.sqrt(2);
            double area = ErfDifference.value((min - features[at]) / unit, (max - features[at]) / unit);
            return Math.sqrt(Math.PI) / 2 * unit * area / (max - min);
        }

        @Override
        public double overlapSlope(double[] features, int at, double lengthscale) {
            return (gaussian(features[at] - min, lengthscale) - gaussian(features[at] - max, lengthscale))
                    / (max - min);
        }

        @Override
        public double selfOverlap(double lengthscale) {
            double t = (max - min) / (lengthscale * Math.sqrt(2));
            return Math.sqrt(Math.PI) * Erf.value(t) / t + Math.expm1(-t * t) / (t * t);
        }

        @Override
        public void quantile(double share, double[] features, int at) {
            features[at] = min + share * (max - min);
        }

        @Override
        public double sd() {
            return (max - min) / Math.sqrt(12);
        }
    }

    /** Equally likely values of a choice, each with a feature of its own. */
    record Choice(int count) implements InputDistribution {
        private static final double HOT = Math.sqrt(0.5);

        @Override
        public double overlap(double[] features, int at, double lengthscale) {
            double squares = 0;
            for (int value = 0; value < count; value++) {
                squares += features[at + value] * features[at + value];
            }
            double sum = 0;
            for (int value = 0; value < count; value++) {
                double u = features[at + value];
                sum += gaussian(Math.sqrt(squares - u * u + (u - HOT) * (u - HOT)), lengthscale);
            }
            return sum / count;
        }

        @Override
        public double overlapSlope(double[] features, int at, double lengthscale) {
            return 0;
        }

        @Override
        public double selfOverlap(double lengthscale) {
            return (1 + (count - 1) * gaussian(1, lengthscale)) / count;
        }

        @Override
        public void quantile(double share, double[] features, int at) {
            features[at + (int) (share * count)] = HOT;
        }

        @Override
        public double sd() {
            return 1;
        }
    }
}
