package dev.preheat.internal.acquisition;

import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.Envelope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.Sensitivity;
import java.util.Arrays;
import java.util.List;

/**
 * The logarithm of how much one noisy sample at x is expected to raise the best posterior mean among some alternatives:
 * log(E[maxᵢ(aᵢ + bᵢZ)] − maxᵢ aᵢ), where aᵢ is alternative i's mean and bᵢ = cov(i, x) / √(var(x) + noise).
 *
 * @param alternatives what the final choice is among; the caller closes them
 * @param noise the variance of the sample, in model units
 * @param includesCandidate whether x itself is one more alternative
 */
public record KnowledgeGradient(Posterior posterior, Moments alternatives, double noise, boolean includesCandidate)
        implements ScoreFunction.Smooth {

    /** Returns the score of sampling each alternative, which must be points. */
    public double[] scoresOfAlternatives() {
        try (Matrix covariance = posterior.covariance(alternatives, alternatives)) {
            return posterior
                    .engine()
                    .logKnowledgeGradient(
                            alternatives.means(), covariance, scales(alternatives, even(alternatives.size())));
        }
    }

    /** Returns this score with {@link #noise} replaced by a variance that depends on where the sample is taken. */
    public ScoreFunction.Smooth withNoise(ScoreFunction.Smooth varying) {
        return new ScoreFunction.Smooth() {
            @Override
            public double[] scores(List<double[]> points) {
                return KnowledgeGradient.this.scores(points, varying.scores(points));
            }

            @Override
            public Slopes slopes(List<double[]> points) {
                Slopes noises = varying.slopes(points);
                double[] byNoise = new double[points.size()];
                Slopes slopes = KnowledgeGradient.this.slopes(points, noises.scores(), byNoise);
                for (int i = 0; i < slopes.gradients().length; i++) {
                    slopes.gradients()[i] += byNoise[i / points.get(0).length] * noises.gradients()[i];
                }
                return slopes;
            }
        };
    }

    @Override
    public double[] scores(List<double[]> points) {
        return scores(points, even(points.size()));
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        return slopes(points, even(points.size()), new double[points.size()]);
    }

    private double[] scores(List<double[]> points, double[] noises) {
        try (Moments at = posterior.at(points);
                Matrix covariance = posterior.covariance(alternatives, at)) {
            return includesCandidate
                    ? posterior
                            .engine()
                            .logKnowledgeGradient(
                                    alternatives.means(), covariance, scales(at, noises), at.means(), at.variances())
                    : posterior.engine().logKnowledgeGradient(alternatives.means(), covariance, scales(at, noises));
        }
    }

    /** Also fills {@code byNoise} with each score's derivative by its noise variance. */
    private Slopes slopes(List<double[]> points, double[] noises, double[] byNoise) {
        int count = alternatives.size();
        try (Moments at = posterior.at(points);
                Matrix covariance = posterior.covariance(alternatives, at)) {
            double[] covariances = covariance.download();
            double[] scales = scales(at, noises);
            double[] scores = new double[at.size()];
            Sensitivity by = Sensitivity.of(at.size(), alternatives);
            for (int j = 0; j < scores.length; j++) {
                double[] a = alternatives.means();
                double[] c = Arrays.copyOfRange(covariances, j * count, (j + 1) * count);
                if (includesCandidate) {
                    a = Vectors.concat(a, at.means()[j]);
                    c = Vectors.concat(c, at.variances()[j]);
                }
                Envelope envelope = Envelope.of(a, Vectors.times(scales[j], c));
                scores[j] = envelope.logGain();
                // Below this the derivatives, which grow as the score's magnitude, are all rounding.
                if (scores[j] > -1e12) {
                    byNoise[j] = addSensitivity(envelope, c, scales[j], j, by);
                }
            }
            return new Slopes(scores, posterior.gradient(at, by));
        }
    }

    /** The chain rule through bᵢ = s cᵢ, where s = (var + noise)^−½. Returns the derivative by the noise. */
    private double addSensitivity(Envelope envelope, double[] c, double s, int j, Sensitivity by) {
        int[] lines = envelope.lines();
        double[] bySlope = envelope.slopeDerivatives();
        double byNoise = 0;
        for (int e = 0; e < lines.length; e++) {
            byNoise -= bySlope[e] * c[lines[e]] * s * s * s / 2;
            if (lines[e] < alternatives.size()) {
                by.covariance()[j * alternatives.size() + lines[e]] = bySlope[e] * s;
            } else {
                by.variance()[j] += bySlope[e] * s;
                by.mean()[j] = envelope.interceptDerivatives()[e];
            }
        }
        by.variance()[j] += byNoise;
        return byNoise;
    }

    private double[] even(int count) {
        return Vectors.filled(count, noise);
    }

    private static double[] scales(Moments sites, double[] noises) {
        double[] scales = new double[noises.length];
        Arrays.setAll(scales, j -> 1 / Math.sqrt(sites.variances()[j] + noises[j]));
        return scales;
    }
}
