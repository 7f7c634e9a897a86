package dev.preheat.internal.acquisition;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.search.Search;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A guard against a history that leads onto a plateau. Results that are all alike contradict no model, so such a history
 * would never be found out. One trial where it expects the worst settles the matter.
 */
public final class Plateau {
    /** Two results may tie because both are optimal. This many suggest a plateau. */
    public static final int TIES = 3;

    private static final int PROBES = 256;

    private Plateau() {}

    /**
     * Returns the point where the least is expected, if the best results tie and every trial so far has been where more
     * than usual is expected.
     *
     * @param tolerance results this close count as tied
     */
    public static Optional<double[]> check(Step step, ScoreFunction expectation, double tolerance) {
        double[] values = step.evidence().results().values();
        double best = Ranks.quantile(values, 1);
        if (Arrays.stream(values).filter(value -> value >= best - tolerance).count() < TIES) {
            return Optional.empty();
        }
        Search search = Search.forTrial(step.setup(), step.evidence());
        List<double[]> probes = search.proposals(List.of(), PROBES);
        double[] expected = expectation.scores(probes);
        double usual = Arrays.stream(expected).average().orElse(0);
        return Arrays.stream(expectation.scores(step.evidence().points())).allMatch(mean -> mean > usual)
                ? search.pick(probes, Vectors.times(-1, expected))
                : Optional.empty();
    }
}
