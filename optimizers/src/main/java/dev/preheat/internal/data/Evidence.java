package dev.preheat.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that is known of the current task.
 *
 * @param outcomes the results of each of a {@link Problem}'s outcomes, in the order they were told
 * @param pending points being evaluated, in the order they were asked for
 * @param failed points whose evaluation failed
 */
public record Evidence(List<Samples> outcomes, List<double[]> pending, List<double[]> failed) {
    /** Creates the evidence of one objective. */
    public Evidence(Samples results, List<double[]> pending, List<double[]> failed) {
        this(List.of(results), pending, failed);
    }

    /** Returns the first objective's results. */
    public Samples results() {
        return outcomes.get(0);
    }

    /** Returns this evidence with one more pending point. */
    public Evidence withPending(double[] point) {
        List<double[]> more = new ArrayList<>(pending);
        more.add(point);
        return new Evidence(outcomes, more, failed);
    }

    /** Returns the points of the results, then the pending ones. */
    public List<double[]> hopeful() {
        return Stream.concat(results().points().stream(), pending.stream()).toList();
    }

    /** Returns the points of the trials in any state. */
    public List<double[]> points() {
        return Stream.concat(hopeful().stream(), failed.stream()).toList();
    }

    /** Returns the number of trials in any state. */
    public int trials() {
        return results().size() + pending.size() + failed.size();
    }
}
