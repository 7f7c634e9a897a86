package dev.preheat.internal.acquisition;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import java.util.Optional;

/** How {@code auto} and Blend choose: first the history's best guess, then by expected improvement. */
public final class DefaultAcquisition {
    /** A few results may tie because both are optimal. This many, and no others, suggest a plateau. */
    private static final int TIES = 4;

    private DefaultAcquisition() {}

    /**
     * Results that all tie favour no model and no direction, so the history cannot be found wrong. While they do, every
     * other trial is a point far from them.
     */
    public static Optional<double[]> choose(Step step) {
        Samples results = step.evidence().results();
        boolean unlimited = step.limits().bounded().isEmpty();
        if (unlimited && step.evidence().hopeful().isEmpty()) {
            return step.maximize(step.belief().mean(true), step.candidates(Integer.MAX_VALUE), 15);
        }
        if (unlimited && results.size() >= TIES && results.size() % 2 == 0 && Ranks.allTie(results.values())) {
            return step.search().spread();
        }
        return ExpectedImprovement.whileInformative(step);
    }
}
