package dev.preheat.internal.acquisition;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.space.Sampler;
import dev.preheat.internal.target.BestSetting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * Draws the contexts that one step looks at, and in each the settings that stand for all. Those are the best setting,
 * settings at many distances from it, and a spread of others. Without the first two kinds, the value of a trial would
 * depend mostly on how near a random setting happened to fall to the best one.
 */
final class Discretization {
    private static final int SPREAD = 28;
    private static final int LEAST_NEAR = 6;
    private static final int MOST_NEAR = 24;
    private static final double FARTHEST = 0.25;
    private static final double NEAREST = 0.008;
    private static final Effort EFFORT = new Effort(1, 6, 1);

    /**
     * The points in one context, among which its final choice is taken to be.
     *
     * @param legal all settings that are allowed there
     * @param trials how many of the first points may be suggested
     */
    record Slice(Domain legal, List<double[]> points, int trials) {}

    private final Roles roles;
    private final ScoreFunction.Smooth mean;
    private final Search search;
    private final UniformRandomProvider random;
    private final BestSetting bestSetting;

    Discretization(Setup setup, Roles roles, ScoreFunction.Smooth mean, Evidence evidence) {
        this.roles = roles;
        this.mean = mean;
        search = Search.forTrial(setup, evidence);
        random = setup.random("discretization", evidence.trials());
        bestSetting = new BestSetting(roles, setup.past(), evidence, random);
    }

    /** Returns slices in at most {@code count} contexts drawn from their distribution, made legal in {@code free}. */
    List<Slice> drawn(int count, Domain free) {
        return roles.draw(count, random).stream()
                .map(free::snap)
                .filter(Objects::nonNull)
                .map(point -> new Key(roles.given(point)))
                .distinct()
                .flatMap(context -> around(context.features()).stream())
                .toList();
    }

    /** Returns slices in at most {@code count} of the contexts that still have eligible candidates. */
    List<Slice> ofCandidates(int count) {
        Map<Key, List<double[]>> byContext = new LinkedHashMap<>();
        for (double[] candidate : search.proposals(List.of(), count)) {
            byContext
                    .computeIfAbsent(new Key(roles.given(candidate)), key -> new ArrayList<>())
                    .add(candidate);
        }
        List<List<double[]>> groups = new ArrayList<>(byContext.values());
        ListSampler.shuffle(random, groups);
        return groups.stream()
                .limit(count)
                .flatMap(group -> among(group).stream())
                .toList();
    }

    private Optional<Slice> around(double[] context) {
        return bestSetting.find(context, mean, EFFORT).map(found -> {
            List<double[]> settings = rivals(found);
            Sampler sampler = new Sampler(found.legal(), random);
            int near = Math.min(
                    MOST_NEAR,
                    LEAST_NEAR + 2 * found.legal().space().parameters().size());
            for (int i = 0; i < near; i++) {
                double radius = FARTHEST * Math.pow(NEAREST / FARTHEST, (i + random.nextDouble()) / near);
                Optional.ofNullable(sampler.near(found.best(), radius)).ifPresent(settings::add);
            }
            List<double[]> points = Key.distinct(settings.stream().map(setting -> roles.join(setting, context)));
            return new Slice(found.legal(), points, points.size());
        });
    }

    private Optional<Slice> among(List<double[]> candidates) {
        double[] context = candidates.get(0);
        return bestSetting.find(context, mean, EFFORT).map(found -> {
            List<double[]> points = shortlist(Ranks.top(candidates, mean.scores(candidates), candidates.size()));
            int trials = points.size();
            rivals(found).forEach(setting -> points.add(roles.join(setting, context)));
            return new Slice(found.legal(), points, trials);
        });
    }

    private List<double[]> rivals(BestSetting.Found found) {
        List<double[]> settings = shortlist(found.ranked());
        settings.add(found.best());
        return settings;
    }

    /** Keeps {@link #SPREAD} of the ranked: half from the top, and half at random from the rest. */
    private List<double[]> shortlist(List<double[]> ranked) {
        if (ranked.size() <= SPREAD) {
            return new ArrayList<>(ranked);
        }
        List<double[]> kept = ListSampler.sample(random, ranked.subList(SPREAD / 2, ranked.size()), SPREAD / 2);
        kept.addAll(ranked.subList(0, SPREAD / 2));
        return kept;
    }
}
