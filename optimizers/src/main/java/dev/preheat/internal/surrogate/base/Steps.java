package dev.preheat.internal.surrogate.base;

import dev.preheat.engine.Matrix;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Incumbents;
import dev.preheat.internal.search.Search;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The steps that are the same for any average of Gaussian models. */
public final class Steps {
    private static final int PROPOSALS = 500;
    private static final Effort EFFORT = new Effort(3, 8, 3);

    /** Bounds the matrices of one batch to a few megabytes for each model. */
    private static final int CHUNK = 1024;

    private final Setup setup;
    private final Incumbents incumbents;

    public Steps(Setup setup) {
        this.setup = setup;
        incumbents = new Incumbents(setup);
    }

    /** Returns the point of the highest acquisition, looking most closely where the mean is high. */
    public Optional<double[]> next(Evidence evidence, ScoreFunction mean, ScoreFunction acquisition) {
        Search search = Search.forTrial(setup, evidence);
        List<double[]> leaders = setup.domain().listed().isPresent()
                ? List.of()
                : incumbents.find(smooth(mean), evidence, Incumbents.ROUGH);
        return search.maximize(smooth(acquisition), search.proposals(leaders, PROPOSALS), EFFORT);
    }

    /** Returns the point of the highest mean. */
    public double[] best(Evidence evidence, ScoreFunction mean) {
        return incumbents.find(smooth(mean), evidence, Incumbents.THOROUGH).get(0);
    }

    /** Returns the knowledge gradient of sampling each of some points, in the units of their means. */
    public double[] knowledgeGradient(double[] means, Matrix covariance, double noise) {
        double[] scales = Arrays.stream(covariance.diagonal())
                .map(variance -> 1 / Math.sqrt(Math.max(variance, 0) + noise))
                .toArray();
        return Arrays.stream(setup.engine().logKnowledgeGradient(means, covariance, scales))
                .map(StrictMath::exp)
                .toArray();
    }

    /** Returns the outcomes for consecutive parts of a long list of points. */
    public static <T> List<T> inChunks(List<double[]> points, Function<List<double[]>, T> work) {
        List<T> parts = new ArrayList<>();
        for (int from = 0; from < points.size(); from += CHUNK) {
            Interrupts.check("scoring points");
            parts.add(work.apply(points.subList(from, Math.min(points.size(), from + CHUNK))));
        }
        return parts;
    }

    /** Returns log Σ exp(terms). */
    public static double logSum(double... terms) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double term : terms) {
            largest = Math.max(largest, term);
        }
        double sum = 0;
        for (double term : terms) {
            // Terms further down are lost to rounding.
            sum += term > largest - 37 ? StrictMath.exp(term - largest) : 0;
        }
        return largest + StrictMath.log(sum);
    }

    private static ScoreFunction smooth(ScoreFunction objective) {
        return objective instanceof ScoreFunction.Smooth
                ? objective
                : new Differenced(points -> Vectors.flatten(inChunks(points, objective::scores)));
    }
}
