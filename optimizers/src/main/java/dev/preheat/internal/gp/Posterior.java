package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.NotPositiveDefiniteException;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Projection;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Any {@link GaussianProcess}, conditioned on noisy observations. It does not close that prior.
 *
 * <p>Legend: m and c are the prior's mean and covariance, X the observed points and y their targets; L Lᵀ = c(X, X) +
 * noise; z = L⁻¹(y − m(X)); the columns are w(x) = L⁻¹c(X, x). The posterior mean is m(x) + w(x)ᵀz, and the covariance is
 * c(x, x′) − w(x)ᵀw(x′).
 */
public final class Posterior implements GaussianProcess, Resource {
    /** An observation's noise is at least this many times the rounding error in its prior variance. */
    private static final double ABOVE_ROUNDING = 100;

    /** A prior that is itself nearly singular magnifies that error. Beyond this many times, it is wrong. */
    private static final double MOST_ABOVE_ROUNDING = 1e10;

    private record Observed(Moments points, Factor factor, double[] targets, Matrix whitened) {}

    private final GaussianProcess prior;
    private @Nullable Observed observed;
    private @Nullable MeanFunction mean;

    /** For the anchors of the last probe, which all probes of a search share. */
    private Layers.@Nullable Prepared prepared;

    /** Creates a belief with no observation yet. */
    public Posterior(GaussianProcess prior) {
        this.prior = prior;
    }

    /** Returns the belief after observing targets at any number of points. */
    public static Posterior of(GaussianProcess prior, List<double[]> points, double[] targets, double[] noises) {
        Posterior posterior = new Posterior(prior);
        posterior.observe(points, targets, noises);
        return posterior;
    }

    /** As {@link #of(GaussianProcess, List, double[], double[])}, for one or more targets whose noise is correlated. */
    public static Posterior of(GaussianProcess prior, List<double[]> points, double[] targets, Matrix noise) {
        Posterior posterior = new Posterior(prior);
        posterior.append(points, unused -> targets, new double[targets.length], noise);
        return posterior;
    }

    /** Returns the belief about the current task after its results, under a fit. */
    public static Posterior of(Engine engine, Hyperparameters hyper, @Nullable PastPosterior past, Samples results) {
        return of(
                KernelProcess.of(engine, hyper, past), results.points(), hyper.targets(results), hyper.noises(results));
    }

    /**
     * Returns the belief after observing its own mean at some points. The mean stays, and the uncertainty there falls as
     * a result would make it, so that nothing is to be gained by going there again.
     */
    public static Posterior assuming(GaussianProcess prior, List<double[]> points, double noise) {
        Posterior posterior = new Posterior(prior);
        posterior.append(points, Moments::means, Vectors.filled(points.size(), noise), null);
        posterior.mean = prior.mean();
        return posterior;
    }

    public GaussianProcess prior() {
        return prior;
    }

    /** Conditions on more targets. That adds rows to L, and leaves the earlier ones untouched. */
    public void observe(List<double[]> points, double[] targets, double[] noises) {
        append(points, unused -> targets, noises, null);
    }

    @Override
    public Engine engine() {
        return prior.engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        if (observed == null) {
            return prior.at(functionals);
        }
        try (Scope scope = new Scope()) {
            Moments before = scope.own(prior.at(functionals));
            Matrix w = scope.own(prior.covariance(observed.points, before));
            observed.factor.solve(w);
            Moments after = before.explainedBy(w, Projection.of(engine(), w, observed.whitened), List.of(before));
            scope.releaseAll();
            return after;
        }
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        if (observed == null) {
            return prior.covariance(rows, columns);
        }
        try (Scope scope = new Scope()) {
            Matrix covariance = scope.own(
                    prior.covariance(rows.parts().get(0), columns.parts().get(0)));
            rows.addProduct(covariance, -1, columns);
            return scope.release(covariance);
        }
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        return gradient(points, by, null);
    }

