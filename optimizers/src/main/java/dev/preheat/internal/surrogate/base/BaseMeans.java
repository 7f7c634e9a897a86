package dev.preheat.internal.surrogate.base;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PooledFit;
import dev.preheat.internal.summary.SurveyedPast;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The posterior mean of every past task's {@link NormalScores}, on a common {@link InducingBasis}. The kernel, the anchors
 * and the function that all tasks share come from a {@link TaskSample}. Given them, each task's weights follow from its
 * own rows, as {@link Projections}.
 *
 * @param weights a column for each task
 * @param centres the value that scores 0 in each task
 * @param units the value of one score in each task; 0 where all its values are the same
 * @param additive a second opinion on the sample
 */
public record BaseMeans(InducingBasis anchors, Matrix weights, double[] centres, double[] units, AdditiveMeans additive)
        implements AutoCloseable {
    private static final int MOST_ANCHORS = 384;
    private static final int SAMPLE_ROWS = 2048;
    private static final int LEAST_QUOTA = 100;

    /** The kernel is fitted on this many groups of tasks, each of about {@link #GROUP_ROWS} rows. */
    private static final int GROUPS = 3;

    private static final int GROUP_ROWS = 300;

    /** Models the setup's past tasks, of which there is at least one. */
    public static BaseMeans of(Setup setup) {
        int quota = (int) Vectors.clamp((double) SAMPLE_ROWS / setup.pastCount(), LEAST_QUOTA, SAMPLE_ROWS / 2.0);
        Survey survey = new SurveyedPast(setup).survey();
        TaskSample sample = TaskSample.draw(survey.kept(), SAMPLE_ROWS, quota);
        List<Samples> scored = scored(setup, sample.tasks(), quota);
        String key =
                Digest.of("base-kernel", setup).add(quota).add(sample.tasks()).key();
        Hyperparameters hyper = Hyperparameters.fromArray(
                setup.domain().encoding(),
                Digest.cached(setup.cache(), key, () -> fit(setup, scored).toArray()));
        double[] points = place(setup, scored, hyper, key);
        String basisKey = Digest.of("base-pooled").add(key).add(points).key();
        double coverage = (double) scored.stream().mapToInt(Samples::size).sum() / survey.rows();
        return on(
                InducingBasis.at(setup.engine(), hyper, points),
                basis -> {
                    double[] pooled = Digest.cached(setup.cache(), basisKey, () -> basis.pooled(scored));
                    return Projections.of(setup, basis, pooled, basisKey);
                },
                basis -> AdditiveMeans.of(setup.cache(), basis, scored, coverage, basisKey));
    }

    /** Models a few other tasks with the same kernel and anchors, and no second opinion. */
    public BaseMeans of(Setup setup, List<Samples> tasks) {
        return on(
                InducingBasis.at(
                        setup.engine(), anchors.hyper(), anchors.points().coordinates()),
                basis -> Projections.project(setup, basis, basis.pooled(scored(setup, tasks, SAMPLE_ROWS)), tasks),
                basis -> AdditiveMeans.NONE);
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

    private static List<Samples> scored(Setup setup, List<Samples> tasks, int quota) {
        return tasks.stream()
                .map(task -> TaskSample.thin(NormalScores.of(setup, task).scores(), quota))
                .toList();
    }

    private static Hyperparameters fit(Setup setup, List<Samples> scored) {
        List<Samples> varied =
                scored.stream().filter(task -> !Ranks.allTie(task.values())).toList();
        List<List<Samples>> groups = new ArrayList<>();
        int room = 0;
        for (Samples task : varied) {
            if (room <= 0 && groups.size() < GROUPS) {
                groups.add(new ArrayList<>());
                room = GROUP_ROWS;
            }
            if (room > 0) {
                Samples some = TaskSample.thin(task, GROUP_ROWS / Math.min(3, varied.size()));
                groups.get(groups.size() - 1).add(some);
                room -= some.size();
            }
        }
        return PooledFit.of(setup.withOptions(forScores(setup.options())), groups);
    }

    /** A short list of legal points serves as it is, and the means are then exact wherever a trial can be. */
    private static double[] place(Setup setup, List<Samples> scored, Hyperparameters hyper, String kernelKey) {
        Optional<List<double[]>> listed = setup.domain().listed().filter(all -> all.size() <= MOST_ANCHORS);
        if (listed.isPresent()) {
            return hyper.inputWarp().apply(Vectors.flatten(listed.get())).coordinates();
        }
        return Digest.cached(
                setup.cache(),
                Digest.of("base-anchors").add(kernelKey).key(),
                () -> InducingBasis.choose(setup.engine(), hyper, scored, MOST_ANCHORS));
    }

    /** Takes over a basis, and collects the projections on it. */
    private static BaseMeans on(
            InducingBasis basis,
            Function<InducingBasis, List<double[]>> project,
            Function<InducingBasis, AdditiveMeans> additive) {
        try {
            List<double[]> projections = project.apply(basis);
            int m = basis.size();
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
            AdditiveMeans second = additive.apply(basis);
            return new BaseMeans(basis, basis.engine().upload(m, tasks, weights), centres, units, second);
        } catch (RuntimeException e) {
            basis.close();
            throw e;
        }
    }
}
