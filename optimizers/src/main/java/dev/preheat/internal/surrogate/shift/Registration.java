package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Posterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Aligns past tasks with each other. Each round fits the shape to the aligned rows, and moves every pose by one
 * Gauss–Newton step.
 *
 * <p>A task's shift has a normal prior centred on λ times its <em>centroid</em>, the mean of its best rows. Both λ and
 * the prior's variance are fitted. So λ stays near 1 where past runs closed in on their optima, and falls to 0 where the
 * best rows are scattered by chance.
 *
 * <p>The steps only go downhill, so the start matters. Random rows of a shape with several peaks put the centroids far
 * apart though nothing moved, and a short run near the optimum has a small spread though its unit is the same. So the
 * rounds begin from whichever of four starts predicts the rows best: λ of 0 or 1, and a unit for each task or one for all.
 */
final class Registration {
    /** Poses settle in four or five rounds, unless the rows are exact, and then further digits change nothing. */
    private static final int ROUNDS = 6;

    /** The rounds in which the lengthscales are fitted: at the start, after the first move, and once poses are close. */
    private static final List<Integer> CLIMBS = List.of(0, 1, 3);

    /** The lengthscales are fitted on this many rows, at which a step takes about two milliseconds. */
    private static final int CLIMB_ROWS = 240;

    private static final int CLIMB_STEPS = 15;
    private static final int CENTROID_ROWS = 5;

    /** A row this many sds worse than the other rows predict counts as a run that diverged. */
    static final double DIVERGED = 4;

    private final Engine engine;
    private final Axes axes;
    private final boolean oneUnit;
    private final List<double[]> centroids = new ArrayList<>();
    private List<AlignedTask> tasks = new ArrayList<>();
    private List<Pose> poses = List.of();
    private VarianceFit fit;
    private double[] peak;
    private double lambda;
    private double shiftVariance;

    private Registration(Engine engine, Axes axes, List<Samples> past, double lambda, boolean oneUnit) {
        this.lambda = lambda;
        this.oneUnit = oneUnit;
        this.engine = engine;
        this.axes = axes;
        peak = new double[axes.encoding().dimension()];
        List<double[]> means = new ArrayList<>();
        for (Samples task : past) {
            List<double[]> best = task.bestPoints(CENTROID_ROWS);
            double[] mean = new double[peak.length];
            best.forEach(point -> Vectors.addTo(mean, 1.0 / best.size(), point));
            means.add(mean);
            Vectors.addTo(peak, 1.0 / past.size(), mean);
            for (double[] point : best) {
                double[] apart = Vectors.select(Vectors.difference(point, mean), axes.moving());
                shiftVariance += Vectors.dot(apart, apart) / best.size() / Math.max(1, best.size() - 1);
            }
        }
        shiftVariance = Math.max(1e-6, shiftVariance / past.size() / Math.max(1, axes.moving().length));
        double widest =
                past.stream().mapToDouble(task -> spread(task.values())).max().orElseThrow();
        for (int t = 0; t < past.size(); t++) {
            Samples task = past.get(t);
            centroids.add(Vectors.select(Vectors.difference(means.get(t), peak), axes.moving()));
            double[] pose = Vectors.concat(
                    new double[] {
                        Ranks.quantile(task.values(), 1), StrictMath.log(oneUnit ? widest : spread(task.values()))
                    },
                    Vectors.times(lambda, centroids.get(t)));
            List<Terrain> unknown = axes.aligned(task.points(), pose).stream()
                    .map(point -> Terrain.level(axes, point))
                    .toList();
            tasks.add(new AlignedTask(task, pose, pose, unknown, new double[task.size()]));
        }
        double[] distances = tasks.stream()
                .flatMap(task -> task.terrain().stream())
                .map(at -> Vectors.select(Vectors.difference(at.point(), peak), axes.numbers()))
                .mapToDouble(apart -> Math.sqrt(Vectors.dot(apart, apart)))
                .toArray();
        Quadratic quadratic = new Quadratic(axes.numbers(), peak, Math.max(0.01, Ranks.quantile(distances, 0.5)));
        fit = VarianceFit.start(engine, axes, quadratic, past.size() == 1);
    }