    /** As {@link #gradient(Moments, Sensitivity)}, for a score that also has a derivative by the columns w themselves. */
    public double[] gradient(Moments points, Sensitivity by, @Nullable Matrix byColumns) {
        if (observed == null) {
            return prior.gradient(points, by);
        }
        try (Matrix byCovariance = by.byColumns(points, -1);
                Matrix byMean = engine().upload(1, points.size(), by.mean())) {
            byCovariance.addProduct(1, observed.whitened, Op.PLAIN, byMean, Op.PLAIN);
            if (byColumns != null) {
                byCovariance.add(1, byColumns);
            }
            observed.factor.solveTransposed(byCovariance);
            Sensitivity byPrior = by.ofPart(0, 1, 1);
            byPrior.covariances().add(new Sensitivity.Link(observed.points, byCovariance, 1));
            return prior.gradient(points.parts().get(0), byPrior);
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Only the very same anchors are sure to be open still.
    public Probe probe(List<double[]> points, @Nullable Moments anchors) {
        if (observed == null) {
            return prior.probe(points, anchors);
        }
        if (prepared == null || prepared.anchors() != anchors) {
            Optional<Layers> layers = Layers.serve(anchors) ? layers() : Optional.empty();
            if (layers.isEmpty()) {
                return PlainProbe.of(this, points, anchors);
            }
            unprepare();
            prepared = layers.get().prepare(anchors);
        }
        return prepared.probe(points);
    }

    Optional<Layers> layers() {
        Observed own = observed;
        return Layers.of(prior).map(under -> own == null ? under : under.plus(own.points, own.factor, own.whitened));
    }

    @Override
    public MeanFunction mean() {
        if (mean == null) {
            mean = observed == null
                    ? prior.mean()
                    : prior.mean().plus(1, prior.covarianceWith(observed.points, weights()));
        }
        return mean;
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        if (observed == null) {
            return prior.covarianceWith(points, weights);
        }
        try (Matrix column = engine().upload(weights.length, 1, weights);
                Matrix explained = engine().multiply(points.kept(), Op.PLAIN, column, Op.PLAIN)) {
            observed.factor.solveTransposed(explained);
            return prior.covarianceWith(points.parts().get(0), weights)
                    .plus(-1, prior.covarianceWith(observed.points, explained.download()));
        }
    }

    @Override
    public double cost() {
        double rows = Math.sqrt(prior.cost()) + (observed == null ? 0 : observed.targets.length);
        return rows * rows;
    }

    @Override
    public @Nullable Covariance kernel() {
        return prior.kernel();
    }

    /** Returns L, which this object owns. There is at least one observation. */
    public Factor factor() {
        return Objects.requireNonNull(observed).factor;
    }

    /** Returns β = L⁻ᵀz, the weight of each observation in the mean. */
    public double[] weights() {
        if (observed == null) {
            return new double[0];
        }
        try (Matrix beta = observed.whitened.copy()) {
            observed.factor.solveTransposed(beta);
            return beta.download();
        }
    }

    /** Returns the log density of the targets under the prior, which is also that of each given the earlier ones, summed. */
    public double logEvidence() {
        return observed == null
                ? 0
                : -(observed.whitened.columnDots(observed.whitened)[0]
                                + observed.factor.logDeterminant()
                                + observed.targets.length * Math.log(2 * Math.PI))
                        / 2;
    }

    /** Returns the belief about each target, noise included, given all the others. There is at least one. */
    public Marginals leaveOneOut() {
        double[] targets = Objects.requireNonNull(observed).targets;
        try (Matrix inverse = factor().inverse()) {
            double[] variances = Arrays.stream(inverse.diagonal())
                    .map(precision -> 1 / precision)
                    .toArray();
            double[] means = weights();
            Arrays.setAll(means, i -> targets[i] - means[i] * variances[i]);
            return new Marginals(means, variances);
        }
    }

    @Override
    public void close() {
        unprepare();
        if (observed != null) {
            observed.points.close();
            observed.whitened.close();
            observed.factor.close();
            observed = null;
        }
    }

    private void unprepare() {
        if (prepared != null) {
            prepared.close();
            prepared = null;
        }
    }

    private void append(
            List<double[]> points,
            Function<Moments, double[]> targetsOf,
            double[] noises,
            @Nullable Matrix correlated) {
        if (points.isEmpty()) {
            return;
        }
        Engine engine = engine();
        Observed old = observed;
        unprepare();
        try (Scope kept = new Scope();
                Scope scope = new Scope()) {
            Moments more = (old == null ? kept : scope).own(prior.at(List.copyOf(points)));
            Matrix corner = scope.own(prior.covariance(more, more));

            if (correlated != null) {
                corner.add(1, correlated);
            }
            Moments all = old == null ? more : kept.own(old.points.followedBy(more, engine));
            double[] targets = Vectors.concat(old == null ? new double[0] : old.targets, targetsOf.apply(more));
            Matrix whitened = kept.own(engine.upload(targets.length, 1, Vectors.difference(targets, all.means())));
            Matrix cross = old == null ? null : scope.own(prior.covariance(old.points, more));
            Factor factor = extend(cross, corner, noises, more.errors());
            if (old != null) {
                scope.own(old.points);
                scope.own(old.whitened);
            }
            observed = new Observed(all, factor, targets, whitened);
            mean = null;
            kept.releaseAll();
            factor.solve(whitened);
        }
    }

    /**
     * Returns L with more rows. The engine's jitter is relative to the variances that are left, while their errors are
     * relative to those before the prior's subtractions, so a failure raises the least noise here.
     */
    private Factor extend(@Nullable Matrix cross, Matrix corner, double[] noises, double[] errors) {
        for (double above = ABOVE_ROUNDING; ; above *= ABOVE_ROUNDING) {
            double[] floors = Vectors.times(above, errors);
            Arrays.setAll(floors, i -> Math.max(noises[i], floors[i]));
            try (Matrix noisy = corner.copy()) {
                noisy.addToDiagonal(floors);
                if (cross == null) {
                    return engine().factor(noisy);
                }
                factor().append(cross, noisy);
                return factor();
            } catch (NotPositiveDefiniteException e) {
                if (above >= MOST_ABOVE_ROUNDING) {
                    throw e;
                }
            }
        }
    }
}
