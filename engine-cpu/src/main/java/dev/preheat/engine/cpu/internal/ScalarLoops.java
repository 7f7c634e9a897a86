package dev.preheat.engine.cpu.internal;

import java.util.Arrays;

/** The loops in plain Java, as passes so short and regular that the compiler vectorizes most of them by itself. */
final class ScalarLoops implements Loops {
    private final double[] reduced;

    /** Makes room for indices below {@code length}. */
    ScalarLoops(int length) {
        reduced = new double[length];
    }

    @Override
    public void squaredDistances(double[][] x, double[] point, double[] scales, double[] out, int from, int to) {
        Arrays.fill(out, from, to, 0);
        int k = 0;
        for (; k + 2 <= x.length; k += 2) {
            addTwoSquares(x, point, scales, k, out, from, to);
        }
        if (k < x.length) {
            addSquares(x[k], point[k], scales[k], out, from, to);
        }
    }

    private static void addTwoSquares(
            double[][] x, double[] point, double[] scales, int k, double[] out, int from, int to) {
        double[] x0 = x[k];
        double[] x1 = x[k + 1];
        double p0 = point[k];
        double p1 = point[k + 1];
        double s0 = scales[k];
        double s1 = scales[k + 1];
        for (int i = from; i < to; i++) {
            double d0 = (x0[i] - p0) * s0;
            double d1 = (x1[i] - p1) * s1;
            out[i] = out[i] + d0 * d0 + d1 * d1;
        }
    }

    private static void addSquares(double[] x, double centre, double scale, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            double difference = (x[i] - centre) * scale;
            out[i] += difference * difference;
        }
    }

    @Override
    public void correlate(Shape shape, double amplitude, double[] values, double[] slopes, int from, int to) {
        stretch(shape.stretch(), shape.root(), values, from, to);
        reduce(values, reduced, from, to);
        highTerms(reduced, slopes, from, to);
        lowTerms(reduced, slopes, from, to);
        scale(values, slopes, from, to);
        combine(shape, amplitude, values, slopes, from, to);
    }

    private static void stretch(double stretch, boolean root, double[] values, int from, int to) {
        if (root) {
            for (int i = from; i < to; i++) {
                values[i] = Math.sqrt(values[i] * stretch);
            }
        } else {
            for (int i = from; i < to; i++) {
                values[i] *= stretch;
            }
        }
    }

    private static void reduce(double[] s, double[] r, int from, int to) {
        for (int i = from; i < to; i++) {
            double k = s[i] * Decay.MINUS_LOG2_E + Decay.ROUNDER - Decay.ROUNDER;
            r[i] = k * -Decay.LN2_HIGH - s[i] - k * Decay.LN2_LOW;
        }
    }

    /** The polynomial goes by pairs of terms, so that few operations wait for one another. */
    private static void highTerms(double[] reduced, double[] series, int from, int to) {
        for (int i = from; i < to; i++) {
            double r = reduced[i];
            double r2 = r * r;
            double high = (r * Decay.C13 + Decay.C12) * r2 + (r * Decay.C11 + Decay.C10);
            double middle = (r * Decay.C9 + Decay.C8) * r2 + (r * Decay.C7 + Decay.C6);
            series[i] = high * (r2 * r2) + middle;
        }
    }

    private static void lowTerms(double[] reduced, double[] series, int from, int to) {
        for (int i = from; i < to; i++) {
            double r = reduced[i];
            double r2 = r * r;
            double low = (r * Decay.C5 + Decay.C4) * r2 + (r * Decay.C3 + Decay.C2);
            series[i] = (series[i] * (r2 * r2) + low) * r2 + r + 1;
        }
    }

    /** Multiplies the polynomial by 2ᵏ; past the limit, zeroes both it and s. */
    private static void scale(double[] s, double[] series, int from, int to) {
        for (int i = from; i < to; i++) {
            if (s[i] < Decay.LIMIT) {
                long shifted = Double.doubleToRawLongBits(s[i] * Decay.MINUS_LOG2_E + Decay.ROUNDER);
                series[i] *= Double.longBitsToDouble(shifted << 52);
            } else {
                s[i] = 0;
                series[i] = 0;
            }
        }
    }

    /** Replaces each s with the value, and each exponential with the slope. */
    private void combine(Shape shape, double amplitude, double[] values, double[] slopes, int from, int to) {
        System.arraycopy(values, from, reduced, from, to - from);
        valuesOf(shape.linear(), shape.quadratic(), amplitude, values, slopes, from, to);
        slopesOf(shape.slope(), shape.slopeLinear(), amplitude, reduced, slopes, from, to);
    }

    private static void valuesOf(
            double linear, double quadratic, double amplitude, double[] s, double[] decays, int from, int to) {
        for (int i = from; i < to; i++) {
            s[i] = ((s[i] * quadratic + linear) * s[i] + 1) * (decays[i] * amplitude);
        }
    }

    private static void slopesOf(
            double slope, double linear, double amplitude, double[] s, double[] decays, int from, int to) {
        for (int i = from; i < to; i++) {
            decays[i] = (s[i] * linear + slope) * (decays[i] * amplitude);
        }
    }

    @Override
    public double weigh(double[] weights, double[] values, double[] slopes, int from, int to) {
        for (int i = from; i < to; i++) {
            slopes[i] *= weights[i];
        }
        double total = 0;
        for (int lane = 0; lane < LANES; lane += 4) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int i = from + lane; i < to; i += LANES) {
                s0 += weights[i] * values[i];
                s1 += weights[i + 1] * values[i + 1];
                s2 += weights[i + 2] * values[i + 2];
                s3 += weights[i + 3] * values[i + 3];
            }
            total += (s0 + s1) + (s2 + s3);
        }
        return total;
    }

    @Override
    public double moment(double[] slopes, double[] x, double centre, int from, int to) {
        double total = 0;
        for (int lane = 0; lane < LANES; lane += 4) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int i = from + lane; i < to; i += LANES) {
                s0 += slopes[i] * (x[i] - centre);
                s1 += slopes[i + 1] * (x[i + 1] - centre);
                s2 += slopes[i + 2] * (x[i + 2] - centre);
                s3 += slopes[i + 3] * (x[i + 3] - centre);
            }
            total += (s0 + s1) + (s2 + s3);
        }
        return total;
    }
}
