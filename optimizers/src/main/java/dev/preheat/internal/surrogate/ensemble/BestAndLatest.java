package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Shows a model only the best and the latest results once there are many. It suits a model that starts afresh with each
 * result, beside one that takes them all. It does not close the model.
 */
record BestAndLatest(Surrogate model) implements Surrogate {
    /** A history matters most in the first few dozen results, and here a fit still takes only tens of milliseconds. */
    private static final int MOST = 96;

    @Override
    public Belief given(Samples results) {
        int n = results.size();
        if (n <= MOST) {
            return model.given(results);
        }
        int[] rows = IntStream.concat(IntStream.range(n - MOST / 2, n), IntStream.of(Ranks.top(results.values(), n)))
                .distinct()
                .limit(MOST)
                .sorted()
                .toArray();
        return model.given(results.select(rows))
                .map(part -> new Component(
                        part.weight(),
                        part.process(),
                        part.warp(),
                        part.noise(),
                        part.roughness(),
                        part.tilt(),
                        () -> leaveOneOut(part, results, rows)));
    }

    @Override
    public void close() {}

    /** A result that the model was not shown is left out already. */
    private static Marginals leaveOneOut(Component part, Samples results, int[] shown) {
        Marginals all = part.process().marginals(results.points());
        Arrays.setAll(all.variances(), i -> all.variances()[i] + part.noise() + part.roughness());
        Marginals own = part.leaveOneOut().get();
        for (int i = 0; i < shown.length; i++) {
            all.means()[shown[i]] = own.means()[i];
            all.variances()[shown[i]] = own.variances()[i];
        }
        return all;
    }
}
