package dev.preheat.internal.planner;

import dev.preheat.Recommendation;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Posterior;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Choosing several points, one after another, and other steps that the methods share. */
public final class Batches {
    /** With no past to go by, this many results come from a space-filling design before a model is trusted. */
    public static final int FIRST_RESULTS = 3;

    private Batches() {}

    /** Returns up to {@code count} points, each chosen with the earlier ones pending. */
    public static List<double[]> greedy(Evidence evidence, int count, Function<Evidence, Optional<double[]>> next) {
        List<double[]> points = new ArrayList<>();
        Evidence sofar = evidence;
        while (points.size() < count) {
            Optional<double[]> point = next.apply(sofar);
            if (point.isEmpty()) {
                break;
            }
            points.add(point.get());
            sofar = sofar.withPending(point.get());
        }
        return points;
    }

    /**
     * Makes the posterior observe its own mean at the pending and failed points. The mean stays, and the uncertainty
     * there falls as a result would make it, so that nothing is to be gained by going there again.
     */
    public static void believe(Posterior posterior, Evidence evidence, double noise) {
        List<double[]> points = new ArrayList<>(evidence.failed());
        points.addAll(evidence.pending());
        if (!points.isEmpty()) {
            posterior.observe(
                    Vectors.flatten(points), posterior.mean().scores(points), Vectors.filled(points.size(), noise));
        }
    }

    /** Returns a point and the belief about it alone, in the user's terms. */
    public static Recommendation recommend(Setup setup, double[] point, Marginals belief) {
        return new Recommendation(
                setup.domain().decode(point),
                setup.goal().sign() * belief.means()[0],
                Math.sqrt(belief.variances()[0]));
    }
}
