package dev.preheat.internal.gp;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A process's mean, as a constant plus weighted kernels and features. It needs no solve, so it is cheap to evaluate at
 * many points, and it holds no engine memory.
 */
public record MeanFunction(Engine engine, double constant, List<Term> terms, List<Linear> linears)
        implements ScoreFunction.Smooth {
    /** Bounds the covariance matrix of one chunk of points to 16 MB. */
    private static final int CHUNK_ENTRIES = 2_000_000;

    /** Σᵢ weights[i] · k(support[i], warp(x)). */
    public record Term(InputWarp warp, Covariance covariance, Inputs support, double[] weights) {}

    /** The column of some features at x, times the coefficients. */
    public record Linear(Features features, double[] coefficients) {}

    public static MeanFunction constant(Engine engine, double value) {
        return new MeanFunction(engine, value, List.of(), List.of());
    }

    /** Returns any function in this form. */
    public static MeanFunction of(Engine engine, ScoreFunction.Smooth function) {
        return new FeatureProcess(engine, Features.of(List.of(function))).mean();
    }

    /** Returns this plus a multiple of another. Terms on the very same support or features become one. */
    public MeanFunction plus(double factor, MeanFunction other) {
        if (factor == 0) {
            return this;
        }
        List<Term> allTerms = new ArrayList<>(terms);
        for (Term term : other.terms) {
            double[] weights = Vectors.times(factor, term.weights);
            allTerms.stream()
                    .filter(same -> same.support.equals(term.support))
                    .forEach(same -> Vectors.addTo(weights, 1, same.weights));
            allTerms.removeIf(same -> same.support.equals(term.support));
            allTerms.add(new Term(term.warp, term.covariance, term.support, weights));
        }
        List<Linear> allLinears = new ArrayList<>(linears);
        for (Linear linear : other.linears) {
            double[] sum = Vectors.times(factor, linear.coefficients);
            allLinears.stream()
                    .filter(same -> same.features.equals(linear.features))
                    .forEach(same -> Vectors.addTo(sum, 1, same.coefficients));
            allLinears.removeIf(same -> same.features.equals(linear.features));
            allLinears.add(new Linear(linear.features, sum));
        }
        return new MeanFunction(engine, constant + factor * other.constant, allTerms, allLinears);
    }

    @Override
    public double[] scores(List<double[]> points) {
        int widest = terms.stream().mapToInt(term -> term.weights.length).max().orElse(1);
        int chunk = Math.max(16, Math.min(CHUNK_ENTRIES / widest, 4 * GaussianProcess.CHUNK));
        return Vectors.inChunks(points, chunk, some -> {
            double[] means = ofFeatures(some);
            double[] coordinates = Vectors.flatten(some);
            for (Term term : terms) {
                try (Matrix cross = engine.assemble(term.covariance, term.support, term.warp.apply(coordinates))) {
                    Vectors.addTo(means, 1, Columns.times(engine, cross, Op.TRANSPOSED, term.weights));
                }
            }
            return means;
        });
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        double[] coordinates = Vectors.flatten(points);
        double[] means = ofFeatures(points);
        double[] gradients = new double[coordinates.length];
        for (Linear linear : linears) {
            double[] weights = Vectors.flatten(Collections.nCopies(points.size(), linear.coefficients));
            Vectors.addTo(gradients, 1, linear.features.gradient(points, weights));
        }
        for (Term term : terms) {
            Inputs x = term.warp.apply(coordinates);
            try (Matrix column = engine.upload(term.weights.length, 1, term.weights);
                    Matrix weights = column.select(new int[x.size()])) {
                Contraction sums = engine.contract(term.covariance, term.support, x, weights);
                Vectors.addTo(means, 1, sums.shared());
                Vectors.addTo(means, 1, sums.task());
                Vectors.addTo(means, term.covariance.taskOffsets()[0], sums.offset());
                Vectors.addTo(sums.sharedGradient(), 1, sums.taskGradient());
                Vectors.addTo(gradients, 1, term.warp.pullBack(x, sums.sharedGradient()));
            }
        }
        return new Slopes(means, gradients);
    }

    /** Returns the mean without its kernels. */
    private double[] ofFeatures(List<double[]> points) {
        double[] means = Vectors.filled(points.size(), constant);
        for (Linear linear : linears) {
            double[] columns = linear.features.at(points);
            for (int j = 0, at = 0; j < means.length; j++) {
                for (double coefficient : linear.coefficients) {
                    means[j] += coefficient * columns[at++];
                }
            }
        }
        return means;
    }
}
