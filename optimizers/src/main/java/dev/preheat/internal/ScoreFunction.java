package dev.preheat.internal;

import java.util.List;

/** A function to maximize, evaluated a batch at a time. An acquisition gives its logarithm; −∞ is allowed. */
@FunctionalInterface
public interface ScoreFunction {
    double[] scores(List<double[]> points);

    /** An objective that gradient ascent can climb. */
    interface Smooth extends ScoreFunction {
        Slopes slopes(List<double[]> points);
    }

    /** The scores of some points, and their gradients point after point. */
    record Slopes(double[] scores, double[] gradients) {}
}
