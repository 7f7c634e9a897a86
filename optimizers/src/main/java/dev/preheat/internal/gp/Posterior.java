package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Gaussian belief about the current task, in model units: a {@link PastPosterior}, if there is one, plus the task's
 * own deviation, conditioned on its observations. Those are the last rows of one joint Cholesky factor, so an
 * observation costs one solve with the past and leaves the past's part untouched.
 *
 * <p>Legend: X are the observed points and V = v(X); c(X, x) = k(X, x) − Vᵀv(x) is the covariance given the past; L Lᵀ =
 * c(X, X) + noise; w(x) = L⁻¹c(X, x). The posterior covariance is k(x, x′) − v(x)ᵀv(x′) − w(x)ᵀw(x′).
 */
public final class Posterior implements AutoCloseable {
    /** The subtraction that gives a variance is good to about this share of the prior variance. */
    private static final double ROUNDING = 1e-15;

    private static final int CHUNK = 512;

    private final Engine engine;
    private final Hyperparameters hyper;
    private final InputWarp warp;
    private final Covariance shared;
    private final Covariance own;
    private final @Nullable PastPosterior past;
    private @Nullable Observations observed;
    private @Nullable MeanFunction mean;

    /** Creates a belief with no observation. It does not close {@code past}, whose shared function must be the same. */
    public Posterior(Engine engine, Hyperparameters hyper, @Nullable PastPosterior past) {
        this.engine = engine;
        this.hyper = hyper;
        this.past = past;
        warp = hyper.inputWarp();
        shared = hyper.shared();
        own = hyper.covariance(0);
    }

    public Engine engine() {
        return engine;
    }

    public Hyperparameters hyperparameters() {
        return hyper;
    }

    /** Returns the number of observations. */
    public int size() {
        return observed == null ? 0 : observed.residuals.length;
    }

    /** Returns the size of the triangular solves that each site costs. */
    public int rows() {
        return size() + (past == null ? 0 : past.support().size());
    }

    /** Conditions on results in the objective's units. */
    public void observe(Samples results) {
        if (results.size() > 0) {
            observe(results.coordinates(), hyper.targets(results), hyper.noises(results));
        }
    }

    /** Conditions on targets in model units, at features given point after point. */
    public void observe(double[] coordinates, double[] targets, double[] noises) {
        Inputs x = warp.apply(coordinates);
        double[] residuals = Vectors.difference(targets, Vectors.filled(targets.length, hyper.mean()));
        try (Scope scope = new Scope()) {
            Matrix corner = scope.own(engine.assemble(own, x, x));
            Matrix v = null;
            if (past != null) {
                v = scope.own(engine.assemble(shared, past.support(), x));
                Vectors.addTo(
                        residuals,
                        -1,
                        scope.own(engine.multiply(v, Op.TRANSPOSED, past.weights(), Op.PLAIN))
                                .download());
                past.explain(v);
                corner.addGram(-1, v, Op.TRANSPOSED);
            }
            // Subtracting what the past explains leaves rounding errors on the scale of the prior variance.
            double floor = past == null ? 0 : 100 * ROUNDING * own.varianceOf(0);
            corner.addToDiagonal(
                    Arrays.stream(noises).map(noise -> Math.max(noise, floor)).toArray());
            if (observed == null) {
                var factor = engine.factor(corner);
                observed = new Observations(x, residuals, v == null ? null : scope.release(v), factor);
            } else {
                Matrix cross = scope.own(givenPast(observed, new Functionals.Points(x), v));
                observed.append(engine, x, residuals, v, cross, corner);
            }
        }
        mean = null;
    }

    /** Keeps the first {@code count} observations, exactly as if the others had never been made. */
    public void truncate(int count) {
        if (observed != null && count < size()) {
            mean = null;
            if (count == 0) {
                observed.close();
                observed = null;
            } else {
                observed.truncate(count);
            }
        }
    }

