package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.FeatureProcess;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.ProcessSum;
import java.util.Arrays;
import java.util.List;

/**
 * The prior of the shape: a constant, a quadratic, a smooth (RBF) and a rough (Matérn 5/2) process. Fitting their
 * variances takes the place of choosing a kernel.
 *
 * @param theta the logarithms of the three variances, then of each parameter's lengthscale
 */
record ShapePrior(Engine engine, Axes axes, Quadratic quadratic, double[] theta) {
    static final int QUADRATIC = 0;
    static final int SMOOTH = 1;
    static final int ROUGH = 2;
    static final int LENGTHSCALES = 3;

    /** Values are scaled so that the best is 0 and a typical one −1. */
    private static final double LEVEL = -1;

    ShapePrior with(double[] other) {
        return new ShapePrior(engine, axes, quadratic, other);
    }

    GaussianProcess process() {
        InputWarp none = InputWarp.identity(axes.encoding().dimension());
        return new ProcessSum(
                LEVEL,
                List.of(
                        new ProcessSum.Part(new FeatureProcess(engine, quadratic), 1, StrictMath.exp(theta[QUADRATIC])),
                        ProcessSum.Part.times(1, new KernelProcess(engine, none, 0, kernel(SMOOTH), null)),
                        ProcessSum.Part.times(1, new KernelProcess(engine, none, 0, kernel(ROUGH), null))));
    }

    /** Returns the term of the covariance at some points that one of the three variances multiplies. */
    Matrix term(int part, List<double[]> points) {
        if (part == QUADRATIC) {
            try (Moments at = new FeatureProcess(engine, quadratic).at(points);
                    Matrix scaled = at.kept().copy()) {
                scaled.scaleColumns(Vectors.filled(points.size(), StrictMath.exp(theta[QUADRATIC])));
                return engine.multiply(at.kept(), Op.TRANSPOSED, scaled, Op.PLAIN);
            }
        }
        Covariance k = kernel(part);
        Inputs x = Inputs.of(axes.encoding().dimension(), Vectors.flatten(points));
        return engine.assemble(Covariance.of(k.kernel(), k.variance(), k.lengthscales()), x, x);
    }

    /** Returns Σᵢⱼ Wᵢⱼ ∂Kᵢⱼ/∂θ for each entry of θ, where K is the covariance at the points and W is symmetric. */
    double[] contract(List<double[]> points, Matrix weights) {
        double[] sums = new double[theta.length];
        try (Moments at = new FeatureProcess(engine, quadratic).at(points);
                Matrix weighted = engine.multiply(at.kept(), Op.PLAIN, weights, Op.PLAIN)) {
            sums[QUADRATIC] = StrictMath.exp(theta[QUADRATIC]) * Vectors.sum(weighted.columnDots(at.kept()));
        }
        double[] coordinates = Vectors.flatten(points);
        Inputs x = Inputs.of(axes.encoding().dimension(), coordinates);
        for (int part = SMOOTH; part <= ROUGH; part++) {
            Contraction contraction = engine.contract(kernel(part), x, x, weights);
            sums[part] = Vectors.sum(contraction.shared());
            for (int i = 0; i < coordinates.length; i++) {
                sums[LENGTHSCALES + axes.encoding().owner(i % x.dimension())] -=
                        2 * coordinates[i] * contraction.sharedGradient()[i];
            }
        }
        return sums;
    }

    /** The rough part also carries the unknown constant, of variance 1. */
    private Covariance kernel(int part) {
        double[] lengthscales = new double[axes.encoding().dimension()];
        Arrays.setAll(
                lengthscales,
                feature -> StrictMath.exp(theta[LENGTHSCALES + axes.encoding().owner(feature)]));
        return new Covariance(
                part == SMOOTH ? Kernel.RBF : Kernel.MATERN52,
                StrictMath.exp(theta[part]),
                lengthscales,
                new double[1],
                lengthscales,
                new double[] {part == ROUGH ? 1 : 0});
    }
}
