package dev.preheat.internal.surrogate.base;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Columns;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.summary.Pivots;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A kernel and the points Z through which a task's posterior mean is kept. With L Lᵀ = k(Z, Z), a mean is the constant
 * plus wᵀL⁻¹k(Z, x), so a task of any size comes down to its <em>weights</em> w, one for each point.
 *
 * @param points Z, warped
 * @param factor L
 */
public record InducingBasis(Engine engine, Hyperparameters hyper, Inputs points, Factor factor)
        implements AutoCloseable {
    /** Keeps k(Z, Z) well conditioned, as a share of the variance. It blurs a mean by about a thousandth. */
    private static final double NUGGET = 1e-8;

    /** The points are chosen among this many times as many. */
    private static final int POOL = 4;

    private static final int CHUNK = 2048;

    /** Returns the anchors at some warped coordinates. */
    public static InducingBasis at(Engine engine, Hyperparameters hyper, double[] warped) {
        Inputs points = Inputs.of(hyper.encoding().dimension(), warped);
        Covariance k = hyper.shared();
        return new InducingBasis(
                engine, hyper, points, engine.factor(k, points, Vectors.filled(points.size(), NUGGET * k.variance())));
    }

    /** Returns the warped coordinates of at most {@code count} of the tasks' points, more of them where tasks do well. */
    public static double[] choose(Engine engine, Hyperparameters hyper, List<Samples> tasks, int count) {
        Map<Key, Double> pool = new LinkedHashMap<>();
        for (Samples task : tasks) {
            Samples some = TaskSample.thin(task, Math.max(count / 4, POOL * count / tasks.size()));
            int[] ranked = Ranks.top(some.values(), some.size());
            for (int rank = 0; rank < ranked.length; rank++) {
                pool.merge(new Key(some.point(ranked[rank])), 1 / (0.2 + (double) rank / ranked.length), Double::sum);
            }
        }
        Inputs all = hyper.inputWarp()
                .apply(Vectors.flatten(pool.keySet().stream().map(Key::features).toList()));
        double[] weights = pool.values().stream().mapToDouble(weight -> weight).toArray();
        return all.size() <= count
                ? all.coordinates()
                : Pivots.choose(engine, hyper.shared(), all, weights, count, Streams.of(0, "anchors", 0));
    }

    public int size() {
        return points.size();
    }

    /** Returns k(Z, x) for warped points. */
    public Matrix covariance(Inputs x) {
        return engine.assemble(hyper.shared(), points, x);
    }

    /** Returns the weights of each task, a column for each. They depend on that task's rows alone. */
    public double[] weights(List<Samples> tasks) {
        List<double[]> columns = tasks.stream()
                .map(task -> task.size() <= Math.max(size(), Fitter.ROWS) ? exactMean(task) : sparseMean(task))
                .toList();
        try (Matrix weights = engine.upload(size(), tasks.size(), Vectors.flatten(columns))) {
            factor.solve(weights);
            return weights.download();
        }
    }

    @Override
    public void close() {
        factor.close();
    }

    /** Returns the posterior mean at Z, less the constant: k(Z, X)(k(X, X) + noise)⁻¹y. */
    private double[] exactMean(Samples task) {
        Inputs x = hyper.inputWarp().apply(task.coordinates());
        try (Factor own = engine.factor(hyper.shared(), x, hyper.noises(task));
                Matrix alpha = engine.upload(task.size(), 1, residuals(task));
                Matrix cross = covariance(x)) {
            own.solve(alpha);
            own.solveTransposed(alpha);
            return Columns.times(engine, cross, Op.PLAIN, alpha);
        }
    }

    /**
     * As {@link #exactMean}, in time linear in the rows. With V = L⁻¹k(Z, X), and Λ each row's noise plus the variance
     * that Z leaves unexplained there, (I + VΛ⁻¹Vᵀ) w = VΛ⁻¹y.
     */
    private double[] sparseMean(Samples task) {
        try (Matrix precision = engine.zeros(size(), size());
                Matrix w = engine.zeros(size(), 1)) {
            precision.addToDiagonal(Vectors.filled(size(), 1));
            for (int from = 0; from < task.size(); from += CHUNK) {
                Interrupts.check("modelling a past task");
                int[] rows = IntStream.range(from, Math.min(task.size(), from + CHUNK))
                        .toArray();
                accumulate(task.select(rows), precision, w);
            }
            try (Factor posterior = engine.factor(precision);
                    Matrix lower = factor.lower()) {
                posterior.solve(w);
                posterior.solveTransposed(w);
                return Columns.times(engine, lower, Op.PLAIN, w);
            }
        }
    }

    private void accumulate(Samples rows, Matrix precision, Matrix sum) {
        double variance = hyper.shared().variance();
        try (Matrix v = covariance(hyper.inputWarp().apply(rows.coordinates()))) {
            factor.solve(v);
            double[] explained = v.columnDots(v);
            double[] scales = hyper.noises(rows);
            double[] y = residuals(rows);
            for (int i = 0; i < y.length; i++) {
                scales[i] = 1 / Math.sqrt(scales[i] + Math.max(NUGGET * variance, variance - explained[i]));
                y[i] *= scales[i];
            }
            v.scaleColumns(scales);
            precision.addGram(1, v, Op.PLAIN);
            try (Matrix scaled = engine.upload(y.length, 1, y)) {
                sum.addProduct(1, v, Op.PLAIN, scaled, Op.PLAIN);
            }
        }
    }

    private double[] residuals(Samples task) {
        return Vectors.difference(hyper.targets(task), Vectors.filled(task.size(), hyper.mean()));
    }
}
