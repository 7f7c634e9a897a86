package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.ensemble.Roster.Member;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A mixture of whole models. Their weights start from a test on the past, and each result multiplies them by how well
 * each model predicted it before seeing it.
 */
public final class Ensemble extends Recomputing {
    private static final System.Logger LOG = System.getLogger(Ensemble.class.getName());

    /** With each result this share of the weight goes back to where it started, so that no model is ever out for good. */
    private static final double RETURN = 0.02;

    /** Only this many of the latest results are scored, which bounds the work of a restart. */
    private static final int WINDOW = 32;

    /**
     * Models below this share of the heaviest one's weight are left out of a belief. Along a flat valley, even a little of a
     * crude model's slope would outweigh all of a precise one's.
     */
    private static final double NEGLIGIBLE = 0.2;

    /** A second model keeps the first from acting alone on a wild guess. A third would add half to the time of a step. */
    private static final int MOST_MIXED = 2;

    private final Setup setup;
    private final double negligible;
    private final Scope lasting = new Scope();
    private final Supplier<Roster> roster;
    private Samples scored;

    /** For each result of {@link #scored}, the members' relative scores; empty where they were not needed. */
    private final List<double[]> scores = new ArrayList<>();

    private Ensemble(Setup setup, double negligible, Function<Setup, Roster> members) {
        this.setup = setup;
        this.negligible = negligible;
        roster = new Lazy<>(() -> lasting.own(members.apply(setup)));
        scored = Samples.empty(setup.domain().dimension());
    }

    /** Returns the default model, of all that a {@link Roster} has. With a history they suit a CPU. */
    public static Surrogate byDefault(Setup setup) {
        return setup.past().isEmpty() ? cold(setup) : new Ensemble(setup.host(), NEGLIGIBLE, Roster::tested);
    }

    /** As {@link #byDefault}, for an outcome whose highest point is all that is sought. Past best rows then say where it is. */
    public static Surrogate forPeak(Setup setup) {
        if (setup.past().isEmpty()) {
            return cold(setup);
        }
        Ensemble all = new Ensemble(setup.host(), NEGLIGIBLE, Roster::tested);
        return new Anchored(all, () -> all.roster.get().optima());
    }

    private static Surrogate cold(Setup setup) {
        return setup.addsValues() ? new JointModel(setup) : new Ensemble(setup, NEGLIGIBLE, Roster::cold);
    }

    /**
     * Returns wsKG's model: one Gaussian process over all tasks, or the shift model, whichever has more weight. They are
     * not mixed, since the first may be on a device.
     */
    public static Surrogate joint(Setup setup) {
        return setup.past().isEmpty() ? cold(setup) : new Ensemble(setup, 1, Roster::jointOrShifted);
    }

    @Override
    protected Belief infer(Samples results) {
        List<Member> members = roster.get().members();
        double[] weights = weights(results);
        Arrays.setAll(weights, m -> results.size() < members.get(m).leastResults() ? 0 : weights[m]);
        LOG.log(Level.DEBUG, () -> "models after " + results.size() + " results: " + describe(members, weights));
        int[] ranked = Ranks.top(weights, Math.min(weights.length, MOST_MIXED));
        int[] kept = IntStream.of(ranked)
                .filter(m -> m == ranked[0] || weights[m] > negligible * weights[ranked[0]])
                .toArray();
        return Belief.mixture(
                IntStream.of(kept)
                        .mapToObj(m -> members.get(m).model().given(results))
                        .toList(),
                Vectors.select(weights, kept));
    }

    @Override
    public void close() {
        super.close();
        lasting.close();
    }

    private double[] weights(Samples results) {
        int shared = results.startsWith(scored) ? scored.size() : 0;
        scores.subList(shared, scores.size()).clear();
        scored = results;
        int first = Math.max(0, results.size() - WINDOW);
        while (scores.size() < results.size()) {
            scores.add(new double[0]);
        }
        double[] start = roster.get().weights();
        double[] weights = start.clone();
        for (int i = first; i < results.size(); i++) {
            if (scores.get(i).length == 0) {
                Samples upTo = results.head(i + 1);
                String key =
                        Digest.of("scores").add(roster.get().key()).add(upTo).key();
                scores.set(i, Digest.cached(setup.cache(), key, () -> scoreLast(upTo)));
            }
            update(weights, scores.get(i), start);
        }
        return weights;
    }

    /** Returns how well each member predicted the last result from the others; +∞ for one that had nothing to say. */
    private double[] scoreLast(Samples results) {
        int before = results.size() - 1;
        Samples known = results.head(before);
        Samples last = results.select(new int[] {before});
        List<Member> members = roster.get().members();
        int[] awake = IntStream.range(0, members.size())
                .filter(m -> before >= members.get(m).leastResults())
                .toArray();
        double[] relative = LogScore.relative(IntStream.of(awake)
                .mapToObj(m -> LogScore.of(members.get(m).model().given(known), last, LogScore.fence(known)))
                .toList());
        double[] all = Vectors.filled(members.size(), Double.POSITIVE_INFINITY);
        IntStream.range(0, awake.length).forEach(i -> all[awake[i]] = relative[i]);
        return all;
    }

    /** Bayes' rule among the members that made a prediction. */
    private static void update(double[] weights, double[] scores, double[] start) {
        double before = 0;
        double after = 0;
        for (int m = 0; m < weights.length; m++) {
            if (Double.isFinite(scores[m])) {
                before += weights[m];
                weights[m] *= StrictMath.exp(scores[m]);
                after += weights[m];
            }
        }
        for (int m = 0; m < weights.length; m++) {
            weights[m] =
                    (1 - RETURN) * weights[m] * (Double.isFinite(scores[m]) ? before / after : 1) + RETURN * start[m];
        }
    }

    private static String describe(List<Member> members, double[] weights) {
        return IntStream.range(0, weights.length)
                .mapToObj(m ->
                        String.format(Locale.ROOT, "%s %.2f", members.get(m).name(), weights[m] / Vectors.sum(weights)))
                .collect(Collectors.joining(", "));
    }
}
