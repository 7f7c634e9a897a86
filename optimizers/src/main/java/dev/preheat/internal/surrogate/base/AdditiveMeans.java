package dev.preheat.internal.surrogate.base;

import dev.preheat.Cache;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A second opinion on a sample of the past tasks, from a model in which each parameter also acts by itself. Every row
 * informs such {@link MainEffects}, so they can be sharp where a kernel over all parameters has to be smooth. Neither
 * model is the better one on every table, so they are averaged by how well they predict the sample.
 *
 * @param share its weight beside the {@link BaseMeans}
 * @param tasks each one's mean, as coefficients of k(Z, x) and then of the main effects; none if the share is 0
 */
public record AdditiveMeans(double share, List<double[]> tasks) {
    public static final AdditiveMeans NONE = new AdditiveMeans(0, List.of());

    /** The variance of the main effects that all tasks share, and of each one's own, in squared scores. */
    private static final double SHARED = 0.5;

    private static final double OWN = 0.15;

    /** The main effects take over the rest of the shared function's fitted variance. */
    private static final double INTERACTIONS = 0.5;

    /** A second opinion of less weight is not worth its time. */
    private static final double LEAST_SHARE = 0.15;

    /**
     * Models a sample of the past tasks' scores.
     *
     * @param coverage the sample's share of the history; the opinion counts for no more than that
     * @param key of the basis and the sample
     */
    static AdditiveMeans of(Cache cache, InducingBasis basis, List<Samples> scored, double coverage, String key) {
        if (coverage / 2 < LEAST_SHARE) {
            return NONE;
        }
        // The weight depends on the order of the tasks. They were drawn in one that changes with their units.
        List<Samples> sorted = scored.stream()
                .sorted(Comparator.comparing(Samples::values, Arrays::compare)
                        .thenComparing(Samples::coordinates, Arrays::compare))
                .toList();
        double[] solved =
                Digest.cached(cache, Digest.of("base-additive").add(key).key(), () -> solve(basis, sorted));
        int length = (solved.length - 1) / scored.size();
        List<double[]> each = new ArrayList<>();
        for (int from = 1; from < solved.length; from += length) {
            each.add(Arrays.copyOfRange(solved, from, from + length));
        }
        return coverage * solved[0] < LEAST_SHARE ? NONE : new AdditiveMeans(coverage * solved[0], each);
    }

    /**
     * Returns the model's weight, and then the coefficients, task after task. With α = K⁻¹y, each is the prior covariance
     * with the rows, times α.
     */
    private static double[] solve(InducingBasis basis, List<Samples> scored) {
        Engine engine = basis.engine();
        Hyperparameters hyper = basis.hyper();
        TrainingSet data = new TrainingSet(new int[scored.size()], scored);
        Inputs x = hyper.inputWarp().apply(data.coordinates());
        MainEffects effects = new MainEffects(hyper.encoding());
        double[] features = effects.at(
                scored.stream().flatMap(task -> task.points().stream()).toList());
        try (Scope scope = new Scope()) {
            Matrix phi = scope.own(engine.upload(effects.size(), x.size(), features));
            Forecasts additive = forecasts(basis, data, x, phi);
            double weight = additive.weightBeside(forecasts(basis, data, x, null));
            double[] alpha = additive.alpha();
            double[] ofKernel = new double[x.size() * scored.size()];
            double[] ofEffects = new double[ofKernel.length];
            double deviation = hyper.taskVariance(0) / hyper.shared().variance();
            int[] blocks = data.blockOfRow();
            for (int i = 0; i < ofKernel.length; i++) {
                boolean own = blocks[i % x.size()] == i / x.size();
                ofKernel[i] = alpha[i % x.size()] * (INTERACTIONS + (own ? deviation : 0));
                ofEffects[i] = alpha[i % x.size()] * (SHARED + (own ? OWN : 0));
            }
            Matrix byAnchors = scope.own(engine.multiply(
                    scope.own(basis.covariance(x)),
                    Op.PLAIN,
                    scope.own(engine.upload(x.size(), scored.size(), ofKernel)),
                    Op.PLAIN));
            basis.factor().solve(byAnchors);
            basis.factor().solveTransposed(byAnchors);
            Matrix byEffects = scope.own(engine.multiply(
                    phi, Op.PLAIN, scope.own(engine.upload(x.size(), scored.size(), ofEffects)), Op.PLAIN));
            Matrix both = scope.own(engine.zeros(basis.size() + effects.size(), scored.size()));
            both.setBlock(0, 0, byAnchors);
            both.setBlock(basis.size(), 0, byEffects);
            return Vectors.concat(new double[] {weight}, both.download());
        }
    }

    /** Runs through the rows with the main effects Φ, or without any by the fitted kernel alone. */
    private static Forecasts forecasts(InducingBasis basis, TrainingSet data, Inputs x, @Nullable Matrix phi) {
        Engine engine = basis.engine();
        Covariance fitted = basis.hyper().covariance(data.tasks());
        Covariance k = new Covariance(
                fitted.kernel(),
                (phi == null ? 1 : INTERACTIONS) * fitted.variance(),
                fitted.lengthscales(),
                fitted.taskVariances(),
                fitted.taskLengthscales(),
                fitted.taskOffsets());
        Inputs rows = new Inputs(x.dimension(), x.coordinates(), data.blockOfRow());
        double[] scores =
                Vectors.flatten(data.blocks().stream().map(Samples::values).toList());
        try (Matrix covariance = engine.assemble(k, rows, rows)) {
            covariance.addToDiagonal(
                    Vectors.flatten(data.blocks().stream().map(basis::noises).toList()));
            if (phi != null) {
                addEffects(covariance, phi, data.blocks());
            }
            return Forecasts.of(engine, covariance, scores);
        }
    }

    private static void addEffects(Matrix covariance, Matrix phi, List<Samples> tasks) {
        covariance.addGram(SHARED, phi, Op.TRANSPOSED);
        int from = 0;
        for (Samples task : tasks) {
            try (Matrix block = covariance.block(from, from, task.size(), task.size());
                    Matrix own = phi.block(0, from, phi.rows(), task.size())) {
                block.addGram(OWN, own, Op.TRANSPOSED);
                covariance.setBlock(from, from, block);
            }
            from += task.size();
        }
    }
}
