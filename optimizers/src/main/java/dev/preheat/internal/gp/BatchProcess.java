package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.KernelSums;
import dev.preheat.engine.internal.ModelSum;
import dev.preheat.engine.internal.Projection;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A constant plus a weighted sum of many small posteriors, which an engine works on together. Its features are
 * not warped, and its columns are the sum's. It holds no engine memory.
 *
 * @param kernel that of the leading model
 */
public record BatchProcess(ModelSum sum, double constant, Covariance kernel) implements GaussianProcess {
    @Override
    public Engine engine() {
        return sum.engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        int size = functionals.size();
        List<Inputs> nodes = nodes(functionals);
        Moments prior = new Moments(
                functionals,
                Vectors.filled(size, constant),
                Vectors.filled(size, priorVariance(functionals)),
                new double[size],
                null,
                List.of());
        try (Scope scope = new Scope();
                Matrix z = sum.whitened()) {
            Matrix w = scope.own(average(nodes, sum::columns));
            Moments moments = prior.explainedBy(w, Projection.of(engine(), w, z), List.of());
            scope.releaseAll();
            return moments;
        }
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        try (Scope scope = new Scope()) {
            Matrix covariance = scope.own(average(
                    nodes(rows.functionals()),
                    a -> average(nodes(columns.functionals()), b -> sum.priorCovariance(a, b))));
            rows.addProduct(covariance, -1, columns);
            return scope.release(covariance);
        }
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        try (Scope scope = new Scope()) {
            Matrix byColumns = scope.own(by.byColumns(points, -1));
            Matrix byMean = scope.own(engine().upload(1, points.size(), by.mean()));
            byColumns.addProduct(1, scope.own(sum.whitened()), Op.PLAIN, byMean, Op.PLAIN);
            List<Inputs> anchors = new ArrayList<>();
            List<Matrix> byCovariances = new ArrayList<>();
            for (Sensitivity.Link link : by.covariances()) {
                Matrix weights = scope.own(link.weights().copy());
                List<Inputs> nodes = nodes(link.fixed().functionals());
                weights.scaleColumns(Vectors.filled(points.size(), link.factor() / nodes.size()));
                anchors.addAll(nodes);
                byCovariances.addAll(Collections.nCopies(nodes.size(), weights));
            }
            return sum.gradient(inputs(points.functionals().nodes()), byColumns, anchors, byCovariances);
        }
    }

    @Override
    public MeanFunction mean() {
        return function(constant, sum.mean());
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        try (Matrix column = engine().upload(weights.length, 1, weights);
                Matrix explained = engine().multiply(points.kept(), Op.PLAIN, column, Op.PLAIN)) {
            return function(
                            0,
                            sum.priorCovarianceWith(inputs(points.functionals().nodes()), weights))
                    .plus(-1, function(0, sum.productWith(explained)));
        }
    }

    @Override
    public double cost() {
        return sum.cost();
    }

    /** Functionals are translations of each other, so the first one's variance is that of all. */
    private double priorVariance(Functionals functionals) {
        if (functionals.arePoints()) {
            return sum.priorVariance();
        }
        Inputs first = inputs(IntStream.range(0, functionals.nodes().size() / functionals.size())
                .mapToObj(node -> functionals.nodes().get(node * functionals.size()))
                .toList());
        try (Matrix among = sum.priorCovariance(first, first)) {
            return Vectors.sum(among.download()) / first.size() / first.size();
        }
    }

    private Matrix average(List<Inputs> nodes, Function<Inputs, Matrix> term) {
        try (Scope scope = new Scope()) {
            Matrix total = scope.own(term.apply(nodes.get(0)));
            for (Inputs node : nodes.subList(1, nodes.size())) {
                try (Matrix next = term.apply(node)) {
                    total.add(1, next);
                }
            }
            if (nodes.size() > 1) {
                total.scaleColumns(Vectors.filled(total.columns(), 1.0 / nodes.size()));
            }
            return scope.release(total);
        }
    }

    /** Returns, for each node, one point of every functional. */
    private List<Inputs> nodes(Functionals functionals) {
        int size = functionals.size();
        return IntStream.range(0, functionals.nodes().size() / size)
                .mapToObj(node -> inputs(functionals.nodes().subList(node * size, (node + 1) * size)))
                .toList();
    }

    private Inputs inputs(List<double[]> points) {
        return Inputs.of(kernel.lengthscales().length, Vectors.flatten(points));
    }

    private MeanFunction function(double offset, List<KernelSums.Term> terms) {
        InputWarp none = InputWarp.identity(kernel.lengthscales().length);
        return new MeanFunction(
                engine(),
                offset,
                terms.stream()
                        .map(term -> new MeanFunction.Term(none, term.k(), term.points(), term.weights()))
                        .toList(),
                List.of());
    }
}
