package dev.preheat.internal.surrogate.blend;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Features;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.surrogate.base.AdditiveMeans;
import dev.preheat.internal.surrogate.base.BaseMeans;
import dev.preheat.internal.surrogate.base.InducingBasis;
import dev.preheat.internal.surrogate.base.MainEffects;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the past tasks expect of a new one: the mean m(x) and the covariance d(x)ᵀd(x′), across tasks, of their
 * {@link BaseMeans}. There are never more directions in d than anchors, so using it costs the same for any history.
 * The {@link AdditiveMeans} join as further tasks, and their difference from the others as one more direction.
 */
final class HistoryPrior implements Features, AutoCloseable {
    /** A task's mean shows only the part of its deviation that its rows reveal, which is about half of the variance. */
    private static final double UNSHRINK = 2;

    private final Engine engine;
    private final BaseMeans base;
    private final InducingBasis anchors;
    private final Levels levels;

    private final MainEffects effects;

    /** The coefficients of k(Z, x), and then of any main effects: a column for m, then one for each direction. */
    private final Matrix coefficients;

    /** Takes over the base means. */
    HistoryPrior(BaseMeans base) {
        this.base = base;
        engine = base.anchors().engine();
        anchors = base.anchors();
        effects = new MainEffects(anchors.hyper().encoding());
        levels = Levels.of(base.centres(), base.units());
        int tasks = base.weights().columns();
        try (Scope scope = new Scope()) {
            Matrix shares = scope.own(engine.upload(tasks, 1, Vectors.filled(tasks, 1.0 / tasks)));
            Matrix mean = scope.own(engine.multiply(base.weights(), Op.PLAIN, shares, Op.PLAIN));
            Matrix root = scope.own(covarianceRoot(mean, shares));
            Matrix both = scope.own(engine.zeros(anchors.size(), 1 + root.columns()));
            both.setBlock(0, 0, mean);
            root.scaleColumns(Vectors.filled(root.columns(), Math.sqrt(UNSHRINK)));
            both.setBlock(0, 1, root);
            anchors.factor().solveTransposed(both);
            coefficients =
                    base.additive().tasks().isEmpty() ? scope.release(both) : mixed(both.download(), base.additive());
        } catch (RuntimeException e) {
            base.close();
            throw e;
        }
    }

    /** Returns the kernel and input warp that the past tasks share. */
    Hyperparameters hyper() {
        return anchors.hyper();
    }

    BaseMeans base() {
        return base;
    }

    Levels levels() {
        return levels;
    }

    @Override
    public int rank() {
        return coefficients.columns() - 1;
    }

    @Override
    public double[] at(List<double[]> points) {
        try (Matrix cross = anchors.covariance(hyper().inputWarp().apply(Vectors.flatten(points)))) {
            if (!hasEffects()) {
                return Columns.times(engine, coefficients, Op.TRANSPOSED, cross);
            }
            try (Matrix both = engine.zeros(coefficients.rows(), points.size());
                    Matrix own = engine.upload(effects.size(), points.size(), effects.at(points))) {
                both.setBlock(0, 0, cross);
                both.setBlock(anchors.size(), 0, own);
                return Columns.times(engine, coefficients, Op.TRANSPOSED, both);
            }
        }
    }

    @Override
    public double[] gradient(List<double[]> points, double[] weights) {
        Inputs x = hyper().inputWarp().apply(Vectors.flatten(points));
        try (Matrix byColumns = engine.upload(coefficients.columns(), x.size(), weights);
                Matrix byRows = engine.multiply(coefficients, Op.PLAIN, byColumns, Op.PLAIN);
                Matrix byKernel = byRows.block(0, 0, anchors.size(), x.size())) {
            double[] gradient = hyper().inputWarp()
                    .pullBack(
                            x,
                            engine.contract(hyper().shared(), anchors.points(), x, byKernel)
                                    .sharedGradient());
            if (hasEffects()) {
                try (Matrix byEffects = byRows.block(anchors.size(), 0, effects.size(), x.size())) {
                    Vectors.addTo(gradient, 1, effects.gradient(points, byEffects.download()));
                }
            }
            return gradient;
        }
    }

