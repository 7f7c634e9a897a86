package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.NotPositiveDefiniteException;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Hyperprior;
import dev.preheat.internal.gp.Posterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the shape's prior and the deviation to aligned tasks.
 *
 * <p>Legend: K is the covariance of the rows, r their residuals and α = K⁻¹r. For a term v B of K, the derivative of the
 * log likelihood by log v is (v αᵀBα − v tr K⁻¹B) / 2. Multiplying v by the ratio of those two is MacKay's update, which
 * needs few steps even where v tends to zero.
 */
record VarianceFit(ShapePrior prior, Deviation deviation) {
    /** Smaller variances are lost in the rounding of the others. */
    private static final double LEAST_LOG = -18;

    /** Nearly polynomial objectives want a huge variance; beyond this its rounding would swamp small noise. */
    private static final double MOST_LOG = 19;

    /** Keeps MacKay's ratio at 1 for a term that no longer matters. */
    private static final double IDLE = 1e-3;

    /** With long lengthscales, and a variance this many nats above the deep rows', the smooth part is a polynomial. */
    private static final double POLYNOMIAL = 6;

    private static final double POLYNOMIAL_ROUGHNESS = -12;

    private static final int HELD_OUT_STEPS = 6;

    /** Where the fit starts: in a shape that is mostly smooth, and tasks that are rough copies of it. */
    private static final double[] SHAPE_START = {0, 0, -3.5};

    private static final double[] DEVIATION_START = {1e-3, 2.5e-3, 2e-2, 5e-2, 1e-4};

    /** Returns the start of a fit. A single task cannot deviate from its own shape. */
    static VarianceFit start(Engine engine, Axes axes, Quadratic quadratic, boolean single) {
        double[] theta = Vectors.concat(
                SHAPE_START, Vectors.filled(axes.encoding().parameterCount(), StrictMath.log(axes.plainLengthscale())));
        double[] variances = single ? new double[] {0, 0, 0, 1e-3, 1e-4} : DEVIATION_START;
        return new VarianceFit(new ShapePrior(engine, axes, quadratic, theta), new Deviation(axes, variances));
    }

    /**
     * Climbs the posterior density by the shape's prior and, if asked, the two kinds of noise. The other parts of the
     * deviation are built from the shape itself, so a likelihood left free would let them take its place.
     *
     * @param widely whether to climb also from a shape that is nearly a polynomial, which is a maximum of its own
     */
    VarianceFit climb(Pooling data, boolean withNoise, boolean widely, int steps) {
        int size = prior.theta().length;
        Hyperprior beliefs = beliefs(withNoise);
        double[] start = Vectors.concat(
                prior.theta(),
                StrictMath.log(deviation.variances()[Deviation.ROUGHNESS]),
                StrictMath.log(deviation.variances()[Deviation.NOISE]),
                Vectors.sum(Arrays.copyOfRange(prior.theta(), ShapePrior.LENGTHSCALES, size))
                        / (size - ShapePrior.LENGTHSCALES));
        VarianceFit near = ascend(data, beliefs, start, steps);
        if (!widely) {
            return near;
        }
        start[ShapePrior.SMOOTH] = POLYNOMIAL + 2 * StrictMath.log(Math.max(1, data.deep()));
        for (int slot = ShapePrior.LENGTHSCALES; slot < start.length; slot++) {
            start[slot] += slot < size || slot == size + 2 ? 1 : 0;
        }
        start[size] = withNoise ? POLYNOMIAL_ROUGHNESS : start[size];
        VarianceFit far = ascend(data, beliefs, start, steps);
        return far.leaveOneOut(data) > near.leaveOneOut(data) ? far : near;
    }

