package dev.preheat.internal.levi;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.TrainingSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A posterior with no input warp, copied out of its engine. As an objective it is the mean, in model units. The variance
 * needs a Cholesky factor, so it rests on at most {@link #ROWS} results; beyond that it errs on the high side.
 */
final class HostBelief implements ScoreFunction.Smooth {
    /** The factor then takes 32 MB, and a variance a few milliseconds. */
    private static final int ROWS = 2000;

    private final double constant;
    private final List<MeanFunction.Term> terms;
    private final Covariance joint;
    private final Inputs rows;

    /** The Cholesky factor of {@link #rows}, column after column. */
    private final double[] lower;

    HostBelief(Posterior posterior, Samples results, List<Samples> past) {
        constant = posterior.mean().constant();
        terms = posterior.mean().terms();
        Hyperparameters hyper = posterior.hyperparameters();
        TrainingSet kept = TrainingSet.balanced(results, past, ROWS);
        joint = hyper.covariance(kept.tasks());
        rows = new Inputs(results.dimension(), kept.coordinates(), kept.blockOfRow());
        double[] noises =
                Vectors.flatten(kept.blocks().stream().map(hyper::noises).toList());
        try (Factor factor = posterior.engine().factor(joint, rows, noises);
                Matrix dense = factor.lower()) {
            lower = dense.download();
        }
    }

    @Override
    public double[] scores(List<double[]> points) {
        return points.stream().mapToDouble(point -> mean(point, new double[0])).toArray();
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        double[][] gradients = new double[points.size()][rows.dimension()];
        double[] means = IntStream.range(0, points.size())
                .mapToDouble(i -> mean(points.get(i), gradients[i]))
                .toArray();
        return new Slopes(means, Vectors.flatten(Arrays.asList(gradients)));
    }

    /** Returns the variance at a point, in model units. */
    double variance(double[] point) {
        int n = rows.size();
        double[] solved = covariances(joint, rows, point);
        for (int column = 0; column < n; column++) {
            double entry = solved[column] / lower[column * n + column];
            solved[column] = entry;
            for (int row = column + 1; row < n; row++) {
                solved[row] -= lower[column * n + row] * entry;
            }
        }
        return Math.max(0, joint.varianceOf(0) - Vectors.dot(solved, solved));
    }

    /** Returns the mean, and adds its gradient to {@code gradient} unless that is empty. */
    private double mean(double[] point, double[] gradient) {
        double sum = constant;
        for (MeanFunction.Term term : terms) {
            Covariance k = term.covariance();
            sum += Vectors.dot(term.weights(), covariances(k, term.support(), point));
            if (gradient.length > 0) {
                addGradient(term, k.variance(), k.lengthscales(), point, gradient);
                addGradient(term, k.taskVariances()[0], k.taskLengthscales(), point, gradient);
            }
        }
        return sum;
    }

    /** Returns the covariance of a point of task 0 with each of the others. */
    private static double[] covariances(Covariance k, Inputs others, double[] point) {
        Kernel kernel = k.kernel();
        double[] result = squaredDistances(others, point, k.lengthscales());
        for (int i = 0; i < result.length; i++) {
            result[i] = k.variance() * kernel.correlation(result[i]);
        }
        if (k.taskVariances()[0] + k.taskOffsets()[0] > 0) {
            double[] r2 = squaredDistances(others, point, k.taskLengthscales());
            for (int i = 0; i < result.length; i++) {
                if (others.tasks()[i] == 0) {
                    result[i] += k.taskVariances()[0] * kernel.correlation(r2[i]) + k.taskOffsets()[0];
                }
            }
        }
        return result;
    }

    private static void addGradient(
            MeanFunction.Term term, double variance, double[] lengthscales, double[] point, double[] gradient) {
        if (variance == 0) {
            return;
        }
        double[] support = term.support().coordinates();
        double[] pulls = squaredDistances(term.support(), point, lengthscales);
        for (int i = 0; i < pulls.length; i++) {
            pulls[i] = term.weights()[i] * term.covariance().kernel().derivative(pulls[i]);
        }
        for (int f = 0; f < point.length; f++) {
            double sum = 0;
            for (int i = 0; i < pulls.length; i++) {
                sum += pulls[i] * (point[f] - support[i * point.length + f]);
            }
            gradient[f] += 2 * variance * sum / (lengthscales[f] * lengthscales[f]);
        }
    }

    private static double[] squaredDistances(Inputs others, double[] point, double[] lengthscales) {
        double[] coordinates = others.coordinates();
        double[] r2 = new double[others.size()];
        for (int f = 0; f < point.length; f++) {
            double inverse = 1 / lengthscales[f];
            for (int i = 0; i < r2.length; i++) {
                double step = (point[f] - coordinates[i * point.length + f]) * inverse;
                r2[i] += step * step;
            }
        }
        return r2;
    }
}
