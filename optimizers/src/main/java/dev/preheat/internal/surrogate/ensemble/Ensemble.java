package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.Trend;
import dev.preheat.internal.surrogate.base.RecentTasks;
import dev.preheat.internal.surrogate.blend.Blend;
import dev.preheat.internal.surrogate.shift.ShiftModel;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mixture of whole models. Their weights start from a test on the past, and each result multiplies them by how well
 * each model predicted it before seeing it.
 */
public final class Ensemble implements Surrogate {
    private static final System.Logger LOG = System.getLogger(Ensemble.class.getName());

    /** Each model starts with at least this weight, since today may be unlike every past task. */
    private static final double LEAST_WEIGHT = 0.01;

    /**
     * The joint model's first weight. It is fitted again with today's results and warps the inputs, which the shift model
     * cannot afford, so it joins where one fit takes the whole history. It has had no test, and must earn its say.
     */
    private static final double JOINT_WEIGHT = 0.1;

    /** With each result this share of the weight goes back to where it started, so that no model is ever out for good. */
    private static final double RETURN = 0.02;

    /** Only this many of the latest results are scored, which bounds the work of a restart. */
    private static final int WINDOW = 32;

    /**
     * Models below this share of the heaviest one's weight are left out of a belief. Along a flat valley, even a little of a
     * crude model's slope would outweigh all of a precise one's.
     */
    private static final double NEGLIGIBLE = 0.2;

    /** A model with no history needs this many results to know their level and spread. */
    private static final int COLD_RESULTS = 3;

    /**
     * One of the models.
     *
     * @param leastResults with fewer it has nothing to say, and its weight waits
     */
    private record Member(String name, Surrogate model, int leastResults) {}

    /**
     * The models and their first weights.
     *
     * @param key covers all that their predictions depend on, besides the results
     */
    private record Roster(List<Member> members, double[] start, String key) {}

    private final Setup setup;
    private final double negligible;
    private final Supplier<Roster> roster;
    private final List<Surrogate> owned = new ArrayList<>();
    private @Nullable Belief belief;
    private Samples seen;

    /** For each result of {@link #seen}, the members' relative scores; empty where they were not needed. */
    private final List<double[]> scores = new ArrayList<>();

    private Ensemble(Setup setup, double negligible, Function<Ensemble, Roster> members) {
        this.setup = setup;
        this.negligible = negligible;
        roster = new Lazy<>(() -> members.apply(this));
        seen = Samples.empty(setup.domain().dimension());
    }

    /** Returns the default model: the shift model, Blend, and those that need no history. Together they suit a CPU. */
    public static Surrogate byDefault(Setup setup) {
        return setup.past().isEmpty() ? cold(setup) : new Ensemble(setup.host(), NEGLIGIBLE, Ensemble::everything);
    }

    private static Surrogate cold(Setup setup) {
        return setup.addsValues() ? new JointModel(setup) : new Ensemble(setup, NEGLIGIBLE, Ensemble::alone);
    }

    /**
     * Returns wsKG's model: one Gaussian process over all tasks, or the shift model, whichever has more weight. They are
     * not mixed, since the first may be on a device.
     */
    public static Surrogate joint(Setup setup) {
        return setup.past().isEmpty() ? cold(setup) : new Ensemble(setup, 1, Ensemble::jointOrShifted);
    }

    @Override
    public Belief given(Samples results) {
        if (belief != null && results.sameAs(seen)) {
            return belief;
        }
        List<Member> members = roster.get().members;
        double[] weights = weights(results);
        Arrays.setAll(weights, m -> results.size() < members.get(m).leastResults ? 0 : weights[m]);
        LOG.log(Level.DEBUG, () -> "models after " + results.size() + " results: " + describe(members, weights));
        int heaviest = Ranks.argmax(weights);
        int[] kept = IntStream.range(0, weights.length)
                .filter(m -> m == heaviest || weights[m] > negligible * weights[heaviest])
                .toArray();
        belief = Belief.mixture(
                IntStream.of(kept)
                        .mapToObj(m -> members.get(m).model.given(results))
                        .toList(),
                Vectors.select(weights, kept));
        return belief;
    }

    @Override
    public void close() {
        owned.forEach(Surrogate::close);
    }

    /** The fitted process answers alone until there is something to weigh. */
    private Roster alone() {
        List<Member> members = withoutHistory(0);
        return new Roster(
                members,
                Vectors.filled(members.size(), 1),
                digest("cold-scores", RecentTasks.of(setup)).key());
    }