    /**
     * Returns how well each row is predicted from the others. The likelihood would also score the first few rows, and so
     * prefer to call steep walls noise over a polynomial that takes twenty rows to become exact.
     */
    private double leaveOneOut(Pooling data) {
        try (Posterior shape = data.condition(prior, deviation)) {
            double[] variances = shape.leaveOneOut().variances();
            double[] alpha = shape.weights();
            double sum = 0;
            for (int i = 0; i < alpha.length; i++) {
                sum -= (alpha[i] * alpha[i] * variances[i] + StrictMath.log(variances[i])) / 2;
            }
            return sum;
        } catch (NotPositiveDefiniteException e) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    private VarianceFit ascend(Pooling data, Hyperprior beliefs, double[] start, int steps) {
        return at(
                beliefs.maximize(start, (theta, gradient) -> at(theta).logLikelihood(data, gradient), 1, 0.003, steps));
    }

    /** Returns the fit after one of MacKay's updates of the shape's three variances. */
    VarianceFit updateShape(Pooling data, Posterior shape, Matrix inverse) {
        double[] alpha = shape.weights();
        double[] theta = prior.theta().clone();
        for (int part = 0; part < ShapePrior.LENGTHSCALES; part++) {
            try (Matrix term = prior.term(part, data.points())) {
                double fit = Vectors.dot(alpha, Columns.times(prior.engine(), term, Op.PLAIN, alpha));
                theta[part] = updated(theta[part], fit, Vectors.sum(term.columnDots(inverse)), 3);
            }
        }
        return new VarianceFit(prior.with(theta), deviation);
    }

    /**
     * Returns the deviation under which each task is best predicted from all the others. A task's residuals from that
     * prediction have the covariance S = ((K⁻¹)ₜₜ)⁻¹ and the values Sαₜ, so one inverse serves all tasks.
     */
    VarianceFit updateDeviation(Pooling data, Posterior shape, Matrix inverse) {
        Engine engine = prior.engine();
        double[] alpha = shape.weights();
        List<double[]> residuals = new ArrayList<>();
        List<double[]> rests = new ArrayList<>();
        for (int t = 0; t < data.tasks().size(); t++) {
            int from = data.start(t);
            int n = data.tasks().get(t).size();
            try (Matrix block = inverse.block(from, from, n, n);
                    Factor factor = engine.factor(block);
                    Matrix covariance = factor.inverse()) {
                residuals.add(Columns.times(engine, covariance, Op.PLAIN, Arrays.copyOfRange(alpha, from, from + n)));
                rests.add(Vectors.difference(covariance.download(), deviation.combine(data.parts(t))));
            } catch (NotPositiveDefiniteException e) {
                // The rows are fitted to within rounding, which leaves nothing to learn.
                return this;
            }
        }
        Deviation current = deviation;
        for (int step = 0; step < HELD_OUT_STEPS; step++) {
            double[] fits = new double[Deviation.PARTS];
            double[] traces = new double[Deviation.PARTS];
            for (int t = 0; t < rests.size(); t++) {
                int n = residuals.get(t).length;
                double[] entries = current.combine(data.parts(t));
                Vectors.addTo(entries, 1, rests.get(t));
                try (Matrix covariance = engine.upload(n, n, entries);
                        Factor factor = engine.factor(covariance);
                        Matrix precision = factor.inverse()) {
                    double[] weights = Columns.times(engine, precision, Op.PLAIN, residuals.get(t));
                    accumulate(data.parts(t), weights, precision.download(), fits, traces);
                } catch (NotPositiveDefiniteException e) {
                    return new VarianceFit(prior, current);
                }
            }
            double[] old = current.variances();
            double[] next = new double[Deviation.PARTS];
            Arrays.setAll(
                    next,
                    p -> StrictMath.exp(updated(StrictMath.log(old[p]), old[p] * fits[p], old[p] * traces[p], 1)));
            current = new Deviation(deviation.axes(), next);
        }
        return new VarianceFit(prior, current);
    }

    /** Returns the log likelihood, and adds its gradient by the shape's θ and the logarithms of both noises. */
    double logLikelihood(Pooling data, double[] gradient) {
        try (Posterior shape = data.condition(prior, deviation);
                Matrix weights = shape.factor().inverse();
                Matrix alpha = prior.engine().upload(weights.rows(), 1, shape.weights())) {
            weights.addProduct(-1, alpha, Op.PLAIN, alpha, Op.TRANSPOSED);
            int size = prior.theta().length;
            double[] sums = prior.contract(data.points(), weights);
            for (int i = 0; i < size; i++) {
                gradient[i] -= sums[i] / 2;
            }
            double[] diagonal = weights.diagonal();
            for (int t = 0; t < data.tasks().size(); t++) {
                int n = data.tasks().get(t).size();
                for (int part = Deviation.ROUGHNESS; part <= Deviation.NOISE; part++) {
                    for (int i = 0; i < n; i++) {
                        gradient[size + part - Deviation.ROUGHNESS] -= deviation.variances()[part]
                                * data.parts(t)[part][i * n + i]
                                * diagonal[data.start(t) + i]
                                / 2;
                    }
                }
            }
            return shape.logEvidence();
        }
    }

    /** Returns the fit with the shape's θ followed by the logarithms of both noises. */
    VarianceFit at(double[] theta) {
        int size = prior.theta().length;
        double[] variances = deviation.variances().clone();
        variances[Deviation.ROUGHNESS] = StrictMath.exp(theta[size]);
        variances[Deviation.NOISE] = StrictMath.exp(theta[size + 1]);
        return new VarianceFit(prior.with(Arrays.copyOf(theta, size)), new Deviation(deviation.axes(), variances));
    }

    /** The last entry is a common lengthscale, so that all can grow together at the price of one. */
    private Hyperprior beliefs(boolean withNoise) {
        int size = prior.theta().length;
        Hyperprior beliefs = new Hyperprior();
        for (int part = 0; part < ShapePrior.LENGTHSCALES; part++) {
            beliefs.free(part, Hyperprior.NO_PARENT, SHAPE_START[part], 3, LEAST_LOG, MOST_LOG);
        }
        beliefs.free(size + 2, Hyperprior.NO_PARENT, StrictMath.log(prior.axes().plainLengthscale()), 1, -4, 4);
        for (int slot = ShapePrior.LENGTHSCALES; slot < size; slot++) {
            beliefs.free(slot, size + 2, 0, 0.5, -4, 4);
        }
        for (int part = Deviation.ROUGHNESS; withNoise && part <= Deviation.NOISE; part++) {
            double centre = StrictMath.log(Deviation.LOOSE[part]);
            beliefs.free(size + part - Deviation.ROUGHNESS, Hyperprior.NO_PARENT, centre, 3, LEAST_LOG, MOST_LOG);
        }
        return beliefs;
    }

    private static void accumulate(double[][] parts, double[] alpha, double[] inverse, double[] fits, double[] traces) {
        int n = alpha.length;
        for (int part = 0; part < parts.length; part++) {
            double[] entries = parts[part];
            traces[part] += Vectors.dot(entries, inverse);
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int i = 0; i < n; i++) {
                    sum += entries[j * n + i] * alpha[i];
                }
                fits[part] += sum * alpha[j];
            }
        }
    }

    private static double updated(double logVariance, double fit, double trace, double longestStep) {
        double step = StrictMath.log((Math.max(0, fit) + IDLE) / (Math.max(0, trace) + IDLE));
        return Vectors.clamp(logVariance + Vectors.clamp(step, -longestStep, longestStep), LEAST_LOG, MOST_LOG);
    }
}
