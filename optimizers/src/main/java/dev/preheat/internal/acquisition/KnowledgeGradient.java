package dev.preheat.internal.acquisition;

import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.Envelope;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Probe;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.target.Expectation;
import dev.preheat.internal.target.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The logarithm of how much one noisy sample at x is expected to raise the best posterior mean among some alternatives:
 * log(E[maxᵢ(aᵢ + bᵢZ)] − maxᵢ aᵢ), where aᵢ is alternative i's mean and bᵢ = cov(i, x) / √(var(x) + noise).
 *
 * @param alternatives what the final choice is among; the caller closes them
 * @param noise the variance of a sample at each point, in the process's units
 * @param includesCandidate whether x itself is one more alternative
 * @param tilt the score also has the term tilt · (μ − σ) at x; see {@link Component#tilt}
 */
public record KnowledgeGradient(
        GaussianProcess process,
        Moments alternatives,
        ScoreFunction.Smooth noise,
        boolean includesCandidate,
        double tilt)
        implements ScoreFunction.Smooth {
    /** The work grows as the square of the candidates, since their settings are also the alternatives. */
    static final int MOST_CANDIDATES = 320;

    /** An average over an environment, or a limit, takes dozens of times the work of a plain pair of points. */
    private static final int MOST_IF_DEAR = 128;

    /** So few points, as where ascents end, are scored by a probe, which takes half the engine calls. */
    private static final int FEW = 4;

    /** Creates the score with no tilt. */
    public KnowledgeGradient(
            GaussianProcess process, Moments alternatives, ScoreFunction.Smooth noise, boolean includesCandidate) {
        this(process, alternatives, noise, includesCandidate, 0);
    }

    /** Creates the score for samples of even noise. */
    public KnowledgeGradient(GaussianProcess process, Moments alternatives, double noise, boolean includesCandidate) {
        this(process, alternatives, MeanFunction.constant(process.engine(), noise), includesCandidate);
    }

    /** Chooses by the knowledge gradient of the step's target, among the leaders and the candidates' settings. */
    public static Optional<double[]> choose(Step step) {
        Target target = step.target();
        boolean limited = !step.limits().bounded().isEmpty();
        boolean pointwise = target instanceof Target.Pointwise;
        List<double[]> candidates = step.candidates(
                target instanceof Expectation || limited ? MOST_IF_DEAR : Math.min(MOST_CANDIDATES, step.cheap()));
        List<double[]> settings = step.alternatives(candidates);
        Component gaussian = step.gaussian();
        GaussianProcess process = step.expecting(gaussian);
        double typical = gaussian.noise() + gaussian.roughness();
        ScoreFunction.Smooth noise = pointwise || step.setup().options().noise().isPresent()
                ? MeanFunction.constant(process.engine(), typical)
                : new LocalNoise(
                        step.evidence().results(),
                        typical,
                        1 / gaussian.warp().slope(step.belief().reference()));
        KnowledgeGradient gain =
                new KnowledgeGradient(process, step.own(process.at(target.at(settings))), noise, pointwise);
        List<double[]> starts = pointwise ? settings : candidates;
        return limited
                ? LimitedKnowledgeGradient.choose(step, gain, starts)
                : step.maximize(gain.tilted(gaussian.tilt()), starts, 15);
    }

    public KnowledgeGradient tilted(double other) {
        return new KnowledgeGradient(process, alternatives, noise, includesCandidate, other);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // The alternatives' own list of points needs no second solve.
    public double[] scores(List<double[]> points) {
        if (points.size() <= FEW && points != alternatives.functionals().nodes()) {
            try (Probe probe = process.probe(points, alternatives)) {
                Marginals at = probe.marginals();
                double[] scales = scales(at.variances(), noise.scores(points));
                return IntStream.range(0, scales.length)
                        .mapToDouble(j -> envelope(at, covariances(probe, j), scales[j], j)
                                        .logGain()
                                + lean(at, j))
                        .toArray();
            }
        }
        try (Scope scope = new Scope()) {
            Moments at = points == alternatives.functionals().nodes() ? alternatives : scope.own(process.at(points));
            Matrix covariance = scope.own(process.covariance(alternatives, at));
            double[] scales = scales(at, noise.scores(points));
            double[] scores = includesCandidate && at != alternatives
                    ? process.engine()
                            .logKnowledgeGradient(alternatives.means(), covariance, scales, at.means(), at.variances())
                    : process.engine().logKnowledgeGradient(alternatives.means(), covariance, scales);
            Arrays.setAll(scores, j -> scores[j] + lean(at.marginals(), j));
            return scores;
        }
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        int count = alternatives.size();
        int q = points.size();
        Slopes noises = noise.slopes(points);
        try (Probe probe = process.probe(points, alternatives)) {
            Marginals at = probe.marginals();
            double[] scales = scales(at.variances(), noises.scores());
            double[] scores = new double[q];
            double[] byMean = new double[q];
            double[] byVariance = new double[q];
            double[] byNoise = new double[q];
            double[] byCovariance = new double[count * q];
            for (int j = 0; j < q; j++) {
                double[] c = covariances(probe, j);
                double s = scales[j];
                Envelope envelope = envelope(at, c, s, j);
                scores[j] = envelope.logGain();
                // Below this the derivatives, which grow as the score's magnitude, are all rounding.
                if (scores[j] <= -1e12) {
                    continue;
                }
                // The chain rule through bᵢ = s cᵢ, where s = (var + noise)^−½.
                int[] lines = envelope.lines();
                double[] bySlope = envelope.slopeDerivatives();
                for (int e = 0; e < lines.length; e++) {
                    byNoise[j] -= bySlope[e] * c[lines[e]] * s * s * s / 2;
                    if (lines[e] < count) {
                        byCovariance[j * count + lines[e]] = bySlope[e] * s;
                    } else {
                        byVariance[j] += bySlope[e] * s;
                        byMean[j] = envelope.interceptDerivatives()[e];
                    }
                }
                double sd = Math.sqrt(at.variances()[j]);
                scores[j] += lean(at, j);
                byMean[j] += tilt;
                byVariance[j] += byNoise[j] - tilt / (2 * sd);
            }
            double[] gradients = probe.gradient(byMean, byVariance, byCovariance);
            for (int i = 0; i < gradients.length; i++) {
                gradients[i] += byNoise[i / points.get(0).length] * noises.gradients()[i];
            }
            return new Slopes(scores, gradients);
        }
    }

    private double lean(Marginals at, int j) {
        return tilt * (at.means()[j] - Math.sqrt(at.variances()[j]));
    }

    /** Returns point j's covariance with each alternative, itself included if it is one. */
    private double[] covariances(Probe probe, int j) {
        double[] c = Arrays.copyOfRange(probe.covariances(), j * alternatives.size(), (j + 1) * alternatives.size());
        return includesCandidate ? Vectors.concat(c, probe.marginals().variances()[j]) : c;
    }

    private Envelope envelope(Marginals at, double[] covariances, double scale, int j) {
        double[] means = includesCandidate ? Vectors.concat(alternatives.means(), at.means()[j]) : alternatives.means();
        return Envelope.of(means, Vectors.times(scale, covariances));
    }

    static double[] scales(Moments points, double[] noises) {
        return scales(points.variances(), noises);
    }

    private static double[] scales(double[] variances, double[] noises) {
        double[] scales = new double[noises.length];
        Arrays.setAll(scales, j -> 1 / Math.sqrt(variances[j] + noises[j]));
        return scales;
    }
}
