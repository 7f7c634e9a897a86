package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Posterior;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a {@link Registration} found. It holds no engine memory.
 *
 * @param poses of the tasks, with the variances of their errors
 * @param poseVariances of the prior of one pose about its expected one
 */
record Registered(VarianceFit fit, List<AlignedTask> tasks, List<Pose> poses, double[] poseVariances, double[] peak) {
    /** Returns the result whose {@link #toArray} this is. */
    static Registered fromArray(Engine engine, Axes axes, List<Samples> past, double[] array) {
        DoubleBuffer in = DoubleBuffer.wrap(array);
        int d = axes.encoding().dimension();
        int moving = axes.moving().length;
        Quadratic quadratic = new Quadratic(axes.numbers(), take(in, d), in.get());
        double[] theta = take(in, ShapePrior.LENGTHSCALES + axes.encoding().parameterCount());
        VarianceFit fit = new VarianceFit(
                new ShapePrior(engine, axes, quadratic, theta), new Deviation(axes, take(in, Deviation.PARTS)));
        List<AlignedTask> tasks = new ArrayList<>();
        List<Pose> poses = new ArrayList<>();
        for (Samples rows : past) {
            Pose pose = new Pose(1, take(in, axes.poseLength()), take(in, axes.poseLength()));
            List<Terrain> terrain = new ArrayList<>();
            for (double[] point : axes.aligned(rows.points(), pose.mean())) {
                terrain.add(new Terrain(point, in.get(), take(in, moving), take(in, moving)));
            }
            poses.add(pose);
            tasks.add(new AlignedTask(rows, pose.mean(), take(in, axes.poseLength()), terrain, take(in, rows.size())));
        }
        return new Registered(fit, tasks, poses, take(in, axes.poseLength()), take(in, d));
    }

    /** Returns everything but the tasks' own rows, for a cache. */
    double[] toArray() {
        Quadratic quadratic = fit.prior().quadratic();
        List<double[]> out = new ArrayList<>(List.of(
                Vectors.concat(quadratic.centre(), quadratic.radius()),
                fit.prior().theta(),
                fit.deviation().variances()));
        for (int t = 0; t < tasks.size(); t++) {
            out.addAll(List.of(poses.get(t).mean(), poses.get(t).variances()));
            tasks.get(t)
                    .terrain()
                    .forEach(at -> out.addAll(List.of(new double[] {at.depth()}, at.slope(), at.lever())));
            out.addAll(List.of(tasks.get(t).expected(), tasks.get(t).excess()));
        }
        out.addAll(List.of(poseVariances, peak));
        return Vectors.flatten(out);
    }

    /** Returns the same alignment with only some rows of one task, or without that task if there are none. */
    Registered keeping(int task, int[] rows) {
        List<AlignedTask> fewer = new ArrayList<>(tasks);
        List<Pose> known = new ArrayList<>(poses);
        if (rows.length > 0) {
            fewer.set(task, tasks.get(task).select(rows));
        } else {
            fewer.remove(task);
            known = poses.subList(task == 0 ? 1 : 0, task == 0 ? poses.size() : task);
        }
        return new Registered(fit, fewer, known, poseVariances, peak);
    }

    /** Returns the belief about the shape. The caller closes it. */
    Shape shape() {
        Axes axes = fit.prior().axes();
        Pooling data = new Pooling(fit.prior().engine(), axes, tasks, poseVariances);
        try (Scope scope = new Scope()) {
            Posterior belief = scope.own(data.condition(fit.prior(), fit.deviation()));
            Shape shape = new Shape(axes, belief, peak);
            scope.releaseAll();
            return shape;
        }
    }

    private static double[] take(DoubleBuffer in, int count) {
        double[] values = new double[count];
        in.get(values);
        return values;
    }
}