    /** Aligns one or more tasks, none of whose values are all the same. */
    static Registered of(Engine engine, Axes axes, List<Samples> past) {
        Registration state = start(engine, axes, past);
        // A single task has no pose to find. Its second round only learns which rows diverged.
        for (int round = 0; round < (past.size() == 1 ? 2 : ROUNDS); round++) {
            Interrupts.check("aligning the past tasks");
            state.round(round);
        }
        return new Registered(state.fit, state.tasks, state.poses, state.poseVariances(ROUNDS), state.peak);
    }

    private static Registration start(Engine engine, Axes axes, List<Samples> past) {
        Registration apart = new Registration(engine, axes, past, 1, false);
        if (past.size() == 1) {
            return apart;
        }
        List<Registration> starts = List.of(
                apart,
                new Registration(engine, axes, past, 0, false),
                new Registration(engine, axes, past, 1, true),
                new Registration(engine, axes, past, 0, true));
        return starts.get(Ranks.argmax(
                starts.stream().mapToDouble(Registration::leaveOneOut).toArray()));
    }

    /**
     * Returns the log density of each row given the others, in the values' own units. Nothing is fitted yet, so all the
     * variances are multiplied by the one factor that suits them best.
     */
    private double leaveOneOut() {
        List<AlignedTask> some = latestRows();
        try (Posterior shape =
                new Pooling(engine, axes, some, poseVariances(0)).condition(fit.prior(), fit.deviation())) {
            double[] variances = shape.leaveOneOut().variances();
            double[] alpha = shape.weights();
            double errors = Double.MIN_NORMAL;
            double sum = 0;
            for (int i = 0; i < alpha.length; i++) {
                errors += Math.abs(alpha[i]) * Math.sqrt(variances[i]);
                sum -= StrictMath.log(variances[i]) / 2;
            }
            for (AlignedTask task : some) {
                sum -= task.size() * task.pose()[Pose.LOG_SCALE];
            }
            // Errors count as in a Laplace density, so that a few wild rows do not decide.
            return sum - alpha.length * StrictMath.log(errors);
        }
    }

    private void round(int round) {
        boolean single = tasks.size() == 1;
        if (CLIMBS.contains(round)) {
            Pooling some = new Pooling(engine, axes, latestRows(), poseVariances(round));
            fit = fit.climb(some, single || round == 0, round == 0, single ? 4 * CLIMB_STEPS : CLIMB_STEPS);
        }
        double roughness = fit.deviation().variances()[Deviation.ROUGHNESS];
        Pooling data = new Pooling(engine, axes, tasks, poseVariances(round));
        try (Posterior belief = data.condition(fit.prior(), fit.deviation());
                Matrix inverse = belief.factor().inverse()) {
            List<Pose> errors = data.poseErrors(belief);
            if (!single) {
                fit = fit.updateShape(data, belief, inverse);
                fit = round == 0 ? fit : fit.updateDeviation(data, belief, inverse);
            }
            Shape shape = Shape.around(axes, belief, data.points(), peak);
            peak = shape.peak();
            poses = IntStream.range(0, tasks.size())
                    .mapToObj(t -> moved(tasks.get(t), errors.get(t), shape.top()))
                    .toList();
            if (!single && round > 0 && axes.moving().length > 0) {
                updateShiftPrior();
            }
            tasks = realigned(data, shape, inverse.diagonal(), roughness);
        }
    }

    /** In the first round the shape is unknown, so a pose could only be told by its offset, which must not stray. */
    private double[] poseVariances(int round) {
        return Vectors.concat(
                new double[] {round == 0 ? 0.01 : 0.1, oneUnit ? 0.01 : 0.25},
                Vectors.filled(axes.moving().length, shiftVariance));
    }

    private static Pose moved(AlignedTask task, Pose error, double top) {
        double scale = StrictMath.exp(task.pose()[Pose.LOG_SCALE]);
        double[] step = error.mean().clone();
        step[Pose.OFFSET] = scale * (step[Pose.OFFSET] + top);
        step[Pose.LOG_SCALE] = Vectors.clamp(step[Pose.LOG_SCALE], -1, 1);
        Vectors.addTo(step, 1, task.expected());
        double[] variances = error.variances().clone();
        variances[Pose.OFFSET] *= scale * scale;
        return new Pose(1, step, variances);
    }

