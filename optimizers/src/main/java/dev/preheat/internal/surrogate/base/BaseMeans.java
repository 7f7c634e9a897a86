package dev.preheat.internal.surrogate.base;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.SeparateFit;
import java.util.List;
import java.util.Optional;

/**
 * The posterior mean of every past task's {@linkplain ScoreScale scores}, on a common {@link InducingBasis}. The kernel and the
 * anchors come from a {@link TaskSample}. Given them, each task's weights follow from its own rows, as {@link Projections}.
 *
 * @param weights a column for each task
 * @param centres the value that scores 0 in each task
 * @param units the value of one score in each task; 0 where all its values are the same
 */
public record BaseMeans(InducingBasis anchors, Matrix weights, double[] centres, double[] units)
        implements AutoCloseable {
    private static final int MOST_ANCHORS = 384;
    private static final int PANEL_ROWS = 1024;
    private static final int LEAST_QUOTA = 100;

    /** Models the setup's past tasks, of which there is at least one. */
    public static BaseMeans of(Setup setup) {
        int quota = (int) Vectors.clamp((double) PANEL_ROWS / setup.pastCount(), LEAST_QUOTA, Fitter.ROWS);
        List<Samples> pool = TaskSample.pool(setup);
        TaskSample panel = TaskSample.draw(pool, PANEL_ROWS, quota);
        String key =
                Digest.of("base-kernel", setup).add(quota).add(panel.tasks()).key();
        Hyperparameters hyper = Hyperparameters.fromArray(
                setup.domain().encoding(),
                Digest.cached(setup.cache(), key, () -> fit(setup, panel).toArray()));
        double[] points = place(setup, pool, hyper, key, quota);
        InducingBasis anchors = InducingBasis.at(setup.engine(), hyper, points);
        try {
            return project(
                    setup, anchors, Digest.of("base").add(key).add(points).key());
        } catch (RuntimeException e) {
            anchors.close();
            throw e;
        }
    }

    /** Returns those of the user's options that apply to scores: the ones that are not in the objective's units. */
    public static ModelOptions forScores(ModelOptions given) {
        return ModelOptions.FITTED
                .withKernel(given.kernel().orElse(Kernel.MATERN52))
                .withLengthscales(
                        given.lengthscales().stream().mapToDouble(l -> l).toArray());
    }

    /** Returns each task's mean at some points, point after point. */
    public double[] at(List<double[]> points) {
        try (Matrix features = anchors.covariance(anchors.hyper().inputWarp().apply(Vectors.flatten(points)))) {
            anchors.factor().solve(features);
            try (Matrix means = anchors.engine().multiply(weights, Op.TRANSPOSED, features, Op.PLAIN)) {
                return means.download();
            }
        }
    }

    @Override
    public void close() {
        weights.close();
        anchors.close();
    }

    private static Hyperparameters fit(Setup setup, TaskSample panel) {
        ModelOptions given = setup.options();
        List<Samples> scored = panel.tasks().stream()
                .filter(task -> !ScoreScale.isFlat(task.values()))
                .map(task -> TaskSample.thin(
                        ScoreScale.of(setup, task.values(), 0).apply(task, given.noise()), panel.quota()))
                .toList();
        return SeparateFit.of(setup.withOptions(forScores(given)), scored);
    }

    /** A short list of legal points serves as it is, and the means are then exact wherever a trial can be. */
    private static double[] place(Setup setup, List<Samples> pool, Hyperparameters hyper, String kernelKey, int quota) {
        Optional<List<double[]>> listed = setup.domain().listed().filter(all -> all.size() <= MOST_ANCHORS);
        if (listed.isPresent()) {
            return hyper.inputWarp().apply(Vectors.flatten(listed.get())).coordinates();
        }
        List<Samples> tasks = TaskSample.draw(pool, 2 * PANEL_ROWS, quota).tasks();
        return Digest.cached(
                setup.cache(),
                Digest.of("base-anchors").add(kernelKey).add(tasks).key(),
                () -> InducingBasis.choose(setup.engine(), hyper, tasks, MOST_ANCHORS));
    }

    private static BaseMeans project(Setup setup, InducingBasis anchors, String anchorsKey) {
        List<double[]> projections = Projections.of(setup, anchors, anchorsKey);
        int m = anchors.size();
        int tasks = projections.size();
        double[] weights = new double[Math.multiplyExact(m, tasks)];
        double[] centres = new double[tasks];
        double[] units = new double[tasks];
        for (int task = 0; task < tasks; task++) {
            double[] projection = projections.get(task);
            centres[task] = projection[0];
            units[task] = projection[1];
            System.arraycopy(projection, Projections.HEADER, weights, task * m, m);
        }
        return new BaseMeans(anchors, setup.engine().upload(m, tasks, weights), centres, units);
    }
}
