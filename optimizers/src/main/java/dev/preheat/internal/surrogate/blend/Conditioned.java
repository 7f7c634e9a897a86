package dev.preheat.internal.surrogate.blend;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.surrogate.blend.HistoryPrior.Expected;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Hypothesis} given the current task's trials: τ z(x) = c + s m(x) + f(x), where z is the score, τ the {@link
 * Stretch}, c an offset, s the sign of the history, and f a Gaussian process with covariance K = dᵀd + residual.
 *
 * <p>One factor L Lᵀ = K(X, X) + noise serves both signs. Pending and failed points are its last rows, taken to return
 * their own mean: their whitened residuals are 0, so they lower the variance and leave the mean alone.
 */
final class Conditioned implements AutoCloseable {
    /** The prior odds that the history points the wrong way, as when its goal was the opposite. */
    private static final double CONTRARY = 0.05;

    /** As good as flat, next to scores of variance 1. */
    private static final double OFFSET_VARIANCE = 30;

    /** The roughness of a point without a result. It is small, so that a batch does not return to the same place. */
    private static final double BELIEVED = 1e-6;

    /**
     * The hypothesis with one sign.
     *
     * @param sign s: 1, −1, or 0 without the history
     * @param logWeight the prior weight times the likelihood
     * @param residuals L⁻¹(τz − c − s m) at X
     */
    record Reading(int sign, double logWeight, double stretch, double offset, double[] residuals) {}

    private final Engine engine;
    private final Hypothesis hypothesis;
    private final Trials trials;
    private final Covariance residual;
    private final @Nullable Expected tried;
    private @Nullable Factor factor;
    private List<Reading> readings;

    /** Conditions on the trials, where the prior is {@code tried}; that is null if there are none. */
    Conditioned(HistoryPrior prior, Hypothesis hypothesis, Trials trials, @Nullable Expected tried) {
        this.hypothesis = hypothesis;
        this.trials = trials;
        this.tried = tried;
        engine = prior.engine();
        residual = hypothesis.withOffset(tried == null ? prior.levels().centreVariance() : OFFSET_VARIANCE);
        if (tried == null) {
            readings = signs().mapToObj(sign -> new Reading(sign, logPrior(sign), 1, 0, new double[0]))
                    .toList();
            return;
        }
        double doubt = prior.levels().logUnitVariance();
        readings = condition(tried, StrictMath.exp(trials.logStretch() / Math.max(1, trials.size())), doubt);
        // Known noise is in the current task's units, so it takes a first estimate of τ to place it.
        if (trials.vary() && IntStream.range(0, trials.size()).anyMatch(i -> trials.noise(i) > 0)) {
            double stretch = Collections.max(readings, Comparator.comparingDouble(Reading::logWeight)).stretch;
            readings = condition(tried, stretch, doubt);
        }
    }

    Hypothesis hypothesis() {
        return hypothesis;
    }

    List<Reading> readings() {
        return readings;
    }

    /** Returns V = L⁻¹K(X, x), or null with no trial. */
    @Nullable
    Matrix explain(Expected at) {
        if (tried == null || factor == null) {
            return null;
        }
        Matrix v = priorCovariance(tried, at);
        factor.solve(v);
        return v;
    }

    /** Returns the posterior variances of f, given V. */
    double[] variances(Expected at, @Nullable Matrix v) {
        double[] variances = Vectors.filled(at.means().length, residual.varianceOf(0));
        if (hypothesis.usesHistory()) {
            Vectors.addTo(variances, 1, at.directions().columnDots(at.directions()));
        }
        if (v != null) {
            Vectors.addTo(variances, -1, v.columnDots(v));
        }
        double rounding = 1e-14 * residual.varianceOf(0);
        Arrays.setAll(variances, i -> Math.max(rounding, variances[i]));
        return variances;
    }

    /** Returns the posterior means of the score, given V. */
    double[] means(Reading reading, Expected at, @Nullable Matrix v) {
        double[] means = Vectors.filled(at.means().length, reading.offset);
        Vectors.addTo(means, reading.sign, at.means());
        if (v != null) {
            try (Matrix residuals = engine.upload(v.rows(), 1, reading.residuals);
                    Matrix shift = engine.multiply(v, Op.TRANSPOSED, residuals, Op.PLAIN)) {
                Vectors.addTo(means, 1, shift.download());
            }
        }
        return Vectors.times(1 / reading.stretch, means);
    }