    /** MacKay's update again: each entry counts by how much its variance has fallen from the prior's. */
    private void updateShiftPrior() {
        double pull = 0;
        double stiffness = Double.MIN_NORMAL;
        double determined = 0;
        for (int t = 0; t < poses.size(); t++) {
            for (int i = 0; i < axes.moving().length; i++) {
                double left = poses.get(t).variances()[Pose.SHIFT + i] / (shiftVariance * (1 - 1.0 / poses.size()));
                double share = Vectors.clamp(1 - left, 1e-6, 1);
                double centroid = centroids.get(t)[i];
                pull += centroid * (poses.get(t).mean()[Pose.SHIFT + i] - lambda * centroid);
                stiffness += share * centroid * centroid;
                determined += share;
            }
        }
        lambda = Vectors.clamp(lambda + pull / stiffness, 0, 1);
        double squares = 0;
        for (int t = 0; t < poses.size(); t++) {
            double[] shift = Arrays.copyOfRange(poses.get(t).mean(), Pose.SHIFT, axes.poseLength());
            squares += Vectors.squaredDistance(shift, Vectors.times(lambda, centroids.get(t)));
        }
        // No shift is expected to exceed a quarter of the range, which keeps a failed alignment from feeding on itself.
        shiftVariance = Vectors.clamp(squares / determined, 1e-3 * shiftVariance, 1.0 / 16);
    }

    private List<AlignedTask> realigned(Pooling data, Shape shape, double[] precisions, double roughness) {
        double[] alpha = shape.belief().weights();
        double meanLogScale = poses.stream()
                .mapToDouble(pose -> pose.mean()[Pose.LOG_SCALE])
                .average()
                .orElseThrow();
        List<AlignedTask> next = new ArrayList<>();
        for (int t = 0; t < tasks.size(); t++) {
            AlignedTask task = tasks.get(t);
            double[] pose = poses.get(t).mean();
            List<Terrain> terrain = shape.terrain(axes.aligned(task.rows().points(), pose));
            double[] parts = data.parts(t)[Deviation.ROUGHNESS];
            double[] excess = new double[task.size()];
            for (int i = 0; i < excess.length; i++) {
                double variance = 1 / precisions[data.start(t) + i];
                double residual = alpha[data.start(t) + i] * variance;
                // Without the noise that the row's own depth earned it.
                double depth = terrain.get(i).depth();
                double usual = Math.max(0, variance - task.excess()[i] - roughness * parts[i * excess.length + i])
                        + roughness * depth * depth;
                excess[i] = residual < -DIVERGED * Math.sqrt(usual) ? residual * residual : 0;
            }
            double[] expected =
                    Vectors.concat(Arrays.copyOf(pose, Pose.SHIFT), Vectors.times(lambda, centroids.get(t)));
            expected[Pose.LOG_SCALE] = oneUnit ? meanLogScale : pose[Pose.LOG_SCALE];
            next.add(new AlignedTask(task.rows(), pose, expected, terrain, excess));
        }
        return next;
    }

    /** Returns about {@link #CLIMB_ROWS} rows, evenly spaced within at least three of the latest tasks. */
    private List<AlignedTask> latestRows() {
        List<AlignedTask> some = new ArrayList<>();
        int quota = CLIMB_ROWS / Math.min(3, tasks.size());
        for (int t = tasks.size() - 1, rows = 0; t >= 0 && rows < CLIMB_ROWS; t--) {
            int size = tasks.get(t).size();
            int count = Math.min(size, quota);
            some.add(tasks.get(t)
                    .select(IntStream.range(0, count).map(i -> i * size / count).toArray()));
            rows += count;
        }
        return some;
    }

    /** Returns how far a typical value lies below the best, in a way that a few diverged runs do not change. */
    private static double spread(double[] values) {
        double best = Ranks.quantile(values, 1);
        double typical = best - Ranks.quantile(values, 0.4);
        return typical > 0
                ? typical
                : best - Arrays.stream(values).filter(v -> v < best).max().orElseThrow();
    }
}
