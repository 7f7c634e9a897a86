package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The process m(x) + φ(x)ᵀw for standard normal weights w: any mean, and the low-rank covariance φ(x)ᵀφ(x′). Its columns
 * are φ. The components of a mixture ask about the same points in turn, so they should share one of these, which
 * remembers its last answer. It holds no engine memory.
 */
public final class FeatureProcess implements GaussianProcess {
    private final Engine engine;
    private final Features features;
    private final int height;
    private double[] lastNodes = new double[0];
    private double[] lastColumns = new double[0];

    public FeatureProcess(Engine engine, Features features) {
        this.engine = engine;
        this.features = features;
        height = 1 + features.rank();
    }

    @Override
    public Engine engine() {
        return engine;
    }

    @Override
    public Moments at(Functionals functionals) {
        int size = functionals.size();
        double[] nodes = Vectors.concat(Vectors.flatten(functionals.nodes()), size);
        if (!Arrays.equals(nodes, lastNodes)) {
            lastColumns = functionals.average(points -> Vectors.inChunks(points, CHUNK, features::at));
            lastNodes = nodes;
        }
        double[] means = new double[size];
        double[] variances = new double[size];
        // A process with no features keeps a row of zeros, since a matrix cannot be empty.
        int rows = Math.max(1, height - 1);
        double[] phi = new double[rows * size];
        for (int j = 0; j < size; j++) {
            means[j] = lastColumns[j * height];
            System.arraycopy(lastColumns, j * height + 1, phi, j * rows, height - 1);
            for (int i = j * rows; i < (j + 1) * rows; i++) {
                variances[j] += phi[i] * phi[i];
            }
        }
        return new Moments(functionals, means, variances, new double[size], engine.upload(rows, size, phi), List.of());
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        return engine.multiply(rows.kept(), Op.TRANSPOSED, columns.kept(), Op.PLAIN);
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        try (Matrix adjoint = by.byColumns(points, 1)) {
            double[] byFeatures = adjoint.download();
            double[] weights = new double[height * points.size()];
            Arrays.setAll(weights, i -> i % height == 0 ? by.mean()[i / height] : byFeatures[i - i / height - 1]);
            return features.gradient(points.functionals().nodes(), weights);
        }
    }

    @Override
    public MeanFunction mean() {
        return linear(1, new double[0]);
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        return linear(0, Columns.times(engine, points.kept(), Op.PLAIN, weights));
    }

    @Override
    public double cost() {
        return height;
    }

    @Override
    public @Nullable Covariance kernel() {
        return null;
    }

    private MeanFunction linear(double ofMean, double[] ofFeatures) {
        double[] coefficients = Arrays.copyOf(Vectors.concat(new double[] {ofMean}, ofFeatures), height);
        return new MeanFunction(engine, 0, List.of(), List.of(new MeanFunction.Linear(features, coefficients)));
    }
}
