package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.internal.KernelSums;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A process's mean, as a constant plus weighted kernels and features. It needs no solve, so it is cheap to evaluate at
 * many points, and it holds no engine memory.
 */
public record MeanFunction(Engine engine, double constant, List<Term> terms, List<Linear> linears)
        implements ScoreFunction.Smooth {
    /** Bounds the features of one chunk of points. */
    private static final int CHUNK = 4 * GaussianProcess.CHUNK;

    /** Σᵢ weights[i] · k(support[i], warp(x)). */
    public record Term(InputWarp warp, Covariance covariance, Inputs support, double[] weights) {}

    /** The column of some features at x, times the coefficients. */
    public record Linear(Features features, double[] coefficients) {}

    /** All of a term but its weights. Arrays count as equal only if they are the very same. */
    private record Shape(
            Inputs support, Kernel kernel, double[] lengthscales, double[] taskLengthscales, List<Double> variances) {
        static Shape of(Term term) {
            Covariance k = term.covariance;
            return new Shape(
                    term.support,
                    k.kernel(),
                    k.lengthscales(),
                    k.taskLengthscales(),
                    List.of(k.variance(), k.taskVariances()[0], k.taskOffsets()[0]));
        }
    }

    public static MeanFunction constant(Engine engine, double value) {
        return new MeanFunction(engine, value, List.of(), List.of());
    }

    /** Returns any function in this form. */
    public static MeanFunction of(Engine engine, ScoreFunction.Smooth function) {
        return new FeatureProcess(engine, Features.of(List.of(function))).mean();
    }

    /** Returns this plus a multiple of another. Terms of the very same kernel and support or features become one. */
    public MeanFunction plus(double factor, MeanFunction other) {
        if (factor == 0) {
            return this;
        }
        Map<Shape, Term> allTerms = new LinkedHashMap<>();
        terms.forEach(term -> add(allTerms, 1, term));
        other.terms.forEach(term -> add(allTerms, factor, term));
        List<Linear> allLinears = new ArrayList<>(linears);
        for (Linear linear : other.linears) {
            double[] sum = Vectors.times(factor, linear.coefficients);
            allLinears.stream()
                    .filter(same -> same.features.equals(linear.features))
                    .forEach(same -> Vectors.addTo(sum, 1, same.coefficients));
            allLinears.removeIf(same -> same.features.equals(linear.features));
            allLinears.add(new Linear(linear.features, sum));
        }
        return new MeanFunction(
                other.engine.isAccelerator() ? other.engine : engine,
                constant + factor * other.constant,
                List.copyOf(allTerms.values()),
                allLinears);
    }

    @Override
    public double[] scores(List<double[]> points) {
        return Vectors.inChunks(points, CHUNK, some -> {
            double[] means = Vectors.filled(some.size(), constant);
            for (Linear linear : linears) {
                Vectors.addTo(means, 1, linear.features.scores(some, linear.coefficients));
            }
            addKernels(Vectors.flatten(some), means, new double[0]);
            return means;
        });
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        double[] coordinates = Vectors.flatten(points);
        double[] means = Vectors.filled(points.size(), constant);
        double[] gradients = new double[coordinates.length];
        for (Linear linear : linears) {
            Slopes own = linear.features.slopes(points, linear.coefficients);
            Vectors.addTo(means, 1, own.scores());
            Vectors.addTo(gradients, 1, own.gradients());
        }
        addKernels(coordinates, means, gradients);
        return new Slopes(means, gradients);
    }

    /** Adds the terms, and their gradients unless that array is empty: one call for all that share a warp. */
    private void addKernels(double[] coordinates, double[] means, double[] gradients) {
        List<Term> left = new ArrayList<>(terms);
        while (!left.isEmpty()) {
            InputWarp warp = left.get(0).warp;
            List<KernelSums.Term> alike = new ArrayList<>();
            left.removeIf(term -> Arrays.equals(term.warp.stretches(), warp.stretches())
                    && alike.add(new KernelSums.Term(term.covariance, term.support, term.weights)));
            double rows =
                    alike.stream().mapToDouble(term -> term.weights().length).sum();
            Inputs x = warp.apply(coordinates);
            KernelSums sums = KernelSums.at(
                    Placing.choose(engine, Work.sums(rows * means.length)), alike, x, gradients.length > 0);
            Vectors.addTo(means, 1, sums.values());
            Vectors.addTo(gradients, 1, warp.pullBack(x, sums.gradients()));
        }
    }

    private static void add(Map<Shape, Term> sum, double factor, Term term) {
        double[] weights = Vectors.times(factor, term.weights);
        Term same = sum.put(Shape.of(term), new Term(term.warp, term.covariance, term.support, weights));
        if (same != null) {
            Vectors.addTo(weights, 1, same.weights);
        }
    }
}
