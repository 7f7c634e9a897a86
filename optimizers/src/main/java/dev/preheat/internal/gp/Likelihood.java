package dev.preheat.internal.gp;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.MarginalLikelihood;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The log marginal likelihood −½ rᵀK⁻¹r − ½ log det K of a training set, up to a constant, where r is the targets minus
 * the mean. Its derivative by any θ is −½ Σᵢⱼ Mᵢⱼ ∂Kᵢⱼ/∂θ with M = K⁻¹ − ααᵀ and α = K⁻¹r, which is one contraction.
 * A small one is computed on the CPU, wherever the model is.
 */
final class Likelihood {
    /** What the past already says of the shared function at the training points; it replaces that function's prior.
     * The covariance belongs to the engine that {@link #place} chooses. */
    record Given(double[] means, Matrix covariance) {}

    private final Engine engine;
    private final TrainingSet data;
    private final @Nullable Given given;
    private final double[] coordinates;
    private final double[] variances;
    private final int[] blockOfRow;

    Likelihood(Engine engine, TrainingSet data, @Nullable Given given) {
        this.engine = place(engine, data);
        this.data = data;
        this.given = given;
        coordinates = data.coordinates();
        variances = data.variances();
        blockOfRow = data.blockOfRow();
    }

    static Engine place(Engine engine, TrainingSet data) {
        return Placing.choose(engine, Work.likelihood(data.size()));
    }

    /** Returns the log likelihood in model units, and adds its gradient by θ to {@code gradient}. */
    double evaluate(Hyperparameters hyper, double[] gradient) {
        int n = blockOfRow.length;
        Inputs x = inputs(hyper);
        Covariance k = covariance(hyper);
        double[] noises = noises(hyper);
        MarginalLikelihood at = MarginalLikelihood.of(engine, k, x, noises, residuals(hyper), fixed());
        gradient[HyperLayout.MEAN] += given == null ? Vectors.sum(at.weights()) : 0;
        addCovarianceTerms(hyper, k, x, at.contraction(), gradient);
        for (int j = 0; j < n; j++) {
            gradient[HyperLayout.NOISE] -= Double.isNaN(variances[j]) ? noises[j] * at.diagonal()[j] / 2 : 0;
        }
        return at.value();
    }

    /**
     * Returns the sum over results of the log density of each given all the others, up to a constant: with precision
     * pᵢ = (K⁻¹)ᵢᵢ, that is Σᵢ ½ log pᵢ − ½ αᵢ²/pᵢ.
     */
    double leaveOneOut(Hyperparameters hyper) {
        try (Factor factor =
                        MarginalLikelihood.factor(engine, covariance(hyper), inputs(hyper), noises(hyper), fixed());
                Matrix alpha = engine.upload(blockOfRow.length, 1, residuals(hyper));
                Matrix inverse = factor.inverse()) {
            factor.solve(alpha);
            factor.solveTransposed(alpha);
            double[] weights = alpha.download();
            double[] precisions = inverse.diagonal();
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += (StrictMath.log(precisions[i]) - weights[i] * weights[i] / precisions[i]) / 2;
            }
            return sum;
        }
    }

    private Inputs inputs(Hyperparameters hyper) {
        Inputs warped = hyper.inputWarp().apply(coordinates);
        return new Inputs(warped.dimension(), warped.coordinates(), blockOfRow);
    }

    private double[] noises(Hyperparameters hyper) {
        return Vectors.flatten(data.blocks().stream().map(hyper::noises).toList());
    }

    private double[] residuals(Hyperparameters hyper) {
        int n = blockOfRow.length;
        double[] targets =
                Vectors.flatten(data.blocks().stream().map(hyper::targets).toList());
        return Vectors.difference(targets, given == null ? Vectors.filled(n, hyper.mean()) : given.means);
    }

    private Covariance covariance(Hyperparameters hyper) {
        Covariance k = hyper.covariance(data.tasks());
        return given == null
                ? k
                : new Covariance(
                        k.kernel(), 0, k.lengthscales(), k.taskVariances(), k.taskLengthscales(), k.taskOffsets());
    }

    private @Nullable Matrix fixed() {
        return given == null ? null : given.covariance;
    }

    private void addCovarianceTerms(Hyperparameters hyper, Covariance k, Inputs x, Contraction c, double[] gradient) {
        HyperLayout slots = hyper.slots();
        int dimension = x.dimension();
        for (int j = 0; j < x.size(); j++) {
            gradient[HyperLayout.VARIANCE] -= c.shared()[j] / 2;
            gradient[slots.taskVariance(blockOfRow[j])] -= c.task()[j] / 2;
            gradient[HyperLayout.OFFSET] -= k.taskOffsets()[blockOfRow[j]] * c.offset()[j] / 2;
            for (int f = 0; f < dimension; f++) {
                int at = j * dimension + f;
                int p = hyper.encoding().owner(f);
                double w = x.coordinates()[at];
                gradient[slots.lengthscale(p)] += w * c.sharedGradient()[at];
                gradient[slots.taskLengthscale(p)] += w * c.taskGradient()[at];
                gradient[slots.shift(p)] -= InputWarp.byShift(w) * (c.sharedGradient()[at] + c.taskGradient()[at]);
            }
        }
    }
}
