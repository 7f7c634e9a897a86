package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Functionals;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.gp.Moments;
import dev.preheat.internal.gp.Sensitivity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a task adds to the shape, as far as that depends on the {@link Terrain}: the error of its pose, linearized, and the
 * terms of its {@link Deviation} that vanish at the peak. It is a process on the shape's own coordinates. The column of a
 * functional holds the depth and the slope at each of its nodes.
 */
final class TaskProcess implements GaussianProcess {
    /** The shape's two kernels and their slopes at one row take as long as this many operations of a solve. */
    private static final double SLOPE_COST = 4000;

    private final Shape shape;
    private final Pose error;
    private final Deviation deviation;

    /** A search asks about the same results and alternatives at every step. */
    private final Map<Functionals, List<Site>> known = new WeakHashMap<>();

    /**
     * Creates the process.
     *
     * @param error the pose's difference from the one at which the model is linearized, with the offset in units of the scale
     */
    TaskProcess(Shape shape, Pose error, Deviation deviation) {
        this.shape = shape;
        this.error = error;
        this.deviation = deviation;
    }

    @Override
    public Engine engine() {
        return shape.belief().engine();
    }

    @Override
    public Moments at(Functionals functionals) {
        int size = functionals.size();
        List<Terrain> terrain = shape.terrain(functionals.nodes());
        int nodes = terrain.size() / size;
        int width = 1 + shape.axes().moving().length;
        double[] columns = new double[width * terrain.size()];
        double[] means = new double[size];
        double[] variances = new double[size];
        for (int j = 0; j < size; j++) {
            List<Terrain> own = new ArrayList<>();
            for (int node = 0; node < nodes; node++) {
                Terrain at = terrain.get(node * size + j);
                own.add(at);
                columns[(j * nodes + node) * width] = at.depth();
                System.arraycopy(at.slope(), 0, columns, (j * nodes + node) * width + 1, width - 1);
            }
            Site site = Site.of(own);
            means[j] = Vectors.dot(site.byPose, error.mean());
            variances[j] = covariance(site, site) + (nodes == 1 ? deviation.roughness(own.get(0)) : 0);
        }
        return new Moments(
                functionals,
                means,
                variances,
                new double[size],
                engine().upload(width * nodes, size, columns),
                List.of());
    }

    @Override
    public Matrix covariance(Moments rows, Moments columns) {
        List<Site> a = sites(rows);
        List<Site> b = sites(columns);
        double[] entries = new double[a.size() * b.size()];
        boolean symmetric = rows.functionals().equals(columns.functionals());
        for (int j = 0, n = a.size(); j < b.size(); j++) {
            for (int i = 0; i < n; i++) {
                entries[j * n + i] = symmetric && i < j ? entries[i * n + j] : covariance(a.get(i), b.get(j));
            }
        }
        return engine().upload(a.size(), b.size(), entries);
    }

    @Override
    public double[] gradient(Moments points, Sensitivity by) {
        List<Site> at = sites(points);
        List<Adjoint> adjoints =
                at.stream().map(site -> new Adjoint(site.nodes.get(0))).toList();
        for (int j = 0; j < at.size(); j++) {
            adjoints.get(j).addPose(by.mean()[j], error.mean());
            adjoints.get(j).addCovariance(2 * by.variance()[j], at.get(j));
            adjoints.get(j).byDepth[0] += 2
                    * by.variance()[j]
                    * deviation.variances()[Deviation.ROUGHNESS]
                    * adjoints.get(j).at.depth();
        }
        for (Sensitivity.Link link : by.covariances()) {
            List<Site> fixed = sites(link.fixed());
            double[] weights = link.weights().download();
            for (int i = 0; i < weights.length; i++) {
                adjoints.get(i / fixed.size()).addCovariance(link.factor() * weights[i], fixed.get(i % fixed.size()));
            }
        }
        return pullBack(adjoints);
    }

    @Override
    public MeanFunction mean() {
        return function(error.mean(), List.of(), new double[0]);
    }

    @Override
    public MeanFunction covarianceWith(Moments points, double[] weights) {
        return function(new double[error.mean().length], sites(points), weights);
    }

    @Override
    public double cost() {
        return SLOPE_COST * Math.sqrt(shape.belief().cost());
    }

    @Override
    public @Nullable Covariance kernel() {
        return null;
    }

