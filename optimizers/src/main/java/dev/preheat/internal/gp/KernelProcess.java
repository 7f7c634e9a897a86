package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Projection;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constant mean and a stationary kernel on warped features, less what a {@link PastPosterior} explains, if there is
 * one. Its columns are the past's v(x). It holds no engine memory, and does not close the past.
 *
 * @param own the covariance, of which task 0 is used; its shared function is the past's
 */
public record KernelProcess(
        Engine engine,
        InputWarp warp,
        double constant,
        Covariance own,
        @Nullable PastPosterior past) implements GaussianProcess {
    /** Returns the prior of the current task under a fit. */
    public static KernelProcess of(Engine engine, Hyperparameters hyper, @Nullable PastPosterior past) {
        return new KernelProcess(engine, hyper.inputWarp(), hyper.mean(), hyper.covariance(0), past);
    }

    @Override
    public Moments at(Functionals functionals) {
        int size = functionals.size();
        KernelIntegrals integrals = functionals.integrals(warp);
        double[] means = Vectors.filled(size, constant);
        Moments plain =
                new Moments(functionals, means, integrals.variances(engine, own), new double[size], null, List.of());
        if (past == null) {
            return plain;
        }
        try (Scope scope = new Scope()) {
            Matrix v = scope.own(integrals.covariance(engine, shared(), past.support(), Op.PLAIN));
            past.explain(v);
            Moments moments =
                    plain.explainedBy(v, Projection.of(engine, v, past.layer().whitened()), List.of());
            scope.releaseAll();
            return moments;
        }
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        Functionals a = rows.functionals();
        Functionals b = columns.functionals();
        try (Scope scope = new Scope()) {
            Matrix covariance = scope.own(
                    b.arePoints()
                            ? a.integrals(warp).covariance(engine, own, b.inputs(warp), Op.TRANSPOSED)
                            : b.integrals(warp).covariance(engine, own, a.inputs(warp), Op.PLAIN));
            rows.addProduct(covariance, -1, columns);
            return scope.release(covariance);
        }
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        Inputs x = points.functionals().inputs(warp);
        double[] gradient = new double[x.coordinates().length];
        for (Sensitivity.Link link : by.covariances()) {
            KernelIntegrals fixed = link.fixed().functionals().integrals(warp);
            Vectors.addTo(gradient, link.factor(), fixed.gradient(engine, own, x, link.weights()));
        }
        if (past != null) {
            try (Matrix byKernel = by.byColumns(points, -1);
                    Matrix byMean = engine.upload(1, x.size(), by.mean())) {
                byKernel.addProduct(1, past.layer().whitened(), Op.PLAIN, byMean, Op.PLAIN);
                past.explainTransposed(byKernel);
                Vectors.addTo(
                        gradient,
                        1,
                        new KernelIntegrals.Points(past.support()).gradient(engine, shared(), x, byKernel));
            }
        }
        return warp.pullBack(x, gradient);
    }

    @Override
    public Probe probe(List<double[]> points, @Nullable Moments anchors) {
        if (past == null || !Layers.serve(anchors)) {
            return PlainProbe.of(this, points, anchors);
        }
        // One layer is used where it lies, so there is nothing to keep or to close.
        return new Layers(this, List.of(past.layer())).prepare(anchors).probe(points);
    }

    @Override
    public MeanFunction mean() {
        MeanFunction flat = MeanFunction.constant(engine, constant);
        return past == null ? flat : flat.plus(1, kernels(shared(), past.support(), past.weights()));
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        MeanFunction direct = kernels(own, points.functionals().inputs(warp), weights);
        if (past == null) {
            return direct;
        }
        try (Matrix column = engine.upload(weights.length, 1, weights);
                Matrix explained = engine.multiply(points.kept(), Op.PLAIN, column, Op.PLAIN)) {
            past.explainTransposed(explained);
            return direct.plus(-1, kernels(shared(), past.support(), explained.download()));
        }
    }

    @Override
    public double cost() {
        double rows = past == null ? 1 : past.support().size();
        return rows * rows;
    }

    @Override
    public Covariance kernel() {
        return own;
    }

    private Covariance shared() {
        return Covariance.of(own.kernel(), own.variance(), own.lengthscales());
    }

    private MeanFunction kernels(Covariance k, Inputs support, double[] weights) {
        return new MeanFunction(engine, 0, List.of(new MeanFunction.Term(warp, k, support, weights)), List.of());
    }
}
