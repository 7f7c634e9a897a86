package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Resource;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Doubt;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.search.Ascent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The belief about the common shape. */
final class Shape implements Resource {
    /** A point is as good as its mean less this many sds of the shape. The highest of many guesses is an overestimate. */
    private static final double CAUTION = 2;

    /** That doubles where the sd is a twentieth of a typical row's depth. */
    private static final double AVERSION = 20;

    private static final int STARTS = 32;
    private static final int ASCENT_STEPS = 15;

    /** Small beside any lengthscale, yet large enough that the rounding of gradients does not show. */
    private static final double DIFFERENCE = 1e-4;

    private final Axes axes;
    private final Posterior belief;
    private final double[] peak;
    private final double top;

    /** The parts of a process ask about the same points in turn, so the last answer is kept. */
    private @Nullable Survey last;

    private record Survey(double[] coordinates, double[] gradients, List<Terrain> terrain) {}

    /** Takes over a belief whose peak is known. */
    Shape(Axes axes, Posterior belief, double[] peak) {
        this.axes = axes;
        this.belief = belief;
        this.peak = peak;
        top = belief.mean().scores(List.of(peak))[0];
    }

    /** Finds the peak among and near the points that were observed, starting also from an earlier one. */
    static Shape around(Axes axes, Posterior belief, List<double[]> observed, double[] earlier) {
        ScoreFunction.Smooth cautious = belief.mean().plus(caution(belief, -1));
        List<double[]> starts =
                new ArrayList<>(Ranks.top(observed, belief.mean().scores(observed), STARTS));
        starts.add(earlier);
        double[] low = observed.get(0).clone();
        double[] high = low.clone();
        for (double[] point : observed) {
            Arrays.setAll(low, f -> Math.min(low[f], point[f]));
            Arrays.setAll(high, f -> Math.max(high[f], point[f]));
        }
        Ascent ascent = new Ascent(
                starts.get(Ranks.argmax(cautious.scores(starts))),
                point -> Arrays.setAll(point, f -> Vectors.clamp(point[f], low[f], high[f])),
                0.02,
                1e-9);
        for (int step = 0; step < ASCENT_STEPS && !ascent.isDone(); step++) {
            ScoreFunction.Slopes slopes = cautious.slopes(List.of(ascent.next()));
            double[] gradient = new double[low.length];
            for (int feature : axes.numbers()) {
                gradient[feature] = slopes.gradients()[feature];
            }
            ascent.report(slopes.scores()[0], gradient);
        }
        return new Shape(axes, belief, ascent.best());
    }

    /** Returns a multiple of what is taken from a point's mean for the doubt that a belief about the shape leaves there. */
    static ScoreFunction.Smooth caution(GaussianProcess belief, double factor) {
        return new Doubt(belief, CAUTION * factor, CAUTION * factor * AVERSION);
    }

    Axes axes() {
        return axes;
    }

    Posterior belief() {
        return belief;
    }

    /** Returns the highest point that the rows vouch for. */
    double[] peak() {
        return peak;
    }

    /** Returns the mean at the peak. */
    double top() {
        return top;
    }

    List<Terrain> terrain(List<double[]> points) {
        return survey(points).terrain;
    }

    /** Returns the gradients of the mean along all axes, point after point. */
    double[] gradients(List<double[]> points) {
        return survey(points).gradients;
    }

    private Survey survey(List<double[]> points) {
        double[] coordinates = Vectors.flatten(points);
        if (last == null || !Arrays.equals(coordinates, last.coordinates)) {
            ScoreFunction.Slopes slopes = belief.mean().slopes(points);
            last = new Survey(coordinates, slopes.gradients(), Terrain.of(axes, points, slopes, peak, top));
        }
        return last;
    }

    /** Returns the Hessian at each point times its direction along the moving axes, point after point. */
    double[] curvatures(List<double[]> points, List<double[]> directions) {
        List<double[]> probes = new ArrayList<>();
        double[] steps = new double[points.size()];
        for (int j = 0; j < steps.length; j++) {
            double longest = Vectors.largestMagnitude(directions.get(j));
            steps[j] = longest > Double.MIN_NORMAL ? DIFFERENCE / longest : 1;
            double[] pose = Vectors.concat(new double[Pose.SHIFT], directions.get(j));
            probes.add(axes.shifted(points.get(j), steps[j], pose));
            probes.add(axes.shifted(points.get(j), -steps[j], pose));
        }
        double[] gradients = belief.mean().slopes(probes).gradients();
        int d = peak.length;
        double[] products = new double[d * steps.length];
        Arrays.setAll(products, i -> (gradients[i + i / d * d] - gradients[i + i / d * d + d]) / (2 * steps[i / d]));
        return products;
    }

    /** Returns the Hessian at the peak along the moving axes, row by row. */
    double[][] hessian() {
        int count = axes.moving().length;
        double[][] rows = new double[count][count];
        for (int i = 0; i < count; i++) {
            rows[i][i] = 1;
        }
        double[] products = count == 0 ? new double[0] : curvatures(Collections.nCopies(count, peak), List.of(rows));
        Arrays.setAll(
                rows,
                i -> Vectors.select(
                        Arrays.copyOfRange(products, i * peak.length, (i + 1) * peak.length), axes.moving()));
        return rows;
    }

    @Override
    public void close() {
        belief.close();
    }
}