    /** Returns x ↦ byPose(x) · step + Σᵢ weights[i] · cov(fixed i, x). */
    private MeanFunction function(double[] step, List<Site> fixed, double[] weights) {
        ScoreFunction scores = points -> shape.terrain(points).stream()
                .mapToDouble(at -> value(at, step, fixed, weights))
                .toArray();
        return MeanFunction.of(engine(), ScoreFunction.Smooth.of(scores, points -> {
            List<Adjoint> adjoints =
                    shape.terrain(points).stream().map(Adjoint::new).toList();
            double[] values = new double[points.size()];
            for (int j = 0; j < values.length; j++) {
                Adjoint adjoint = adjoints.get(j);
                values[j] = value(adjoint.at, step, fixed, weights);
                adjoint.addPose(1, step);
                for (int i = 0; i < weights.length; i++) {
                    adjoint.addCovariance(weights[i], fixed.get(i));
                }
            }
            return new ScoreFunction.Slopes(values, pullBack(adjoints));
        }));
    }

    private double value(Terrain at, double[] step, List<Site> fixed, double[] weights) {
        Site site = Site.of(List.of(at));
        double sum = Vectors.dot(site.byPose, step);
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * covariance(fixed.get(i), site);
        }
        return sum;
    }

    private double covariance(Site a, Site b) {
        double sum = 0;
        for (int u = 0; u < a.nodes.size(); u++) {
            for (int v = 0; v < b.nodes.size(); v++) {
                sum += deviation.onWalls(a.nodes.get(u), b.nodes.get(v));
            }
        }
        sum /= a.nodes.size() * b.nodes.size();
        for (int k = 0; k < a.byPose.length; k++) {
            sum += error.variances()[k] * a.byPose[k] * b.byPose[k];
        }
        return sum;
    }

    private List<Site> sites(Moments moments) {
        return known.computeIfAbsent(moments.functionals(), unused -> read(moments));
    }

    private List<Site> read(Moments moments) {
        double[] columns = moments.kept().download();
        int[] moving = shape.axes().moving();
        List<double[]> points = moments.functionals().nodes();
        int nodes = points.size() / moments.size();
        List<Site> sites = new ArrayList<>();
        for (int j = 0, at = 0; j < moments.size(); j++) {
            List<Terrain> own = new ArrayList<>();
            for (int node = 0; node < nodes; node++, at += 1 + moving.length) {
                double[] point = points.get(node * moments.size() + j);
                own.add(new Terrain(
                        point,
                        columns[at],
                        Arrays.copyOfRange(columns, at + 1, at + 1 + moving.length),
                        Vectors.select(Vectors.difference(point, shape.peak()), moving)));
            }
            sites.add(Site.of(own));
        }
        return sites;
    }

    /** The chain rule through the depth, whose gradient is −∇g, and the slope, whose Jacobian is the Hessian. */
    private double[] pullBack(List<Adjoint> adjoints) {
        List<double[]> points =
                adjoints.stream().map(adjoint -> adjoint.at.point()).toList();
        double[] gradient = shape.curvatures(
                points, adjoints.stream().map(adjoint -> adjoint.bySlope).toList());
        double[] slopes = shape.gradients(points);
        int d = shape.peak().length;
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] += adjoints.get(i / d).byPoint[i % d] - adjoints.get(i / d).byDepth[0] * slopes[i];
        }
        return gradient;
    }

    /** A functional: the terrain at its nodes, and their average {@link Terrain#byPose}. */
    private record Site(List<Terrain> nodes, double[] byPose) {
        static Site of(List<Terrain> nodes) {
            double[] byPose = new double[Pose.SHIFT + nodes.get(0).slope().length];
            for (Terrain node : nodes) {
                Vectors.addTo(byPose, 1.0 / nodes.size(), node.byPose());
            }
            return new Site(nodes, byPose);
        }
    }

    /** The derivatives of a score by the terrain at one point. */
    private final class Adjoint {
        final Terrain at;
        final double[] byPoint;
        final double[] byDepth = new double[1];
        final double[] bySlope;

        Adjoint(Terrain at) {
            this.at = at;
            byPoint = new double[at.point().length];
            bySlope = new double[at.slope().length];
        }

        /** Adds the derivatives of {@code weight} · byPose · step. */
        void addPose(double weight, double[] step) {
            byDepth[0] -= weight * step[Pose.LOG_SCALE];
            for (int i = 0; i < bySlope.length; i++) {
                bySlope[i] -= weight * step[Pose.SHIFT + i];
            }
        }

        /** Adds the derivatives of {@code weight} times the covariance with a fixed functional. */
        void addCovariance(double weight, Site fixed) {
            if (weight == 0) {
                return;
            }
            double[] step = new double[fixed.byPose.length];
            for (int k = 0; k < step.length; k++) {
                step[k] = fixed.byPose[k] * error.variances()[k];
            }
            addPose(weight, step);
            for (Terrain node : fixed.nodes) {
                deviation.differentiate(node, at, weight / fixed.nodes.size(), byPoint, byDepth, bySlope);
            }
        }
    }
}
