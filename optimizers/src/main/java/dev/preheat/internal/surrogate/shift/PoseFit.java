package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds today's pose by Gauss–Newton steps, and how far today's task deviates beyond it. Linearized at that pose, the
 * model is Gaussian.
 *
 * <p>Legend: P is the prior covariance of the pose, F has a row of {@link Terrain#byPose} for each result, K is the
 * results' covariance and r their residuals. A step is P Fᵀ K⁻¹ r, and leaves the covariance Σ = P − P Fᵀ K⁻¹ F P.
 */
final class PoseFit {
    private static final int STEPS = 8;

    /** No step is longer than this many of the prior's sds, since the slopes hold only nearby. */
    private static final double LONGEST_STEP = 1.5;

    /** Today's deviation is the past's times one of these, plus the matching share of a loose one. */
    private static final double[] MULTIPLES = {1, 5, 10, 10};

    private static final double[] LOOSE_SHARES = {0, 1e-3, 0.03, 1};

    /** Each past task makes the next of those less likely by this many nats, up to {@link #MOST_TASKS} of them. */
    private static final double NATS_PER_TASK = 0.4;

    private static final int MOST_TASKS = 4;

    /** The chance that a run diverges. */
    private static final double LOG_DIVERGENCE = StrictMath.log(0.03);

    /** The results under one deviation. The weights are K⁻¹r, and the gains L⁻¹F P, a column for each entry of a pose. */
    private record Solved(double logWeight, double[] weights, double[] gains, double[] excess, double[] precisions) {
        /**
         * Returns the further noise under which a diverged run pulls only as hard as a result that is two sds off. It has
         * no say in the pose, but the place where it happened must not go on looking good.
         */
        double[] damping() {
            double[] variances = new double[excess.length];
            Arrays.setAll(variances, i -> Math.sqrt(excess[i] * Math.max(0, 1 / precisions[i] - excess[i])) / 2);
            return variances;
        }
    }

    private final Shape shape;
    private final Engine engine;
    private final Axes axes;
    private final double[][] hessian;
    private final List<Deviation> deviations = new ArrayList<>();
    private final double natsPerLevel;

    PoseFit(Shape shape, Deviation past, int tasks) {
        this.shape = shape;
        engine = shape.belief().engine();
        axes = shape.axes();
        hessian = shape.hessian();
        natsPerLevel = NATS_PER_TASK * Math.min(MOST_TASKS, tasks);
        for (int level = 0; level < MULTIPLES.length; level++) {
            double[] variances = Vectors.times(MULTIPLES[level], past.variances());
            variances[Deviation.NOISE] = past.variances()[Deviation.NOISE];
            Vectors.addTo(variances, LOOSE_SHARES[level], Deviation.LOOSE);
            deviations.add(new Deviation(axes, variances));
        }
    }

    /** Returns the model under one prior of the pose, given any number of results. */
    Linearized fit(Pose prior, Samples results) {
        int moving = axes.moving().length;
        double[] pose = prior.mean().clone();
        double[][] covariance = new double[moving][moving];
        for (int i = 0; i < moving; i++) {
            covariance[i][i] = prior.variances()[Pose.SHIFT + i];
        }
        if (results.size() == 0) {
            double[] levels = new double[deviations.size()];
            Arrays.setAll(levels, level -> -natsPerLevel * level);
            return new Linearized(
                    StrictMath.log(prior.weight()),
                    pose,
                    error(prior, pose, covariance),
                    average(levels),
                    covariance,
                    new double[0]);
        }
        int level = 0;
        for (int step = 0; ; step++) {
            Pose error = error(prior, pose, covariance);
            List<Terrain> terrain = shape.terrain(axes.aligned(results.points(), pose));
            IntFunction<Solved> solver = solver(results, pose, error, terrain);
            // The deviation is weighed again only at the end, and while the pose still moves a lot.
            List<Solved> levels = step <= 1 ? all(solver) : List.of();
            level = levels.isEmpty() ? level : Ranks.argmax(logWeights(levels));
            Solved best = levels.isEmpty() ? solver.apply(level) : levels.get(level);
            double[] move = move(error, terrain, best.weights);
            covariance = covariance(error, best.gains, results.size());
            if (step == STEPS - 1 || (step > 0 && isSettled(move, covariance))) {
                levels = levels.isEmpty() ? all(solver) : levels;
                double[] logWeights = logWeights(levels);
                best = levels.get(Ranks.argmax(logWeights));
                double logWeight = StrictMath.log(prior.weight())
                        + Vectors.logSum(logWeights)
                        - results.size() * pose[Pose.LOG_SCALE];
                Deviation deviation = average(logWeights);
                AlignedTask today = new AlignedTask(results, pose, pose, terrain, best.damping());
                double[] noises = today.fixedNoises();
                double[] depths = today.depths();
                for (int i = 0; i < noises.length; i++) {
                    noises[i] += deviation.variances()[Deviation.ROUGHNESS] * depths[i] * depths[i]
                            + (Double.isNaN(results.variances()[i]) ? deviation.variances()[Deviation.NOISE] : 0);
                }
                return new Linearized(logWeight, pose, error, deviation, covariance, noises);
            }
            pose = moved(pose, move, prior, step);
        }
    }

    /**
     * The linear term misses that a wrong shift always loses height. With H the Hessian, the loss has the mean tr(HΣ) / 2
     * and the variance tr(HΣHΣ) / 2, the same at every point, so both go to the offset.
     */
    private Pose error(Pose prior, double[] pose, double[][] covariance) {
        int moving = covariance.length;
        double[][] product = new double[moving][moving];
        for (int i = 0; i < moving; i++) {
            for (int j = 0; j < moving; j++) {
                product[i][j] = Vectors.dot(hessian[i], covariance[j]);
            }
        }
        double[] mean = Vectors.difference(prior.mean(), pose);
        double[] variances = prior.variances().clone();
        variances[Pose.OFFSET] = Pose.inUnits(variances[Pose.OFFSET], pose[Pose.LOG_SCALE]);
        double squares = 0;
        for (int i = 0; i < moving; i++) {
            mean[Pose.OFFSET] += product[i][i] / 2;
            for (int j = 0; j < moving; j++) {
                squares += product[i][j] * product[j][i] / 2;
            }
        }
        variances[Pose.OFFSET] += Math.max(0, squares);
        return new Pose(1, mean, variances);
    }

    private List<Solved> all(IntFunction<Solved> solver) {
        return IntStream.range(0, deviations.size()).mapToObj(solver).toList();
    }

    private static double[] logWeights(List<Solved> levels) {
        return levels.stream().mapToDouble(Solved::logWeight).toArray();
    }

    /** Returns what solves for the results under each of the deviations. */
    private IntFunction<Solved> solver(Samples results, double[] pose, Pose error, List<Terrain> terrain) {
        int n = results.size();
        AlignedTask today = new AlignedTask(results, pose, pose, terrain, new double[n]);
        int length = axes.poseLength();
        List<double[]> rows = terrain.stream().map(Terrain::byPose).toList();
        double[] sides = new double[n * (1 + length)];
        double[] heights = today.heights();
        double[] common;
        try (Moments at = shape.belief().at(terrain.stream().map(Terrain::point).toList());
                Matrix unknown = shape.belief().covariance(at, at)) {
            common = unknown.download();
            double[] noises = today.fixedNoises();
            for (int i = 0; i < n; i++) {
                common[i * n + i] += noises[i] + 100 * at.roundings()[i];
                sides[i] = heights[i] - at.means()[i] - Vectors.dot(rows.get(i), error.mean());
            }
        }
        for (int k = 0; k < length; k++) {
            for (int j = 0; j < n; j++) {
                sides[(1 + k) * n + j] = rows.get(j)[k] * error.variances()[k];
                for (int i = 0; i < n; i++) {
                    common[j * n + i] += sides[(1 + k) * n + j] * rows.get(i)[k];
                }
            }
        }
        double[][] parts = today.parts(axes);
        return level -> {
            double[] entries = deviations.get(level).combine(parts);
            Vectors.addTo(entries, 1, common);
            return solve(entries, sides, -natsPerLevel * level, new double[n]);
        };
    }

    /** Solves for r and F P. The result that is most surprisingly bad is set aside, for as long as that is likelier. */
    private Solved solve(double[] entries, double[] sides, double logPrior, double[] excess) {
        int n = excess.length;
        Solved solved;
        double[] surprises;
        double[] precisions;
        try (Matrix covariance = engine.upload(n, n, entries);
                Matrix whitened = engine.upload(n, sides.length / n, sides)) {
            covariance.addToDiagonal(excess);
            try (Factor factor = engine.factor(covariance);
                    Matrix inverse = factor.inverse()) {
                factor.solve(whitened);
                double[] both = whitened.download();
                double[] z = Arrays.copyOf(both, n);
                factor.solveTransposed(whitened);
                double[] weights = Arrays.copyOf(whitened.download(), n);
                double logWeight = logPrior - (Vectors.dot(z, z) + factor.logDeterminant()) / 2;
                precisions = inverse.diagonal();
                solved = new Solved(logWeight, weights, Arrays.copyOfRange(both, n, both.length), excess, precisions);
                surprises = new double[n];
                Arrays.setAll(surprises, i -> excess[i] > 0 ? 0 : -weights[i] / Math.sqrt(precisions[i]));
            }
        }
        int worst = Ranks.argmax(surprises);
        long aside = Arrays.stream(excess).filter(variance -> variance > 0).count();
        if (surprises[worst] <= Registration.DIVERGED || 3 * aside >= n) {
            return solved;
        }
        double[] more = excess.clone();
        more[worst] = surprises[worst] * surprises[worst] / precisions[worst];
        Solved without = solve(entries, sides, logPrior + LOG_DIVERGENCE, more);
        return without.logWeight > solved.logWeight ? without : solved;
    }

    private static double[] move(Pose error, List<Terrain> terrain, double[] weights) {
        double[] move = new double[error.mean().length];
        for (int i = 0; i < weights.length; i++) {
            Vectors.addTo(move, weights[i], terrain.get(i).byPose());
        }
        Arrays.setAll(move, k -> error.mean()[k] + error.variances()[k] * move[k]);
        return move;
    }

    private static double[][] covariance(Pose error, double[] gains, int n) {
        int moving = error.mean().length - Pose.SHIFT;
        double[][] columns = new double[moving][];
        Arrays.setAll(columns, i -> Arrays.copyOfRange(gains, (Pose.SHIFT + i) * n, (Pose.SHIFT + i + 1) * n));
        double[][] covariance = new double[moving][moving];
        for (int i = 0; i < moving; i++) {
            for (int j = 0; j < moving; j++) {
                covariance[i][j] =
                        (i == j ? error.variances()[Pose.SHIFT + i] : 0) - Vectors.dot(columns[i], columns[j]);
            }
        }
        return covariance;
    }

    /** A step that is small beside the doubt that remains is left to the linear model. */
    private static boolean isSettled(double[] move, double[][] covariance) {
        double room = 0;
        for (int i = 0; i < covariance.length; i++) {
            room += 0.02 * covariance[i][i] - move[Pose.SHIFT + i] * move[Pose.SHIFT + i];
        }
        return Math.abs(move[Pose.LOG_SCALE]) < 0.03 && room >= 0;
    }

    /** Later steps are halved, which ends the swings that a rippled shape can cause. */
    private static double[] moved(double[] pose, double[] move, Pose prior, int step) {
        double squares = 0;
        for (int k = Pose.SHIFT; k < pose.length; k++) {
            squares += move[k] * move[k] / prior.variances()[k] / (pose.length - Pose.SHIFT);
        }
        double share = Math.min(1, LONGEST_STEP / Math.sqrt(squares)) * (step < STEPS / 2 - 1 ? 1 : 0.5);
        double[] next = pose.clone();
        Vectors.addTo(next, share, move);
        next[Pose.OFFSET] = pose[Pose.OFFSET];
        next[Pose.LOG_SCALE] =
                pose[Pose.LOG_SCALE] + share * StrictMath.log(Vectors.clamp(1 + move[Pose.LOG_SCALE], 0.2, 5));
        return next;
    }

    private Deviation average(double[] logWeights) {
        double total = Vectors.logSum(logWeights);
        double[] variances = new double[Deviation.PARTS];
        for (int level = 0; level < logWeights.length; level++) {
            Vectors.addTo(
                    variances,
                    StrictMath.exp(logWeights[level] - total),
                    deviations.get(level).variances());
        }
        return new Deviation(axes, variances);
    }
}