    /** Returns the posterior mean: k(U, x)ᵀ(α − TᵀVβ) + k(X, x)ᵀβ plus the constant, with β = L⁻ᵀL⁻¹ residuals. */
    public MeanFunction mean() {
        if (mean == null) {
            List<MeanFunction.Term> terms = new ArrayList<>();
            double[] alpha = past == null ? new double[0] : past.weights().download();
            if (observed != null) {
                try (Scope scope = new Scope()) {
                    Matrix beta = scope.own(beta(observed));
                    terms.add(new MeanFunction.Term(own, observed.inputs, beta.download()));
                    if (past != null && observed.explained != null) {
                        Matrix shift = scope.own(engine.multiply(observed.explained, Op.PLAIN, beta, Op.PLAIN));
                        past.explainTransposed(shift);
                        Vectors.addTo(alpha, -1, shift.download());
                    }
                }
            }
            if (past != null) {
                terms.add(new MeanFunction.Term(shared, past.support(), alpha));
            }
            mean = new MeanFunction(engine, warp, hyper.mean(), terms);
        }
        return mean;
    }

    /** Returns the belief at any number of points. */
    public Marginals marginals(List<double[]> points) {
        List<double[]> means = new ArrayList<>();
        List<double[]> variances = new ArrayList<>();
        for (int from = 0; from < points.size(); from += CHUNK) {
            try (Moments sites = at(points.subList(from, Math.min(points.size(), from + CHUNK)))) {
                means.add(sites.means());
                variances.add(sites.variances());
            }
        }
        return new Marginals(Vectors.flatten(means), Vectors.flatten(variances));
    }

    /** Returns the sites of one or more points, given as features. */
    public Moments at(List<double[]> points) {
        return at(new Functionals.Points(warp.apply(Vectors.flatten(points))));
    }

    public Moments at(Functionals functionals) {
        double[] means = Vectors.filled(functionals.size(), hyper.mean());
        double[] variances = functionals.variances(own);
        try (Scope scope = new Scope()) {
            Matrix v = null;
            Matrix w = null;
            if (past != null) {
                v = scope.own(functionals.covariance(engine, shared, past.support(), Op.PLAIN));
                try (Matrix product = engine.multiply(v, Op.TRANSPOSED, past.weights(), Op.PLAIN)) {
                    Vectors.addTo(means, 1, product.download());
                }
                past.explain(v);
                Vectors.addTo(variances, -1, v.columnDots(v));
            }
            if (observed != null) {
                w = scope.own(givenPast(observed, functionals, v));
                observed.factor.solve(w);
                try (Matrix z = whitenedResiduals(observed);
                        Matrix product = engine.multiply(w, Op.TRANSPOSED, z, Op.PLAIN)) {
                    Vectors.addTo(means, 1, product.download());
                }
                Vectors.addTo(variances, -1, w.columnDots(w));
            }
            for (int i = 0; i < variances.length; i++) {
                variances[i] = Math.max(variances[i], ROUNDING * own.varianceOf(0));
            }
            scope.releaseAll();
            return new Moments(functionals, means, variances, v, w);
        }
    }

    /** Returns the covariance with a row for each of {@code sites} and a column for each of {@code points}. */
    public Matrix covariance(Moments sites, Moments points) {
        try (Scope scope = new Scope()) {
            Matrix covariance = scope.own(sites.functionals().covariance(engine, own, points.inputs(), Op.TRANSPOSED));
            subtractProduct(covariance, sites.past(), points.past());
            subtractProduct(covariance, sites.current(), points.current());
            return scope.release(covariance);
        }
    }

