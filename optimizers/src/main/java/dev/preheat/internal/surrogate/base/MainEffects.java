package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.space.Encoding;
import java.util.List;

/**
 * Features of one parameter at a time: an indicator for each choice, and a row of bumps along each number. Under standard
 * normal weights their sum has a variance of about 1.
 */
public final class MainEffects {
    /** The bumps lie a tenth of the range apart, and fall to 1/e at their neighbours. */
    private static final int BUMPS = 11;

    /** The root of the sum of the bumps' squares, which is nearly the same everywhere. */
    private static final double NORM = 1.12;

    private final Encoding encoding;
    private final int size;

    public MainEffects(Encoding encoding) {
        this.encoding = encoding;
        int count = 0;
        for (int f = 0; f < encoding.dimension(); f++) {
            count += isChoice(f) ? 1 : BUMPS;
        }
        size = count;
    }

    public int size() {
        return size;
    }

    /** Returns the features of some points, point after point. */
    public double[] at(List<double[]> points) {
        double scale = 1 / Math.sqrt(encoding.parameterCount());
        double[] features = new double[Math.multiplyExact(size, points.size())];
        int at = 0;
        for (double[] point : points) {
            for (int f = 0; f < point.length; f++) {
                if (isChoice(f)) {
                    features[at++] = scale * Math.sqrt(2) * point[f];
                    continue;
                }
                // Each bump is the last one times a ratio that shrinks by e², so two exponentials serve for all.
                double u = (BUMPS - 1) * Math.max(-1, Math.min(2, point[f]));
                double bump = scale / NORM * StrictMath.exp(-u * u);
                double ratio = StrictMath.exp(2 * u - 1);
                for (int k = 0; k < BUMPS; k++) {
                    features[at++] = bump;
                    bump *= ratio;
                    ratio /= Math.E * Math.E;
                }
            }
        }
        return features;
    }

    /** Returns the gradient of each point's features times its own weights, which are laid out like them. */
    public double[] gradient(List<double[]> points, double[] weights) {
        double[] features = at(points);
        int dimension = encoding.dimension();
        double[] gradient = new double[dimension * points.size()];
        for (int i = 0, at = 0; i < gradient.length; i++) {
            if (isChoice(i % dimension)) {
                gradient[i] = weights[at++] * Math.sqrt(2.0 / encoding.parameterCount());
                continue;
            }
            double u = (BUMPS - 1) * points.get(i / dimension)[i % dimension];
            for (int k = 0; k < BUMPS; k++, at++) {
                gradient[i] -= 2 * (BUMPS - 1) * (u - k) * features[at] * weights[at];
            }
        }
        return gradient;
    }

    private boolean isChoice(int feature) {
        return encoding.isChoice(encoding.owner(feature));
    }
}
