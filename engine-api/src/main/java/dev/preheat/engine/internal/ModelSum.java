package dev.preheat.engine.internal;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.ModelBatch.Joint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A weighted sum of a {@link ModelBatch}'s models, in its notation. A point's column is their wₜ, each times its factor, one above another. */
public final class ModelSum {
    private final ModelBatch batch;
    private final Engine engine;
    private final Backend backend;
    private final int[] which;
    private final int[] firstRows;
    private final int height;

    /** Each kernel times its factor, which scales a column; and times the square, which scales a covariance. */
    private final List<Covariance> linear = new ArrayList<>();

    private final List<Covariance> squared = new ArrayList<>();

    ModelSum(ModelBatch batch, int[] which, double[] factors) {
        this.batch = batch;
        engine = batch.engine();
        backend = Handles.get().backend(engine);
        this.which = which;
        firstRows = new int[which.length];
        int rows = 0;
        for (int i = 0; i < which.length; i++) {
            firstRows[i] = rows;
            rows += batch.height(which[i]);
            linear.add(scaled(batch.model(which[i]).k(), factors[i]));
            squared.add(scaled(batch.model(which[i]).k(), factors[i] * factors[i]));
        }
        height = rows;
    }

    public Engine engine() {
        return engine;
    }

    /** Returns the variance of any point before the models' observations. */
    public double priorVariance() {
        return squared.stream().mapToDouble(k -> k.varianceOf(0)).sum();
    }

    /** Returns Σᵢ of the square of each model's rows: about the operations that one column takes. */
    public double cost() {
        return Arrays.stream(which)
                .mapToDouble(t -> Math.pow(batch.model(t).points().size(), 2))
                .sum();
    }

    /** Returns z, stacked like a column, whose product with a point's column is its mean. */
    public Matrix whitened() {
        double[] z = new double[height];
        for (int i = 0; i < which.length; i++) {
            double[] own = batch.model(which[i]).whitened();
            System.arraycopy(own, 0, z, firstRows[i], own.length);
        }
        return engine.upload(height, 1, z);
    }

    /** Returns the mean. */
    public List<KernelSums.Term> mean() {
        return IntStream.range(0, which.length)
                .mapToObj(i -> new KernelSums.Term(
                        linear.get(i), points(i), batch.model(which[i]).weights()))
                .toList();
    }

    /** Returns the columns of some points. */
    public Matrix columns(Inputs x) {
        Shapes.requireTaskZero(linear.get(0), x);
        Matrix columns = engine.zeros(height, x.size());
        try {
            backend.assemble(terms(columns), x);
            solve(columns, Op.PLAIN);
            return columns;
        } catch (RuntimeException e) {
            columns.close();
            throw e;
        }
    }

    /** Returns the covariance between two sets of points before the models' observations. */
    public Matrix priorCovariance(Inputs a, Inputs b) {
        Shapes.requireTaskZero(linear.get(0), a);
        Shapes.requireTaskZero(linear.get(0), b);
        return Handles.get().matrix(engine, backend.assembleSum(squared, a, b), a.size(), b.size());
    }

    /** Returns x ↦ Σᵢ weights[i] · the prior covariance of point i with x. */
    public List<KernelSums.Term> priorCovarianceWith(Inputs points, double[] weights) {
        return squared.stream()
                .map(k -> new KernelSums.Term(k, points, weights))
                .toList();
    }

    /** Returns x ↦ cᵀ(x's column), for one column c, which is overwritten. */
    public List<KernelSums.Term> productWith(Matrix column) {
        solve(column, Op.TRANSPOSED);
        double[] all = column.download();
        return IntStream.range(0, which.length)
                .mapToObj(i -> new KernelSums.Term(
                        linear.get(i),
                        points(i),
                        Arrays.copyOfRange(
                                all, firstRows[i], firstRows[i] + points(i).size())))
                .toList();
    }

    /**
     * Returns the gradient by each of the points x, point after point, of a score.
     *
     * @param byColumns the score's derivatives by the points' columns; overwritten
     * @param anchors sets of fixed points
     * @param byPriorCovariances for each set, the derivatives by {@code priorCovariance(set, x)}
     */
    public double[] gradient(Inputs x, Matrix byColumns, List<Inputs> anchors, List<Matrix> byPriorCovariances) {
        Shapes.requireTaskZero(linear.get(0), x);
        Shapes.same("columns of the derivatives", byColumns.columns(), x.size());
        solve(byColumns, Op.TRANSPOSED);
        List<Backend.Term> terms = new ArrayList<>(terms(byColumns));
        for (int set = 0; set < anchors.size(); set++) {
            Matrix by = byPriorCovariances.get(set);
            Shapes.same("rows of the derivatives", by.rows(), anchors.get(set).size());
            Shapes.same("columns of the derivatives", by.columns(), x.size());
            for (Covariance k : squared) {
                terms.add(new Backend.Term(k, anchors.get(set), Handles.get().storage(engine, by)));
            }
        }
        return backend.sums(terms, x, true).gradients();
    }

    List<Joint> beliefs(Inputs x) {
        int q = x.size();
        int count = which.length;
        try (Matrix columns = columns(x);
                Matrix z = whitened();
                Backend.Dense covariances = backend.allocate(q, count * q);
                Backend.Dense means = backend.zeros(q, count)) {
            List<Backend.Term> priors = IntStream.range(0, count)
                    .mapToObj(i -> new Backend.Term(squared.get(i), x, covariances.window(0, i * q, q, q)))
                    .toList();
            backend.assemble(priors, x);
            List<Backend.Dense> w = parts(columns);
            backend.addProducts(
                    -1, w, w, priors.stream().map(Backend.Term::matrix).toList());
            backend.addProducts(
                    1,
                    w,
                    parts(z),
                    IntStream.range(0, count)
                            .mapToObj(i -> means.window(0, i, q, 1))
                            .toList());
            Supplier<double[]> centres = means.downloadLater();
            double[] spreads = covariances.download();
            return IntStream.range(0, count)
                    .mapToObj(i -> new Joint(
                            Arrays.copyOfRange(centres.get(), i * q, (i + 1) * q),
                            Arrays.copyOfRange(spreads, i * q * q, (i + 1) * q * q)))
                    .toList();
        }
    }

    private void solve(Matrix stacked, Op op) {
        backend.solveEach(Arrays.stream(which).mapToObj(batch::lower).toList(), op, parts(stacked));
    }

    /** Returns each model's rows of a stacked matrix, with their padding. */
    private List<Backend.Dense> parts(Matrix stacked) {
        Shapes.same("rows of the columns", stacked.rows(), height);
        Backend.Dense all = Handles.get().storage(engine, stacked);
        return IntStream.range(0, which.length)
                .mapToObj(i -> all.window(firstRows[i], 0, batch.height(which[i]), stacked.columns()))
                .toList();
    }

    private List<Backend.Term> terms(Matrix stacked) {
        List<Backend.Dense> parts = parts(stacked);
        return IntStream.range(0, which.length)
                .mapToObj(i -> new Backend.Term(
                        linear.get(i),
                        points(i),
                        parts.get(i).window(0, 0, points(i).size(), stacked.columns())))
                .toList();
    }

    private Inputs points(int i) {
        return batch.model(which[i]).points();
    }

    private static Covariance scaled(Covariance k, double factor) {
        return new Covariance(
                k.kernel(),
                factor * k.variance(),
                k.lengthscales(),
                new double[] {factor * k.taskVariances()[0]},
                k.taskLengthscales(),
                new double[] {factor * k.taskOffsets()[0]});
    }
}
