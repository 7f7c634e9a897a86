package dev.preheat.engine;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;
import static dev.preheat.engine.Reference.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.internal.KernelSums;
import dev.preheat.engine.internal.MarginalLikelihood;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.engine.internal.ModelSum;
import dev.preheat.engine.internal.PosteriorSlopes;
import dev.preheat.engine.internal.PosteriorSlopes.Layer;
import dev.preheat.engine.internal.PosteriorSlopes.Solved;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The larger operations, against the reference and against central differences. */
public interface FusedContract {
    /** A central difference is good to about this squared, and to rounding over this. */
    double STEP = 1e-5;

    Engine engine();

    @ParameterizedTest
    @ValueSource(ints = {1, 33, 70})
    default void likelihoodHasTheValueAndTheSlopeOfTheDensity(int n) {
        Sample s = Sample.of(Kernel.MATERN52, n);
        double[] r = Reference.random(n, 1);
        MarginalLikelihood at = MarginalLikelihood.of(engine(), s.k(), s.x(), s.noise(), r, null);
        assertClose(Reference.multiply(s.matrix(), n, at.weights()), r, 1e-10);
        double misfit = Reference.multiply(r, 1, at.weights())[0];
        double logDeterminant = Reference.logDeterminant(Reference.cholesky(s.matrix(), n), n);
        assertThat(at.value()).isCloseTo(-(misfit + logDeterminant) / 2, within(1e-9));

        // Adding θ times the shared term to K has the slope of the shared sums, and θI that of the diagonal.
        double[] shared = Reference.covariance(
                new Covariance(
                        s.k().kernel(),
                        s.k().variance(),
                        s.k().lengthscales(),
                        new double[3],
                        s.k().lengthscales(),
                        new double[3]),
                s.x(),
                s.x());
        double[] identity = new double[n * n];
        IntStream.range(0, n).forEach(i -> identity[i * (n + 1)] = 1);
        assertThat(-Arrays.stream(at.contraction().shared()).sum() / 2).isCloseTo(slope(s, r, shared), within(1e-4));
        assertThat(-Arrays.stream(at.diagonal()).sum() / 2).isCloseTo(slope(s, r, identity), within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 33})
    default void termsOfUnlikeSizesAndKernelsAddUp(int q) {
        List<KernelSums.Term> terms = new ArrayList<>();
        for (int size : new int[] {1, 260, 65}) {
            terms.add(new KernelSums.Term(kernel(terms.size()), points(size, size), Reference.random(size, size)));
        }
        // Kernels on one support: two that share their lengthscales, and one that does not.
        KernelSums.Term first = terms.get(1);
        Covariance rbf = Covariance.of(Kernel.RBF, 0.7, first.k().lengthscales());
        Covariance other =
                Covariance.of(Kernel.MATERN32, 0.4, filled(first.points().dimension(), 0.37));
        terms.add(new KernelSums.Term(rbf, first.points(), Reference.random(260, 4)));
        terms.add(new KernelSums.Term(other, first.points(), Reference.random(260, 5)));
        Function<Inputs, double[]> expected = x -> terms.stream()
                .map(term -> Reference.multiply(term.weights(), 1, Reference.covariance(term.k(), term.points(), x)))
                .reduce((sum, more) -> Reference.add(sum, 1, more))
                .orElseThrow();
        Inputs x = points(q, 7);
        KernelSums sums = KernelSums.at(engine(), terms, x, true);
        assertClose(sums.values(), expected.apply(x), 1e-11);
        assertClose(KernelSums.at(engine(), terms, x, false).values(), expected.apply(x), 1e-11);
        assertClose(sums.gradients(), differences(x, expected), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, true"})
    default void posteriorSlopesAreThoseOfAllLayersTogether(boolean withGain, boolean withAnchors) {
        List<AutoCloseable> open = new ArrayList<>();
        List<Layer> layers = new ArrayList<>();
        for (int size : new int[] {67, 5, 1}) {
            Inputs observed = points(size, size);
            Covariance k = kernel(Math.min(1, layers.size()));
            Factor factor = engine().factor(k, observed, filled(size, 0.5));
            Matrix gain = withGain && size == 67
                    ? engine().upload(
                                    size,
                                    size,
                                    Reference.add(new double[size * size], 0.1, Reference.random(size * size, 2)))
                    : null;
            Matrix z = engine().upload(size, 1, Reference.random(size, 3));
            Solved solved = new Solved(k, observed, columns(layers, observed));
            layers.add(new Layer(solved, factor, gain, z));
            open.addAll(solved.columns());
            open.addAll(gain == null ? List.of(factor, z) : List.of(factor, z, gain));
        }
        Solved anchors = new Solved(kernel(1), points(3, 8), columns(layers, points(3, 8)));
        open.addAll(anchors.columns());
        Inputs x = points(2, 9);
        double[] byCovariance = withAnchors ? Reference.random(6, 4) : new double[0];
        PosteriorSlopes slopes = new PosteriorSlopes(engine(), layers, withAnchors ? anchors : null);
        try (PosteriorSlopes.Pass pass = slopes.at(x)) {
            // The pass must hold on to what it needs.
            slopes.close();
            double[][] seen = {pass.moments().products(), pass.moments().squares(), pass.covariances()};
            double[] gradient = pass.gradient(new double[] {1, -2}, new double[] {3, 0.5}, byCovariance);
            double[][] expected = moments(layers, anchors, x);
            for (int kind = 0; kind < (withAnchors ? 3 : 2); kind++) {
                assertClose(seen[kind], expected[kind], 1e-10);
            }
            Function<Inputs, double[]> scores = at -> {
                double[][] m = moments(layers, anchors, at);
                double[] sums = {m[0][0] - 3 * m[1][0], -2 * m[0][1] - 0.5 * m[1][1]};
                for (int e = 0; e < byCovariance.length; e++) {
                    sums[e / 3] += byCovariance[e] * m[2][e];
                }
                return sums;
            };
            assertClose(gradient, differences(x, scores), 1e-6);
        }
        open.forEach(FusedContract::close);
    }

    @Test
    default void aBatchBelievesWhatEachOfItsModelsWouldAlone() {
        Inputs x = points(4, 9);
        int[] sizes = {20, 1, 35};
        try (ModelBatch batch = batch(sizes)) {
            List<ModelBatch.Joint> beliefs = batch.beliefs(new int[] {2, 0, 1}, x);
            for (int t = 0; t < 3; t++) {
                ModelBatch.Joint alone = alone(t, sizes[t], x, x);
                assertClose(beliefs.get((t + 1) % 3).means(), alone.means(), 1e-10);
                assertClose(beliefs.get((t + 1) % 3).covariance(), alone.covariance(), 1e-10);
            }
        }
    }

    @Test
    default void aSumOfModelsHasTheirWeightedMomentsAndSlopes() {
        Inputs x = points(2, 9);
        Inputs anchors = points(3, 8);
        Function<Inputs, ModelBatch.Joint> expected = at -> {
            ModelBatch.Joint first = alone(0, 20, anchors, at);
            ModelBatch.Joint second = alone(2, 35, anchors, at);
            return new ModelBatch.Joint(
                    Reference.add(first.means(), 3, second.means()),
                    Reference.add(first.covariance(), 9, second.covariance()));
        };
        try (ModelBatch batch = batch(20, 1, 35)) {
            ModelSum sum = batch.sum(new int[] {0, 2}, new double[] {1, 3});
            try (Matrix w = sum.columns(x);
                    Matrix fixed = sum.columns(anchors);
                    Matrix z = sum.whitened();
                    Matrix covariance = sum.priorCovariance(anchors, x);
                    Matrix ones = engine().upload(3, 2, filled(6, 1));
                    Matrix by = engine().zeros(w.rows(), 2)) {
                covariance.addProduct(-1, fixed, TRANSPOSED, w, PLAIN);
                assertClose(covariance.download(), expected.apply(x).covariance(), 1e-10);
                double[] means = expected.apply(x).means();
                assertClose(Reference.take(engine().multiply(w, TRANSPOSED, z, PLAIN)), means, 1e-10);
                assertClose(KernelSums.at(engine(), sum.mean(), x, false).values(), means, 1e-10);
                assertClose(
                        KernelSums.at(engine(), sum.productWith(z), x, false).values(), means, 1e-10);

                by.addProduct(-1, fixed, PLAIN, ones, PLAIN);
                assertClose(
                        sum.gradient(x, by, List.of(anchors), List.of(ones)),
                        differences(
                                x,
                                at -> Reference.multiply(
                                        filled(3, 1), 1, expected.apply(at).covariance())),
                        1e-6);
            }
        }
    }

    private ModelBatch batch(int... sizes) {
        ModelBatch batch = new ModelBatch(engine(), sizes.length, 36);
        // A model takes the place of a larger one.
        batch.set(0, kernel(1), points(36, 1), filled(36, 0.1), Reference.random(36, 1));
        for (int t = 0; t < sizes.length; t++) {
            batch.set(t, kernel(t), points(sizes[t], t), filled(sizes[t], 0.1), Reference.random(sizes[t], t));
        }
        return batch;
    }

    /** Returns a batch's model's means at b, and its covariance between a and b. */
    private ModelBatch.Joint alone(int t, int size, Inputs a, Inputs b) {
        Inputs own = points(size, t);
        try (Factor factor = engine().factor(kernel(t), own, filled(size, 0.1));
                Matrix solved = engine().assemble(kernel(t), own, b)) {
            factor.solve(solved);
            factor.solveTransposed(solved);
            double[] weights = solved.download();
            double[] explained = Reference.multiply(Reference.covariance(kernel(t), a, own), a.size(), weights);
            return new ModelBatch.Joint(
                    Reference.multiply(Reference.random(size, t), 1, weights),
                    Reference.add(Reference.covariance(kernel(t), a, b), -1, explained));
        }
    }

    /** Returns the columns of some points in each layer, by the plain operations. */
    private List<Matrix> columns(List<Layer> layers, Inputs x) {
        List<Matrix> columns = new ArrayList<>();
        for (Layer layer : layers) {
            Matrix w = engine().assemble(layer.observed().k(), layer.observed().points(), x);
            for (int s = 0; s < columns.size(); s++) {
                w.addProduct(-1, layer.observed().columns().get(s), TRANSPOSED, columns.get(s), PLAIN);
            }
            layer.factor().solve(w);
            Matrix gain = layer.gain();
            if (gain != null) {
                try (Matrix product = engine().multiply(gain, PLAIN, w, PLAIN)) {
                    w.setBlock(0, 0, product);
                }
            }
            columns.add(w);
        }
        return columns;
    }

    /** Returns wᵀz, wᵀw, and the covariances with the anchors. */
    private double[][] moments(List<Layer> layers, Solved anchors, Inputs x) {
        double[][] sums = {
            new double[x.size()], new double[x.size()], Reference.covariance(anchors.k(), anchors.points(), x)
        };
        List<Matrix> columns = columns(layers, x);
        for (int s = 0; s < layers.size(); s++) {
            try (Matrix w = columns.get(s)) {
                Matrix z = layers.get(s).whitened();
                sums[0] = Reference.add(sums[0], 1, Reference.take(engine().multiply(w, TRANSPOSED, z, PLAIN)));
                sums[1] = Reference.add(sums[1], 1, w.columnDots(w));
                Matrix fixed = anchors.columns().get(s);
                sums[2] = Reference.add(sums[2], -1, Reference.take(engine().multiply(fixed, TRANSPOSED, w, PLAIN)));
            }
        }
        return sums;
    }

    private double slope(Sample s, double[] residuals, double[] direction) {
        int n = residuals.length;
        double slope = 0;
        for (int sign : new int[] {1, -1}) {
            try (Matrix fixed = engine().upload(n, n, Reference.add(new double[n * n], sign * STEP, direction))) {
                slope += sign
                        * MarginalLikelihood.of(engine(), s.k(), s.x(), s.noise(), residuals, fixed)
                                .value();
            }
        }
        return slope / (2 * STEP);
    }

    /** Differentiates a function with one value for each point, which depends on that point alone. */
    private static double[] differences(Inputs x, Function<Inputs, double[]> function) {
        double[] gradient = new double[x.coordinates().length];
        for (int c = 0; c < Sample.DIMENSION; c++) {
            for (int sign : new int[] {1, -1}) {
                double[] moved = x.coordinates().clone();
                for (int j = 0; j < x.size(); j++) {
                    moved[j * Sample.DIMENSION + c] += sign * STEP;
                }
                double[] values = function.apply(Inputs.of(Sample.DIMENSION, moved));
                for (int j = 0; j < x.size(); j++) {
                    gradient[j * Sample.DIMENSION + c] += sign * values[j] / (2 * STEP);
                }
            }
        }
        return gradient;
    }

    private static Covariance kernel(int number) {
        return new Covariance(
                List.of(Kernel.MATERN52, Kernel.RBF, Kernel.MATERN32).get(number),
                1 + 0.2 * number,
                new double[] {0.4 + 0.1 * number, 0.7, 1.1},
                new double[] {0.3 * number},
                new double[] {0.9, 0.5, 0.6},
                new double[] {0.1 * number});
    }

    private static Inputs points(int size, long seed) {
        return Inputs.of(Sample.DIMENSION, Sample.points(size, 100 + seed).coordinates());
    }

    private static double[] filled(int count, double value) {
        double[] values = new double[count];
        Arrays.fill(values, value);
        return values;
    }

    private static void close(AutoCloseable resource) {
        try {
            resource.close();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
