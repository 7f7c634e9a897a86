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
import dev.preheat.internal.gp.TrainingSet;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.summary.Pivots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A kernel and the points Z through which a task's posterior mean is kept. With L Lᵀ = k(Z, Z), a mean is
 * wᵀL⁻¹k(Z, x), so a task of any size comes down to its <em>weights</em> w, one for each point.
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

    /**
     * Added to the noise of every score. A mean that passes through its rows overshoots beside cliffs and plateaus, and
     * the overshoots of many tasks look like an optimum.
     */
    static final double SMOOTHING = 0.03;

    /** Even among near copies a task's own rows count, since the pooled mean has seen only a sample of them. */
    private static final double LEAST_SHARE = 0.05;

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

    /** Returns Z, point by point. */
    public List<double[]> listed() {
        int d = points.dimension();
        return IntStream.range(0, size())
                .mapToObj(i -> Arrays.copyOfRange(points.coordinates(), i * d, (i + 1) * d))
                .toList();
    }

    /** Returns k(Z, x) for warped points. */
    public Matrix covariance(Inputs x) {
        return engine.assemble(hyper.shared(), points, x);
    }

    /** Returns the weights of the function that some tasks share, each with a deviation of its own. */
    double[] pooled(List<Samples> tasks) {
        TrainingSet data = new TrainingSet(new int[tasks.size()], tasks);
        Inputs x = hyper.inputWarp().apply(data.coordinates());
        double[] noises = Vectors.flatten(tasks.stream().map(this::noises).toList());
        double[] scores = Vectors.flatten(tasks.stream().map(Samples::values).toList());
        try (Factor all = engine.factor(
                        hyper.covariance(data.tasks()),
                        new Inputs(x.dimension(), x.coordinates(), data.blockOfRow()),
                        noises);
                Matrix alpha = engine.upload(scores.length, 1, scores);
                Matrix cross = covariance(x)) {
            all.solve(alpha);
            all.solveTransposed(alpha);
            try (Matrix weights = engine.multiply(cross, Op.PLAIN, alpha, Op.PLAIN)) {
                factor.solve(weights);
                return weights.download();
            }
        }
    }

    /**
     * Returns the weights of each task, a column for each: the pooled ones, plus the deviation that its own rows show. A
     * deviation has a share of the kernel's variance, which comes to the same as that much more noise.
     */
    double[] weights(List<Samples> tasks, double[] pooled) {
        double share =
                Math.max(LEAST_SHARE, hyper.taskVariance(0) / hyper.shared().variance());
        return posteriorWeights(
                tasks.stream()
                        .map(task -> task.withVariances(Vectors.times(1 / share, noises(task))))
                        .toList(),
                pooled);
    }

    /** Returns the weights of a task that stands alone, about the prior's constant mean. */
    public double[] weights(Samples task) {
        double[] residuals = Vectors.difference(hyper.targets(task), Vectors.filled(task.size(), hyper.mean()));
        return posteriorWeights(
                List.of(new Samples(task.dimension(), task.coordinates(), residuals, hyper.noises(task))),
                new double[size()]);
    }

    @Override
    public void close() {
        factor.close();
    }

    private double[] posteriorWeights(List<Samples> tasks, double[] prior) {
        List<double[]> columns = new ArrayList<>();
        try (Matrix coefficients = engine.upload(size(), 1, prior)) {
            factor.solveTransposed(coefficients);
            for (Samples task : tasks) {
                columns.add(
                        task.size() <= Math.max(size(), Fitter.ROWS)
                                ? exactMean(task, coefficients)
                                : sparseMean(task, coefficients));
            }
        }
        try (Matrix weights = engine.upload(size(), tasks.size(), Vectors.flatten(columns))) {
            factor.solve(weights);
            double[] sums = weights.download();
            Arrays.setAll(sums, i -> sums[i] + prior[i % prior.length]);
            return sums;
        }
    }

    /** Returns the deviation's mean at Z: k(Z, X)(k(X, X) + noise)⁻¹r, where r is the scores less the pooled mean. */
    private double[] exactMean(Samples task, Matrix pooled) {
        Inputs x = hyper.inputWarp().apply(task.coordinates());
        try (Factor own = engine.factor(hyper.shared(), x, task.variances());
                Matrix alpha = engine.upload(task.size(), 1, task.values());
                Matrix cross = covariance(x)) {
            alpha.addProduct(-1, cross, Op.TRANSPOSED, pooled, Op.PLAIN);
            own.solve(alpha);
            own.solveTransposed(alpha);
            return Columns.times(engine, cross, Op.PLAIN, alpha);
        }
    }

    /**
     * As {@link #exactMean}, in time linear in the rows. With V = L⁻¹k(Z, X), and Λ each row's noise plus the variance
     * that Z leaves unexplained there, (I + VΛ⁻¹Vᵀ) w = VΛ⁻¹r.
     */
    private double[] sparseMean(Samples task, Matrix pooled) {
        try (Matrix precision = engine.zeros(size(), size());
                Matrix w = engine.zeros(size(), 1)) {
            precision.addToDiagonal(Vectors.filled(size(), 1));
            for (int from = 0; from < task.size(); from += CHUNK) {
                Interrupts.check("modelling a past task");
                int[] rows = IntStream.range(from, Math.min(task.size(), from + CHUNK))
                        .toArray();
                accumulate(task.select(rows), pooled, precision, w);
            }
            try (Factor posterior = engine.factor(precision);
                    Matrix lower = factor.lower()) {
                posterior.solve(w);
                posterior.solveTransposed(w);
                return Columns.times(engine, lower, Op.PLAIN, w);
            }
        }
    }

    private void accumulate(Samples rows, Matrix pooled, Matrix precision, Matrix sum) {
        double variance = hyper.shared().variance();
        try (Matrix v = covariance(hyper.inputWarp().apply(rows.coordinates()))) {
            double[] y = Vectors.difference(rows.values(), Columns.times(engine, v, Op.TRANSPOSED, pooled));
            factor.solve(v);
            double[] explained = v.columnDots(v);
            double[] scales = rows.variances().clone();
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

    /** Returns the noise variance of each score. */
    double[] noises(Samples scores) {
        double[] noises = hyper.noises(scores);
        Arrays.setAll(noises, row -> noises[row] + SMOOTHING);
        return noises;
    }
}
