package dev.preheat.internal.search;

import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import java.util.List;

/**
 * The chance that an evaluation succeeds, as a vote of the finished trials weighted by distance⁻⁶. That weighting has
 * no scale to fit: one stray failure among successes blocks only its own surroundings, and a cluster of failures blocks
 * the region up to about halfway to the nearest success.
 */
public final class FailureRisk {
    private final List<double[]> successes;
    private final List<double[]> failures;

    /** An imagined success at a typical distance between random points, so that far from all trials there is hope. */
    private final double hope;

    public FailureRisk(Evidence evidence) {
        failures = evidence.failed();
        successes =
                failures.isEmpty() ? List.of() : List.copyOf(evidence.results().points());
        hope = weight(evidence.results().dimension() / 6.0);
    }

    public double chanceOfSuccess(double[] point) {
        double success = hope + vote(successes, point);
        return success / (success + vote(failures, point));
    }

    private static double vote(List<double[]> voters, double[] point) {
        double sum = 0;
        for (double[] voter : voters) {
            sum += weight(Vectors.squaredDistance(voter, point));
        }
        return sum;
    }

    private static double weight(double squaredDistance) {
        double d2 = squaredDistance + 1e-12;
        return 1 / (d2 * d2 * d2);
    }
}
