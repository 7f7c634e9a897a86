package dev.preheat.internal.acquisition;

import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.Envelope;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.model.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The logarithm of the knowledge gradient under limits. Choosing alternative i is worth pᵢ (μᵢ − floor), where pᵢ is the
 * probability that it keeps the limits. A trial moves the means μ and, through each limited outcome, the probabilities.
 * The gains from each of those are added: the first exactly, and the others by quadrature. So a trial has value for
 * settling a limit even where the objective is known.
 */
final class LimitedKnowledgeGradient implements ScoreFunction {
    /** Equally spaced results from −3.6 to 3.6 standard deviations. The maximum has kinks, which a Gauss rule gains nothing on. */
    private static final int NODES = 13;

    private static final double SPACING = 0.6;

    /** Gains can be exactly zero. This share of a feasible point's uncertainty then orders the candidates. */
    private static final double LOG_TIE_BREAK = Math.log(1e-9);

    /** A limited outcome's belief about the alternatives, and the logarithm of the probability that each keeps it. */
    record Bound(Chance chance, Moments alternatives, double noise, double[] logs) {
        static Bound of(Chance chance, Moments at, double noise) {
            return new Bound(
                    chance,
                    at,
                    noise,
                    IntStream.range(0, at.size())
                            .mapToDouble(i -> chance.log(at.means()[i], at.variances()[i]))
                            .toArray());
        }
    }

    private final KnowledgeGradient objective;
    private final List<Bound> bounds;
    private final double[] margins;

    private final double[] worths;

    LimitedKnowledgeGradient(KnowledgeGradient objective, List<Bound> bounds) {
        this.objective = objective;
        this.bounds = bounds;
        double[] means = objective.alternatives().means();
        // An infeasible choice is worth one standard deviation of the values less than the worst alternative.
        margins = Vectors.difference(means, Vectors.filled(means.length, Ranks.quantile(means, 0) - 1));
        double[] logChances = new double[means.length];
        bounds.forEach(bound -> Vectors.addTo(logChances, 1, bound.logs));
        worths = IntStream.range(0, means.length)
                .mapToDouble(i -> margins[i] * Math.exp(logChances[i]))
                .toArray();
    }

    static Optional<double[]> choose(Step step, KnowledgeGradient objective, List<double[]> starts) {
        List<Bound> bounds = new ArrayList<>();
        for (Limits.Bounded limit : step.limits().bounded()) {
            Component gaussian = limit.belief().gaussian();
            GaussianProcess process = step.expecting(gaussian);
            bounds.add(Bound.of(
                    limit.chance(gaussian, process, step.target()),
                    step.own(process.at(objective.alternatives().functionals())),
                    gaussian.noise() + gaussian.roughness()));
        }
        ScoreFunction gain = new LimitedKnowledgeGradient(objective, bounds);
        Optional<ScoreFunction.Smooth> discount = step.discount();
        return step.search()
                .maximize(
                        points -> {
                            double[] scores = gain.scores(points);
                            discount.ifPresent(log -> Vectors.addTo(scores, 1, log.scores(points)));
                            return scores;
                        },
                        starts,
                        step.effort(2));
    }

    @Override
    public double[] scores(List<double[]> points) {
        int count = worths.length;
        double[] scores = new double[points.size()];
        double[] tieBreaks = Vectors.filled(points.size(), LOG_TIE_BREAK);
        try (Moments at = objective.process().at(points)) {
            double[] slopes = slopes(
                    objective.process(),
                    objective.alternatives(),
                    at,
                    objective.noise().scores(points));
            for (int j = 0; j < scores.length; j++) {
                double[] own = Arrays.copyOfRange(slopes, j * count, (j + 1) * count);
                Arrays.setAll(own, i -> own[i] * worths[i] / margins[i]);
                scores[j] = Envelope.of(worths, own).logGain();
                tieBreaks[j] += Math.log(at.variances()[j]) / 2;
            }
        }
        for (Bound bound : bounds) {
            GaussianProcess process = bound.chance.process();
            try (Moments at = process.at(points)) {
                double[] slopes = slopes(process, bound.alternatives, at, Vectors.filled(points.size(), bound.noise));
                for (int j = 0; j < scores.length; j++) {
                    scores[j] = Vectors.logSum(
                            scores[j], Math.log(gain(bound, Arrays.copyOfRange(slopes, j * count, (j + 1) * count))));
                    tieBreaks[j] += bound.chance.log(at.means()[j], at.variances()[j]);
                }
            }
        }
        Arrays.setAll(scores, j -> Vectors.logSum(scores[j], tieBreaks[j]));
        return scores;
    }

    /** Returns how far one standard deviation of each point's result moves each alternative's mean, point after point. */
    private static double[] slopes(GaussianProcess process, Moments alternatives, Moments points, double[] noises) {
        try (Matrix covariance = process.covariance(alternatives, points)) {
            covariance.scaleColumns(KnowledgeGradient.scales(points, noises));
            return covariance.download();
        }
    }

    /** The gain is measured against today's choice under the same result, so it is never negative, whatever the rule's error. */
    private double gain(Bound bound, double[] slopes) {
        int chosen = Ranks.argmax(worths);
        double sum = 0;
        for (int node = 0; node < NODES; node++) {
            double z = SPACING * (node - (NODES - 1) / 2.0);
            double kept = worthAfter(bound, chosen, slopes[chosen], z);
            double best = kept;
            for (int i = 0; i < slopes.length; i++) {
                best = margins[i] > best ? Math.max(best, worthAfter(bound, i, slopes[i], z)) : best;
            }
            sum += SPACING * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * (best - kept);
        }
        return sum;
    }

    private double worthAfter(Bound bound, int i, double slope, double z) {
        double variance = bound.alternatives.variances()[i];
        double after = bound.chance.log(
                bound.alternatives.means()[i] + slope * z, Math.max(1e-12 * variance, variance - slope * slope));
        double others = 0;
        for (Bound other : bounds) {
            others += other.equals(bound) ? 0 : other.logs[i];
        }
        return margins[i] * Math.exp(others + after);
    }
}
