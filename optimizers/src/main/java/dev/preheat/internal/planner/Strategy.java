package dev.preheat.internal.planner;

import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;

/**
 * One method of optimization. It works on a {@link dev.preheat.internal.space.Domain}'s features and always maximizes;
 * what it reports is in the units of {@link Samples}, except for a {@link Recommendation}, which is the user's.
 *
 * <p>Every answer is a function of the {@link Setup} and the arguments alone, to the last bit, whatever was called
 * before. That is what lets a restarted study go on as if it had never stopped. A strategy keeps state only to save
 * work, and does nothing costly until it is first asked.
 */
public interface Strategy extends AutoCloseable {
    /** Returns {@code count} points to evaluate, or fewer if the space is used up. */
    List<double[]> suggest(Evidence evidence, int count);

    /** Returns the best setting by the posterior mean. There is at least one result, past or current. */
    Recommendation best(Evidence evidence);

    /** Returns the belief about the noise-free objective at some points. */
    Marginals predict(Evidence evidence, List<double[]> points);

    /** Returns the belief about each result, noise included, given all the others. There are at least two. */
    Marginals leaveOneOut(Evidence evidence);

    /** Returns each past task's share in the predictions. The shares sum to at most 1. */
    double[] trust(Evidence evidence);

    /** Returns the knowledge gradient of each point, when the final choice is among the same points. */
    double[] knowledgeGradient(Evidence evidence, List<double[]> points);

    /** Returns the best setting for every {@link Point} of context. */
    default Policy policy(Evidence evidence) {
        throw new IllegalStateException(
                "only the levi method gives a policy; it needs a parameter whose role is context");
    }

    @Override
    void close();
}