    private Roster everything() {
        RecentTasks recent = RecentTasks.of(setup);
        List<Member> members = withoutHistory(COLD_RESULTS);
        int cold = members.size();
        Transfer blend = own(new Blend(setup, () -> recent));
        members.add(new Member("blend", new BestAndLatest(blend), 0));
        double[] tested = {0, 1};
        if (!recent.tasks().isEmpty()) {
            Transfer shift = own(new ShiftModel(setup, () -> recent));
            members.add(new Member("shift", new BestAndLatest(shift), 0));
            tested = Digest.cached(
                    setup.cache(), digest("held-out", recent).key(), () -> HeldOut.weights(blend, shift, recent));
        }
        double[] start =
                Vectors.concat(Vectors.filled(cold, tested[0] / cold), Arrays.copyOfRange(tested, 1, tested.length));
        Vectors.addTo(start, LEAST_WEIGHT, Vectors.filled(start.length, 1));
        if (setup.pastRows() <= Fitter.ROWS && recent.mayShareUnit()) {
            members.add(new Member("joint", own(new JointModel(setup)), 0));
            start = Vectors.concat(start, JOINT_WEIGHT * (1 - tested[0]) + LEAST_WEIGHT);
        }
        return new Roster(members, start, digest("default-scores", recent).key());
    }

    /** Returns a fitted Gaussian process and, unless values are added up, a {@link Trend}. */
    private List<Member> withoutHistory(int leastResults) {
        Setup cold = setup.withPast(List.of());
        Surrogate fitted = own(new JointModel(cold));
        if (setup.addsValues()) {
            // A trial at a low value is then worth as much as any other.
            return new ArrayList<>(List.of(new Member("fitted", fitted, leastResults)));
        }
        int parameters = setup.domain().encoding().parameterCount();
        return new ArrayList<>(List.of(
                new Member("fitted", new Cautious(fitted, parameters), leastResults),
                new Member("trend", new BestAndLatest(new Cautious(own(new Trend(cold)), parameters)), COLD_RESULTS)));
    }

    /** The shift model starts ahead only if it sees the whole history. */
    private Roster jointOrShifted() {
        RecentTasks recent = RecentTasks.of(setup.host());
        List<Member> members = new ArrayList<>(List.of(new Member("joint", own(new JointModel(setup)), 0)));
        double[] start = {1};
        if (!recent.tasks().isEmpty()) {
            members.add(new Member("shift", new BestAndLatest(own(new ShiftModel(setup.host(), () -> recent))), 0));
            boolean whole = recent.tasks().stream().mapToLong(Samples::size).sum() == setup.pastRows();
            start = new double[] {1, whole ? 2 : 0.5};
        }
        return new Roster(members, start, digest("joint-scores", recent).key());
    }

    private <T extends Surrogate> T own(T model) {
        owned.add(model);
        return model;
    }

    private Digest digest(String kind, RecentTasks recent) {
        Digest digest = recent.digest(kind, setup).add(setup.past());
        return setup.archived() == null
                ? digest
                : digest.add(setup.archived().survey().checksum());
    }

    private double[] weights(Samples results) {
        int shared = results.startsWith(seen) ? seen.size() : 0;
        scores.subList(shared, scores.size()).clear();
        seen = results;
        int first = Math.max(0, results.size() - WINDOW);
        while (scores.size() < results.size()) {
            scores.add(new double[0]);
        }
        double[] start = Vectors.times(1 / Vectors.sum(roster.get().start), roster.get().start);
        double[] weights = start.clone();
        for (int i = first; i < results.size(); i++) {
            if (scores.get(i).length == 0) {
                Samples upTo = results.head(i + 1);
                String key = Digest.of("scores").add(roster.get().key).add(upTo).key();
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
        List<Member> members = roster.get().members;
        int[] awake = IntStream.range(0, members.size())
                .filter(m -> before >= members.get(m).leastResults)
                .toArray();
        double[] relative = LogScore.relative(IntStream.of(awake)
                .mapToObj(m -> LogScore.of(members.get(m).model.given(known), last, LogScore.fence(known)))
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
                        String.format(Locale.ROOT, "%s %.2f", members.get(m).name, weights[m] / Vectors.sum(weights)))
                .collect(Collectors.joining(", "));
    }
}