    /** Returns the gradients by the features, point after point, of a weighted sum of the points' moments. */
    public double[] gradient(Moments points, Sensitivity by) {
        Inputs x = points.inputs();
        int q = points.size();
        double[] gradient = new double[x.coordinates().length];
        try (Scope scope = new Scope()) {
            Matrix byMean = scope.own(engine.upload(1, q, by.mean()));
            Moments anchors = by.anchors();
            Matrix byCovariance = anchors == null ? null : scope.own(engine.upload(anchors.size(), q, by.covariance()));
            if (anchors != null && byCovariance != null) {
                Vectors.addTo(gradient, 1, anchors.functionals().gradient(engine, own, x, byCovariance));
            }
            // Reverse-mode differentiation: each matrix below is the sum's derivative by the quantity it is named for.
            Matrix c = null;
            if (observed != null && points.current() != null) {
                c = scope.own(adjoint(points.current(), by, anchors == null ? null : anchors.current(), byCovariance));
                c.addProduct(1, scope.own(whitenedResiduals(observed)), Op.PLAIN, byMean, Op.PLAIN);
                observed.factor.solveTransposed(c);
                Vectors.addTo(gradient, 1, new Functionals.Points(observed.inputs).gradient(engine, own, x, c));
            }
            if (past != null && points.past() != null) {
                Matrix k = scope.own(adjoint(points.past(), by, anchors == null ? null : anchors.past(), byCovariance));
                if (observed != null && observed.explained != null && c != null) {
                    k.addProduct(-1, observed.explained, Op.PLAIN, c, Op.PLAIN);
                }
                past.explainTransposed(k);
                k.addProduct(1, past.weights(), Op.PLAIN, byMean, Op.PLAIN);
                Vectors.addTo(gradient, 1, new Functionals.Points(past.support()).gradient(engine, shared, x, k));
            }
        }
        return warp.pullBack(x, gradient);
    }

    /** Returns the belief about each observed target, noise included, given all the others. */
    public Marginals leaveOneOut(double[] targets) {
        Marginals beliefs = new Marginals(new double[size()], new double[size()]);
        if (observed != null) {
            try (Matrix inverse = observed.factor.inverse();
                    Matrix beta = beta(observed)) {
                double[] precisions = inverse.diagonal();
                double[] weights = beta.download();
                for (int i = 0; i < weights.length; i++) {
                    beliefs.means()[i] = targets[i] - weights[i] / precisions[i];
                    beliefs.variances()[i] = 1 / precisions[i];
                }
            }
        }
        return beliefs;
    }

    @Override
    public void close() {
        truncate(0);
    }

    /** Returns c(X, functionals). */
    private Matrix givenPast(Observations rows, Functionals functionals, @Nullable Matrix v) {
        try (Scope scope = new Scope()) {
            Matrix c = scope.own(functionals.covariance(engine, own, rows.inputs, Op.PLAIN));
            subtractProduct(c, rows.explained, v);
            return scope.release(c);
        }
    }

    private Matrix whitenedResiduals(Observations rows) {
        Matrix z = engine.upload(rows.residuals.length, 1, rows.residuals);
        rows.factor.solve(z);
        return z;
    }

    private Matrix beta(Observations rows) {
        Matrix beta = whitenedResiduals(rows);
        rows.factor.solveTransposed(beta);
        return beta;
    }

    /** Returns the derivative of the variances and covariances by v or by w. */
    private static Matrix adjoint(
            Matrix solved, Sensitivity by, @Nullable Matrix anchors, @Nullable Matrix byCovariance) {
        Matrix adjoint = solved.copy();
        adjoint.scaleColumns(Vectors.times(-2, by.variance()));
        if (anchors != null && byCovariance != null) {
            adjoint.addProduct(-1, anchors, Op.PLAIN, byCovariance, Op.PLAIN);
        }
        return adjoint;
    }

    /** Sets C to C − AᵀB, unless the layer that A and B come from is absent. */
    @SuppressWarnings("ReferenceEquality") // The very same matrix makes the product symmetric.
    private static void subtractProduct(Matrix c, @Nullable Matrix a, @Nullable Matrix b) {
        if (a != null && a == b) {
            c.addGram(-1, a, Op.TRANSPOSED);
        } else if (a != null && b != null) {
            c.addProduct(-1, a, Op.TRANSPOSED, b, Op.PLAIN);
        }
    }
}
