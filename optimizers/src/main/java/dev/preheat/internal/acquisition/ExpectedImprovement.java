package dev.preheat.internal.acquisition;

import dev.preheat.engine.internal.NormalLoss;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Sensitivity;
import java.util.Arrays;
import java.util.List;

/**
 * log E[max(f(x) − incumbent, 0)] = log σ + log(φ(z) − z Φ(−z)), with z = (incumbent − μ) / σ.
 *
 * @param incumbent the value to beat, in model units
 */
public record ExpectedImprovement(Posterior posterior, double incumbent) implements ScoreFunction.Smooth {
    /** Returns the score of a normal belief with a positive variance. */
    public static double log(double mean, double variance, double incumbent) {
        double sd = Math.sqrt(variance);
        return StrictMath.log(sd) + NormalLoss.log((incumbent - mean) / sd);
    }

    @Override
    public double[] scores(List<double[]> points) {
        return scores(posterior.marginals(points));
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        try (Moments at = posterior.at(points)) {
            Sensitivity by = Sensitivity.of(at.size(), null);
            for (int j = 0; j < at.size(); j++) {
                double sd = Math.sqrt(at.variances()[j]);
                double z = (incumbent - at.means()[j]) / sd;
                // Φ(−z) over the loss tends to z + 2/z, which takes over before the two logarithms lose their digits.
                double ratio = z > 1e3 ? z + 2 / z : StrictMath.exp(NormalLoss.logTail(z) - NormalLoss.log(z));
                by.mean()[j] = ratio / sd;
                by.variance()[j] = (1 + z * ratio) / (2 * sd * sd);
            }
            return new Slopes(scores(at.marginals()), posterior.gradient(at, by));
        }
    }

    private double[] scores(Marginals beliefs) {
        double[] scores = new double[beliefs.means().length];
        Arrays.setAll(scores, j -> log(beliefs.means()[j], beliefs.variances()[j], incumbent));
        return scores;
    }
}
