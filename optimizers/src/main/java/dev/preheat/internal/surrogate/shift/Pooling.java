package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Posterior;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of all aligned tasks as observations of the shape. All that belongs to one task is correlated noise: its
 * deviation, and the error of its pose, which enters through the rows F of {@link Terrain#byPose}.
 *
 * <p>Moving the shape and all poses alike would change nothing, so the errors are made to sum to zero. With T tasks and a
 * prior covariance P for one pose, their covariance between tasks t and u is ([t = u] − 1/T) P.
 */
final class Pooling {
    private final Engine engine;
    private final List<AlignedTask> tasks;
    private final double[] poseVariances;
    private final List<double[][]> parts;
    private final List<double[]> points;
    private final double[] targets;
    private final int[] starts;

    /** The columns of √P Fᵀ, one for each row. */
    private final double[] loadings;

    Pooling(Engine engine, Axes axes, List<AlignedTask> tasks, double[] poseVariances) {
        this.engine = engine;
        this.tasks = tasks;
        this.poseVariances = poseVariances;
        parts = tasks.stream().map(task -> task.parts(axes)).toList();
        List<Terrain> terrain =
                tasks.stream().flatMap(task -> task.terrain().stream()).toList();
        points = terrain.stream().map(Terrain::point).toList();
        targets = Vectors.flatten(tasks.stream().map(AlignedTask::targets).toList());
        loadings = Vectors.flatten(terrain.stream().map(Terrain::byPose).toList());
        Arrays.setAll(loadings, i -> loadings[i] * Math.sqrt(poseVariances[i % poseVariances.length]));
        starts = new int[tasks.size() + 1];
        for (int t = 0; t < tasks.size(); t++) {
            starts[t + 1] = starts[t] + tasks.get(t).size();
        }
    }

    List<AlignedTask> tasks() {
        return tasks;
    }

    List<double[]> points() {
        return points;
    }

    /** Returns the depth that a tenth of the rows exceed. */
    double deep() {
        return -Ranks.quantile(targets, 0.1);
    }

    /** Returns the first row of a task. */
    int start(int task) {
        return starts[task];
    }

    /** Returns a task's {@link Deviation#parts}. */
    double[][] parts(int task) {
        return parts.get(task);
    }

    /** Returns the belief about the shape. The caller closes it. */
    Posterior condition(ShapePrior prior, Deviation deviation) {
        try (Matrix noise = noise(deviation)) {
            return condition(prior, noise);
        }
    }

    Posterior condition(ShapePrior prior, Matrix noise) {
        return Posterior.of(prior.process(), points, targets, noise);
    }

    /** Returns the covariance of the rows about the shape. */
    Matrix noise(Deviation deviation) {
        try (Scope scope = new Scope()) {
            Matrix noise = scope.own(engine.zeros(targets.length, targets.length));
            Matrix all = scope.own(engine.upload(poseVariances.length, targets.length, loadings));
            for (int t = 0; t < tasks.size(); t++) {
                int n = tasks.get(t).size();
                try (Matrix block = engine.upload(n, n, deviation.combine(parts.get(t)));
                        Matrix own = all.block(0, starts[t], poseVariances.length, n)) {
                    block.addToDiagonal(tasks.get(t).fixedNoises());
                    block.addProduct(1, own, Op.TRANSPOSED, own, Op.PLAIN);
                    noise.setBlock(starts[t], starts[t], block);
                }
            }
            noise.addProduct(-1.0 / tasks.size(), all, Op.TRANSPOSED, all, Op.PLAIN);
            return scope.release(noise);
        }
    }

    /**
     * Returns the belief about each pose's difference from its expected one, with the offset in units of the scale. With C
     * the covariance between the rows and those differences, the means are Cᵀα, and the variances fall by ‖L⁻¹C‖².
     */
    List<Pose> poseErrors(Posterior shape) {
        int length = poseVariances.length;
        int count = tasks.size();
        int n = targets.length;
        double[] cross = new double[n * length * count];
        for (int column = 0; column < length * count; column++) {
            int t = column / length;
            double sd = Math.sqrt(poseVariances[column % length]);
            for (int i = 0; i < n; i++) {
                double share = (i >= starts[t] && i < starts[t + 1] ? 1 : 0) - 1.0 / count;
                cross[column * n + i] = share * sd * loadings[i * length + column % length];
            }
        }
        double[] alpha = shape.weights();
        try (Matrix solved = engine.upload(n, length * count, cross)) {
            shape.factor().solve(solved);
            double[] explained = solved.columnDots(solved);
            Pose[] errors = new Pose[count];
            for (int t = 0; t < count; t++) {
                errors[t] = new Pose(1, new double[length], new double[length]);
                for (int k = 0; k < length; k++) {
                    int column = t * length + k;
                    errors[t].mean()[k] = Vectors.dot(alpha, Arrays.copyOfRange(cross, column * n, (column + 1) * n));
                    errors[t].variances()[k] = Math.max(0, poseVariances[k] * (1 - 1.0 / count) - explained[column]);
                }
            }
            return List.of(errors);
        }
    }
}
