package dev.preheat.internal.model;

import dev.preheat.internal.Resource;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import java.util.List;

/** One surrogate for each of a problem's outcomes. They are independent of each other. */
public record OutcomeModels(Problem problem, List<Surrogate> surrogates) implements Resource {
    /** Returns the belief about one outcome, given its results. */
    public Belief belief(int outcome, Evidence evidence) {
        return surrogates.get(outcome).given(evidence.outcomes().get(outcome));
    }

    @Override
    public void close() {
        surrogates.forEach(Surrogate::close);
    }
}