    /** Returns K(a, b). */
    Matrix priorCovariance(Expected a, Expected b) {
        Matrix k = engine.assemble(residual, a.x(), b.x());
        if (hypothesis.usesHistory()) {
            k.addProduct(1, a.directions(), Op.TRANSPOSED, b.directions(), Op.PLAIN);
        }
        return k;
    }

    /** Returns β = (K + noise)⁻¹(τz − c − s m), the weight of each trial in the posterior mean of f. */
    double[] beta(Reading reading) {
        if (factor == null) {
            return new double[0];
        }
        try (Matrix beta = engine.upload(factor.size(), 1, reading.residuals)) {
            factor.solveTransposed(beta);
            return beta.download();
        }
    }

    /** Returns the belief about each score, noise included, given the others. All trials are results. */
    Marginals leaveOneOut(Reading reading) {
        try (Matrix inverse = Objects.requireNonNull(factor).inverse()) {
            double[] precisions = inverse.diagonal();
            double[] means = beta(reading);
            Arrays.setAll(means, i -> trials.scores().values()[i] - means[i] / precisions[i] / reading.stretch);
            Arrays.setAll(precisions, i -> 1 / precisions[i] / reading.stretch / reading.stretch);
            return new Marginals(means, precisions);
        }
    }

    @Override
    public void close() {
        if (factor != null) {
            factor.close();
        }
    }

    private List<Reading> condition(Expected at, double stretch, double doubt) {
        int rows = at.means().length;
        int n = trials.size();
        double[] noises = new double[rows];
        Arrays.setAll(
                noises,
                i -> i < n
                        ? hypothesis.roughness() + stretch * stretch * trials.noise(i)
                        : BELIEVED + stretch * stretch * trials.nextNoise());
        close();
        try (Matrix k = priorCovariance(at, at)) {
            k.addToDiagonal(noises);
            factor = engine.factor(k);
        }
        double[] z = Arrays.copyOf(trials.scores().values(), rows);
        try (Matrix columns = engine.upload(rows, 3, Vectors.flatten(List.of(z, at.means(), Vectors.filled(rows, 1))));
                Matrix lower = factor.lower()) {
            factor.solve(columns);
            double[] whitened = columns.download();
            double logRoot =
                    Arrays.stream(lower.diagonal(), 0, n).map(StrictMath::log).sum();
            double[] scores = Arrays.copyOfRange(whitened, 0, n);
            double[] means = Arrays.copyOfRange(whitened, rows, rows + n);
            double[] ones = Arrays.copyOfRange(whitened, 2 * rows, 2 * rows + n);
            return signs().mapToObj(sign -> read(sign, scores, Vectors.times(sign, means), ones, logRoot, doubt))
                    .toList();
        }
    }

    /** Estimates c and τ from z, s m and 1 at the results, each whitened by L, whose log-determinant is given. */
    private Reading read(int sign, double[] z, double[] m, double[] ones, double logRoot, double doubt) {
        double norm = Math.max(Vectors.dot(ones, ones), Double.MIN_NORMAL);
        double zLevel = Vectors.dot(z, ones) / norm;
        double mLevel = Vectors.dot(m, ones) / norm;
        double[] u = z.clone();
        double[] w = m.clone();
        Vectors.addTo(u, -zLevel, ones);
        Vectors.addTo(w, -mLevel, ones);
        double stretch = 1;
        double logLikelihood = 0;
        if (trials.vary()) {
            Stretch estimate =
                    Stretch.estimate(z.length - 1, Vectors.dot(u, u), Vectors.dot(u, w), trials.logStretch(), doubt);
            stretch = estimate.factor();
            logLikelihood = estimate.logEvidence() - Vectors.dot(w, w) / 2 - logRoot - StrictMath.log(norm) / 2;
        }
        double[] residuals = Vectors.difference(Vectors.times(stretch, u), w);
        return new Reading(
                sign,
                logPrior(sign) + logLikelihood,
                stretch,
                stretch * zLevel - mLevel,
                Arrays.copyOf(residuals, trials.points().size()));
    }

    private IntStream signs() {
        return hypothesis.usesHistory() ? IntStream.of(1, -1) : IntStream.of(0);
    }

    private double logPrior(int sign) {
        return StrictMath.log(hypothesis.weight() * (sign < 0 ? CONTRARY : 1));
    }
}
