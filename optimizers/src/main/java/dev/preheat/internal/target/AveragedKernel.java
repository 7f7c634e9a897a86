package dev.preheat.internal.target;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.roles.Roles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The current task's covariance with one argument averaged over the environment: B(x; x′, w′) = E k(x, w; x′, w′).
 *
 * <p>For each RBF part of k this is an RBF kernel between the settings x and x′, times e(w′), the product of the distributions'
 * overlaps. Write e = exp(−z² / 2), <em>lift</em> the point (x′, w′) to (x′, z) and the setting x to (x, 0), and B is a
 * plain RBF kernel between the two, which the engine assembles and differentiates.
 */
final class AveragedKernel {
    /** One RBF part: its covariance between lifted inputs, and its lengthscale for each feature of a point. */
    private record Part(Covariance lifted, double[] lengthscales) {}

    private final Roles roles;
    private final List<Part> parts = new ArrayList<>();

    AveragedKernel(Roles roles, Covariance k) {
        this.roles = roles;
        addParts(k.kernel(), k.variance(), k.lengthscales(), k.taskOffsets()[0]);
        addParts(k.kernel(), k.taskVariances()[0], k.taskLengthscales(), 0);
    }

    /** Returns settings, lifted. */
    static List<double[]> liftSettings(List<double[]> settings) {
        return settings.stream().map(setting -> Vectors.concat(setting, 0)).toList();
    }

    /** Returns the covariance averaged over both arguments' environments, at one and the same setting. */
    double variance() {
        double sum = 0;
        for (Part part : parts) {
            double product = part.lifted.variance();
            for (Roles.Given given : roles.givens()) {
                product *= given.distribution().selfOverlap(part.lengthscales[given.feature()]);
            }
            sum += product + part.lifted.taskOffsets()[0];
        }
        return sum;
    }

    /** Returns B for lifted settings, with a row for each point, or a column if {@code op} transposes. */
    Matrix assemble(Engine engine, Inputs settings, Inputs points, Op op) {
        List<Inputs> lifted = lift(points);
        try (Scope scope = new Scope()) {
            Matrix sum = scope.own(assemble(engine, parts.get(0), settings, lifted.get(0), op));
            for (int m = 1; m < parts.size(); m++) {
                try (Matrix term = assemble(engine, parts.get(m), settings, lifted.get(m), op)) {
                    sum.add(1, term);
                }
            }
            return scope.release(sum);
        }
    }

    /** Returns the gradient of Σᵢ Wᵢⱼ B(lifted setting i; point j) by each point j, point after point. */
    double[] gradient(Engine engine, Inputs settings, Inputs points, Matrix weights) {
        List<Inputs> lifted = lift(points);
        int width = settings.dimension();
        double[] features = points.coordinates();
        double[] bySetting = new double[points.size() * width];
        double[] byGiven = new double[features.length];
        for (int m = 0; m < parts.size(); m++) {
            Contraction sums = engine.contract(parts.get(m).lifted, settings, lifted.get(m), weights);
            Vectors.addTo(bySetting, 1, sums.sharedGradient());
            for (Roles.Given given : roles.givens()) {
                double lengthscale = parts.get(m).lengthscales[given.feature()];
                for (int j = 0; j < points.size(); j++) {
                    int at = j * points.dimension() + given.feature();
                    double overlap = given.distribution().overlap(features, at, lengthscale);
                    if (overlap >= Double.MIN_NORMAL) {
                        byGiven[at] += sums.shared()[j]
                                / overlap
                                * given.distribution().overlapSlope(features, at, lengthscale);
                    }
                }
            }
        }
        return Vectors.flatten(IntStream.range(0, points.size())
                .mapToObj(j -> roles.join(row(bySetting, j, width), row(byGiven, j, points.dimension())))
                .toList());
    }

    /** Returns Σᵢ weights[i] · B(x; support[i]) as kernels of the lifted setting x. */
    List<MeanFunction.Term> terms(Inputs support, double[] weights) {
        List<Inputs> lifted = lift(support);
        return IntStream.range(0, parts.size())
                .mapToObj(m -> new MeanFunction.Term(
                        InputWarp.identity(lifted.get(m).dimension()), parts.get(m).lifted, lifted.get(m), weights))
                .toList();
    }

    /** Adds a kernel's parts, of which the first carries the constant. */
    private void addParts(Kernel kernel, double variance, double[] lengthscales, double constant) {
        for (GaussianMixture.Term term : GaussianMixture.of(kernel, variance)) {
            double[] stretched = Vectors.times(term.stretch(), lengthscales);
            double[] lifted = Vectors.concat(roles.setting(stretched), 1);
            double[] offset = {parts.isEmpty() ? constant : 0};
            parts.add(new Part(
                    new Covariance(Kernel.RBF, term.variance(), lifted, new double[1], lifted, offset), stretched));
        }
    }

    private static Matrix assemble(Engine engine, Part part, Inputs settings, Inputs points, Op op) {
        return op == Op.PLAIN
                ? engine.assemble(part.lifted, points, settings)
                : engine.assemble(part.lifted, settings, points);
    }

    private List<Inputs> lift(Inputs points) {
        double[] settings = Vectors.flatten(liftSettings(IntStream.range(0, points.size())
                .mapToObj(j -> roles.setting(row(points.coordinates(), j, points.dimension())))
                .toList()));
        return parts.stream().map(part -> lift(points, settings.clone(), part)).toList();
    }

    /** Fills in the last coordinate of each point's lifted setting. */
    private Inputs lift(Inputs points, double[] lifted, Part part) {
        int width = lifted.length / points.size();
        for (int j = 0; j < points.size(); j++) {
            double overlap = 1;
            for (Roles.Given given : roles.givens()) {
                int at = j * points.dimension() + given.feature();
                overlap *= given.distribution().overlap(points.coordinates(), at, part.lengthscales[given.feature()]);
            }
            lifted[(j + 1) * width - 1] = Math.sqrt(-2 * Math.log(Vectors.clamp(overlap, Double.MIN_NORMAL, 1)));
        }
        return Inputs.of(width, lifted);
    }

    private static double[] row(double[] rows, int index, int width) {
        return Arrays.copyOfRange(rows, index * width, (index + 1) * width);
    }
}
