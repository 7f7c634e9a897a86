package dev.preheat.internal.gp;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A constant plus one or more independent processes. It holds no engine memory, and does not close its parts. If some
 * are on a device and others on the CPU, the sum is on the CPU, and only covariances among the points cross.
 */
public record ProcessSum(double constant, List<Part> parts) implements GaussianProcess {
    /** A process whose mean and covariance count with these factors. */
    public record Part(GaussianProcess process, double meanFactor, double covarianceFactor) {
        /** Returns a multiple of a process. */
        public static Part times(double factor, GaussianProcess process) {
            return new Part(process, factor, factor * factor);
        }
    }

    /** Returns the plain sum. */
    public static ProcessSum of(GaussianProcess... processes) {
        return new ProcessSum(
                0, Stream.of(processes).map(process -> Part.times(1, process)).toList());
    }

    /** Returns the sum with each process replaced. */
    public ProcessSum map(UnaryOperator<GaussianProcess> change) {
        return new ProcessSum(
                constant,
                parts.stream()
                        .map(part -> new Part(change.apply(part.process), part.meanFactor, part.covarianceFactor))
                        .toList());
    }

    @Override
    public Engine engine() {
        Engine engine = parts.get(0).process.engine();
        for (int p = 1; p < parts.size() && engine.isAccelerator(); p++) {
            engine = parts.get(p).process.engine();
        }
        return engine;
    }

    @Override
    public Moments at(Functionals functionals) {
        int size = functionals.size();
        Moments sum = new Moments(
                functionals,
                Vectors.filled(size, constant),
                new double[size],
                new double[size],
                null,
                new ArrayList<>());
        try (Scope scope = new Scope()) {
            for (Part part : parts) {
                Moments own = scope.own(part.process.at(functionals));
                sum.parts().add(own);
                Vectors.addTo(sum.means(), part.meanFactor, own.means());
                Vectors.addTo(sum.variances(), part.covarianceFactor, own.variances());
                Vectors.addTo(sum.roundings(), part.covarianceFactor, own.roundings());
            }
            scope.releaseAll();
        }
        return sum;
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        if (parts.size() == 1 && parts.get(0).covarianceFactor == 1) {
            return parts.get(0)
                    .process
                    .covariance(rows.parts().get(0), columns.parts().get(0));
        }
        try (Scope scope = new Scope()) {
            Matrix sum = scope.own(engine().zeros(rows.size(), columns.size()));
            for (int p = 0; p < parts.size(); p++) {
                Part part = parts.get(p);
                try (Scope each = new Scope()) {
                    Matrix own = each.own(part.process.covariance(
                            rows.parts().get(p), columns.parts().get(p)));
                    sum.add(part.covarianceFactor, moved(own, part.process.engine(), engine(), each));
                }
            }
            return scope.release(sum);
        }
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        return gradient(points, by, new double[parts.size()][points.size()]);
    }

    /** As {@link #gradient(Moments, Sensitivity)}, for a score that also has derivatives by each part's own means. */
    double[] gradient(Moments points, Sensitivity by, double[][] byMeans) {
        double[] sum = new double[points.size() * points.functionals().nodes().get(0).length];
        for (int p = 0; p < parts.size(); p++) {
            Part part = parts.get(p);
            Sensitivity own = by.ofPart(p, part.meanFactor, part.covarianceFactor);
            Vectors.addTo(own.mean(), 1, byMeans[p]);
            try (Scope scope = new Scope()) {
                own.covariances()
                        .replaceAll(link -> new Sensitivity.Link(
                                link.fixed(),
                                moved(link.weights(), engine(), part.process.engine(), scope),
                                link.factor()));
                Vectors.addTo(sum, 1, part.process.gradient(points.parts().get(p), own));
            }
        }
        return sum;
    }

    @Override
    public Probe probe(List<double[]> points, @Nullable Moments anchors) {
        return SumProbe.of(this, points, anchors);
    }

    @Override
    public MeanFunction mean() {
        MeanFunction sum = MeanFunction.constant(engine(), constant);
        for (Part part : parts) {
            sum = sum.plus(part.meanFactor, part.process.mean());
        }
        return sum;
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        MeanFunction sum = MeanFunction.constant(engine(), 0);
        for (int p = 0; p < parts.size(); p++) {
            sum = sum.plus(
                    parts.get(p).covarianceFactor,
                    parts.get(p).process.covarianceWith(points.parts().get(p), weights));
        }
        return sum;
    }

    @Override
    public double cost() {
        return parts.stream().mapToDouble(part -> part.process.cost()).sum();
    }

    @Override
    public @Nullable Covariance kernel() {
        return parts.stream()
                .map(part -> part.process.kernel())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static Matrix moved(Matrix matrix, Engine from, Engine to, Scope scope) {
        return from.equals(to) ? matrix : scope.own(to.upload(matrix.rows(), matrix.columns(), matrix.download()));
    }
}
