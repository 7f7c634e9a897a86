package dev.preheat.internal.surrogate.blend;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.ProcessSum;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link Hypothesis} lined up with the results: τ z(x) = c + s m(x) + f(x), where z is the score, m the history's mean,
 * and f a Gaussian process with the history's covariance plus the residual's.
 *
 * @param sign s: 1, −1, or 0 without the history
 * @param logWeight the prior weight times the likelihood
 * @param stretch τ
 * @param offset c
 * @param prior s m + f
 * @param noises of the results, in the prior's units
 */
record Alignment(
        Hypothesis hypothesis,
        int sign,
        double logWeight,
        double stretch,
        double offset,
        GaussianProcess prior,
        double[] noises) {
    /** The prior odds that the history points the wrong way, as when its goal was the opposite. */
    private static final double CONTRARY = 0.03;

    /** As good as flat, next to scores of variance 1. */
    private static final double OFFSET_VARIANCE = 30;

    /** Returns the alignment for each sign that the hypothesis allows. */
    static List<Alignment> of(Hypothesis hypothesis, HistoryPrior history, GaussianProcess expected, Trials trials) {
        int n = trials.scores().size();
        Covariance k = hypothesis.withOffset(n == 0 ? history.levels().centreVariance() : OFFSET_VARIANCE);
        GaussianProcess residual =
                new KernelProcess(expected.engine(), history.hyper().inputWarp(), 0, k, null);
        List<Alignment> blank = (hypothesis.usesHistory() ? IntStream.of(1, -1) : IntStream.of(0))
                .mapToObj(sign -> new Alignment(
                        hypothesis,
                        sign,
                        StrictMath.log(hypothesis.weight() * (sign < 0 ? CONTRARY : 1)),
                        1,
                        0,
                        sign == 0
                                ? residual
                                : new ProcessSum(
                                        0,
                                        List.of(
                                                ProcessSum.Part.times(1, residual),
                                                ProcessSum.Part.times(sign, expected))),
                        new double[0]))
                .toList();
        if (n == 0) {
            return blank;
        }
        double[] m = expected.marginals(trials.scores().points()).means();
        double doubt = history.levels().logUnitVariance();
        List<Alignment> first = estimate(blank, trials, m, StrictMath.exp(trials.logStretch() / n), doubt);
        // Known noise is in the current task's units, so it takes a first estimate of τ to place it.
        return trials.vary() && Vectors.sum(trials.noises()) > 0
                ? estimate(
                        blank,
                        trials,
                        m,
                        Collections.max(first, Comparator.comparingDouble(Alignment::logWeight)).stretch,
                        doubt)
                : first;
    }

    /** Returns the belief about τz − c. */
    Posterior condition(Trials trials) {
        double[] targets = Arrays.stream(trials.scores().values())
                .map(z -> stretch * z - offset)
                .toArray();
        return Posterior.of(prior, trials.scores().points(), targets, noises);
    }

    /** The signs share one covariance, whose factor whitens z, m and 1 at the results. */
    private static List<Alignment> estimate(
            List<Alignment> blank, Trials trials, double[] m, double stretch, double doubt) {
        int n = m.length;
        Alignment any = blank.get(0);
        double[] z = trials.scores().values();
        double[] noises = Vectors.filled(n, any.hypothesis.roughness());
        Vectors.addTo(noises, stretch * stretch, trials.noises());
        try (Posterior posterior = Posterior.of(any.prior, trials.scores().points(), z, noises);
                Matrix columns =
                        any.prior.engine().upload(n, 3, Vectors.flatten(List.of(z, m, Vectors.filled(n, 1))))) {
            posterior.factor().solve(columns);
            double[] whitened = columns.download();
            double logRoot = posterior.factor().logDeterminant() / 2;
            return blank.stream()
                    .map(each -> each.given(trials, whitened, logRoot, doubt, noises))
                    .toList();
        }
    }

    private Alignment given(Trials trials, double[] whitened, double logRoot, double doubt, double[] variances) {
        int n = variances.length;
        double[] u = Arrays.copyOfRange(whitened, 0, n);
        double[] w = Vectors.times(sign, Arrays.copyOfRange(whitened, n, 2 * n));
        double[] ones = Arrays.copyOfRange(whitened, 2 * n, 3 * n);
        double norm = Math.max(Vectors.dot(ones, ones), Double.MIN_NORMAL);
        double zLevel = Vectors.dot(u, ones) / norm;
        double mLevel = Vectors.dot(w, ones) / norm;
        Vectors.addTo(u, -zLevel, ones);
        Vectors.addTo(w, -mLevel, ones);
        double tau = 1;
        double logLikelihood = 0;
        if (trials.vary()) {
            Stretch estimate =
                    Stretch.estimate(n - 1, Vectors.dot(u, u), Vectors.dot(u, w), trials.logStretch(), doubt);
            tau = estimate.factor();
            logLikelihood = estimate.logEvidence() - Vectors.dot(w, w) / 2 - logRoot - StrictMath.log(norm) / 2;
        }
        return new Alignment(hypothesis, sign, logWeight + logLikelihood, tau, tau * zLevel - mLevel, prior, variances);
    }
}