    /**
     * Returns each task's coefficient in the function m(x) · {@code agreement} + Σᵢ βᵢ d(Xᵢ)ᵀd(x).
     *
     * @param points X
     */
    double[] coefficients(double agreement, List<double[]> points, double[] beta) {
        int tasks = base.weights().columns();
        double[] pulls = new double[tasks];
        double[] means = points.isEmpty() ? new double[0] : base.at(points);
        for (int i = 0; i < means.length; i++) {
            pulls[i % tasks] += beta[i / tasks] * means[i];
        }
        double typical = Vectors.sum(pulls) / tasks;
        Arrays.setAll(pulls, task -> (agreement + UNSHRINK * (pulls[task] - typical)) / tasks);
        return pulls;
    }

    /** Returns the standard deviation of each task's mean over the anchors: near 0 for a task that shows no pattern. */
    double[] amplitudes() {
        int m = anchors.size();
        try (Matrix lower = anchors.factor().lower();
                Matrix values = engine.multiply(lower, Op.PLAIN, base.weights(), Op.PLAIN);
                Matrix shares = engine.upload(1, m, Vectors.filled(m, 1.0 / m));
                Matrix product = engine.multiply(shares, Op.PLAIN, values, Op.PLAIN)) {
            double[] means = product.download();
            double[] amplitudes = values.columnDots(values);
            Arrays.setAll(amplitudes, t -> Math.sqrt(Math.max(0, amplitudes[t] / m - means[t] * means[t])));
            return amplitudes;
        }
    }

    @Override
    public void close() {
        coefficients.close();
        base.close();
    }

    private boolean hasEffects() {
        return coefficients.rows() > anchors.size();
    }

    /** Returns the coefficients of the mixture of both opinions, given those of the first. */
    private Matrix mixed(double[] first, AdditiveMeans second) {
        int m = anchors.size();
        int height = m + effects.size();
        double share = second.share();
        double[] mean = new double[height];
        second.tasks().forEach(task -> Vectors.addTo(mean, 1.0 / second.tasks().size(), task));
        double[] apart = Vectors.difference(Arrays.copyOf(Arrays.copyOf(first, m), height), mean);
        List<double[]> columns = new ArrayList<>(List.of(mean.clone()));
        Vectors.addTo(columns.get(0), 1 - share, apart);
        columns.add(Vectors.times(Math.sqrt(UNSHRINK * share * (1 - share)), apart));
        for (int from = m; from < first.length; from += m) {
            columns.add(Vectors.times(
                    Math.sqrt(1 - share), Arrays.copyOf(Arrays.copyOfRange(first, from, from + m), height)));
        }
        for (double[] task : second.tasks()) {
            columns.add(
                    Vectors.times(Math.sqrt(UNSHRINK * share / second.tasks().size()), Vectors.difference(task, mean)));
        }
        return engine.upload(height, columns.size(), Vectors.flatten(columns));
    }

    /** Returns R with R Rᵀ the covariance of the tasks' weights, with the fewer of a column per task or per anchor. */
    private Matrix covarianceRoot(Matrix mean, Matrix shares) {
        int tasks = shares.rows();
        int m = anchors.size();
        if (tasks <= m) {
            Matrix root = base.weights().copy();
            root.addProduct(-tasks, mean, Op.PLAIN, shares, Op.TRANSPOSED);
            root.scaleColumns(Vectors.filled(tasks, 1 / Math.sqrt(tasks)));
            return root;
        }
        try (Matrix covariance = engine.zeros(m, m)) {
            covariance.addGram(1.0 / tasks, base.weights(), Op.PLAIN);
            covariance.addGram(-1, mean, Op.PLAIN);
            // Weights are standard normal before any result, so this is far below any real spread.
            covariance.addToDiagonal(Vectors.filled(m, 1e-10));
            try (Factor factor = engine.factor(covariance)) {
                return factor.lower();
            }
        }
    }
}
