package dev.preheat.internal.target;

import dev.preheat.internal.LatinHypercube;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.FailureRisk;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Key;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** Finds the setting of highest posterior mean in any context, from one random pool of starting points. Immutable. */
public final class BestSetting {
    private static final int SPREAD_PER_DECISION = 24;
    private static final int TRIED_PER_DECISION = 6;

    /** The pool stops growing at this many decisions. */
    private static final int DECISIONS = 10;

    /** A list of up to this many settings is searched whole. */
    private static final int SHORT_LIST = 512;

    /** Starting points nearer each other than this, in features, are taken to be on the same hill. */
    private static final double SAME_HILL = 0.12;

    /** What a point that is more likely to fail than not loses, in model units. */
    private static final double LIKELY_FAILURE = 1e6;

    /**
     * What a search found.
     *
     * @param legal the settings allowed in the context
     * @param ranked the starting points, best first
     */
    public record Found(Domain legal, double[] best, List<double[]> ranked) {}

    private final Roles roles;
    private final List<double[]> pool;
    private final Optional<FailureRisk> risk;
    private final long seed;

    /** Draws the pool: a Latin hypercube, the latest settings tried, and the best ones of some past tasks. */
    public BestSetting(Roles roles, List<Samples> past, Evidence evidence, UniformRandomProvider random) {
        this.roles = roles;
        Domain settings = roles.settings();
        int decisions = Math.min(DECISIONS, settings.space().parameters().size());
        int tried = TRIED_PER_DECISION * decisions;
        List<double[]> starts =
                new ArrayList<>(LatinHypercube.draw(SPREAD_PER_DECISION * decisions, settings.dimension(), random));
        // The best setting is often on a bound, so the outermost points are pushed there.
        double margin = 1.0 / SPREAD_PER_DECISION;
        starts.forEach(start -> Arrays.setAll(start, f -> start[f] * (1 + 2.2 * margin) - 1.1 * margin));
        List<double[]> results = evidence.results().points();
        results.subList(Math.max(0, results.size() - tried), results.size())
                .forEach(point -> starts.add(roles.setting(point)));
        int tasks = Math.min(past.size(), tried);
        for (Samples task : past.subList(past.size() - tasks, past.size())) {
            task.bestPoints(tried / tasks).forEach(point -> starts.add(roles.setting(point)));
        }
        pool = snap(settings, starts);
        risk = evidence.failed().isEmpty() ? Optional.empty() : Optional.of(new FailureRisk(evidence));
        seed = random.nextLong();
    }

    /** Returns what is found in a point's context; nothing if the constraints leave no setting there. */
    public Optional<Found> find(double[] context, ScoreFunction.Smooth mean, Effort effort) {
        Domain legal = roles.settingsAt(context);
        List<double[]> starts = legal.listed()
                .filter(all ->
                        all.size() <= SHORT_LIST || !legal.space().candidates().isEmpty())
                .orElseGet(() -> roles.isCoupled() ? snap(legal, pool) : pool);
        if (starts.isEmpty()) {
            return Optional.empty();
        }
        ScoreFunction.Smooth objective = new InContext(roles, context).restrict(avoidingFailure(mean));
        List<double[]> ranked = Ranks.top(starts, objective.scores(starts), starts.size());
        List<double[]> hills = new ArrayList<>();
        for (int i = 0; i < ranked.size() && hills.size() < effort.starts(); i++) {
            double[] start = ranked.get(i);
            if (hills.stream().allMatch(hill -> Vectors.squaredDistance(hill, start) > SAME_HILL * SAME_HILL)) {
                hills.add(start);
            }
        }
        // The best of a whole list needs no climbing.
        Optional<double[]> best =
                legal.listed().filter(all -> all.size() == starts.size()).isPresent()
                        ? Optional.of(ranked.get(0))
                        : Search.over(legal, Streams.of(seed, "setting", 0)).maximize(objective, hills, effort);
        return best.map(setting -> new Found(legal, setting, ranked));
    }

    /** Lowers the mean where evaluations are likely to fail: the model knows nothing there, and may hope too much. */
    private ScoreFunction.Smooth avoidingFailure(ScoreFunction.Smooth mean) {
        if (risk.isEmpty()) {
            return mean;
        }
        ScoreFunction loss = points -> points.stream()
                .mapToDouble(point -> risk.get().chanceOfSuccess(point) < 0.5 ? -LIKELY_FAILURE : 0)
                .toArray();
        return mean.plus(ScoreFunction.Smooth.of(
                loss,
                points -> new ScoreFunction.Slopes(
                        loss.scores(points), new double[points.size() * points.get(0).length])));
    }

    private static List<double[]> snap(Domain domain, List<double[]> settings) {
        return Key.distinct(settings.stream().map(domain::snap).filter(Objects::nonNull));
    }
}
