package dev.preheat.internal.summary;

import dev.preheat.engine.Inputs;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.MeanFunction;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.space.Key;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Places inducing points, most of them where the history is good. The sample's points, and some bred towards the optimum
 * of a {@link CoarseModel}, are weighted by their rank under that model, and {@link Pivots} chooses among them.
 */
final class InducingPoints {
    private static final int COARSE_POINTS = 336;

    /** A point at quantile q from the top weighs (q + this)⁻⁴, which puts half the weight on the best 4%. */
    private static final double FOCUS = 0.15;

    /** The pool holds this many points for each one chosen, or {@link #LEAST_POOL}. */
    private static final int POOL_PER_POINT = 3;

    private static final int LEAST_POOL = 4096;

    private static final int GENERATIONS = 6;
    private static final int PARENTS = 32;
    private static final int CHILDREN = 256;

    private final Setup setup;
    private final Encoding encoding;
    private final Plan unplaced;
    private final Hyperparameters hyper;
    private final UniformRandomProvider random = Streams.of(0, "inducing points", 0);

    /** The distinct points on offer, as features, with their weights: at first, how often each occurs. */
    private final Map<Key, Double> offered = new LinkedHashMap<>();

    private InducingPoints(Setup setup, Plan unplaced) {
        this.setup = setup;
        this.unplaced = unplaced;
        encoding = setup.domain().encoding();
        hyper = unplaced.hyperparameters(encoding);
    }

    /** Returns at most {@code count} points, warped. They do not depend on the seed, so that all seeds share a cache. */
    static double[] place(Setup setup, Plan unplaced, Survey survey, int count) {
        InducingPoints placer = new InducingPoints(setup, unplaced);
        survey.kept()
                .forEach(
                        task -> task.points().forEach(point -> placer.offered.merge(new Key(point), 1.0, Double::sum)));
        // With an environment or a context, bad values matter as much as good ones.
        if (placer.offered.size() > count && !setup.addsValues()) {
            placer.favourGoodPoints(survey);
        }
        return placer.choose(count);
    }

    private void favourGoodPoints(Survey survey) {
        CoarseModel coarse = CoarseModel.of(setup.engine(), encoding, unplaced.at(choose(COARSE_POINTS)), survey);
        Map<Key, Double> corrections = new HashMap<>();
        for (Survey.Drawn task : survey.sample()) {
            double[] own = coarse.corrections(task.kept(), unplaced.number(task.hash()));
            for (int i = 0; i < own.length; i++) {
                corrections.merge(new Key(task.kept().point(i)), own[i], Double::sum);
            }
        }
        List<Key> keys = List.copyOf(offered.keySet());
        List<double[]> inBounds =
                keys.stream().map(key -> clamp(key.features())).toList();
        double[] scores = coarse.mean().scores(inBounds);
        Arrays.setAll(
                scores,
                i -> scores[i] + corrections.getOrDefault(keys.get(i), 0.0) / offered.getOrDefault(keys.get(i), 1.0));
        int[] order = Ranks.top(scores, keys.size());
        double[] lengthscales = hyper.shared().lengthscales();
        for (int rank = 0; rank < order.length; rank++) {
            // A point outside today's bounds matters as far as it is correlated with the nearest one inside.
            double[] outside = Vectors.difference(keys.get(order[rank]).features(), inBounds.get(order[rank]));
            Arrays.setAll(outside, f -> outside[f] / lengthscales[f]);
            double reach = StrictMath.exp(-Math.min(10, Vectors.dot(outside, outside)));
            offered.merge(keys.get(order[rank]), reach * weight((double) rank / order.length), (a, b) -> a * b);
        }
        List<double[]> parents =
                Arrays.stream(order).limit(PARENTS).mapToObj(inBounds::get).toList();
        for (int generation = 0; generation < GENERATIONS; generation++) {
            parents = breed(parents, coarse.mean());
            parents.forEach(point -> offered.putIfAbsent(new Key(point), weight(0)));
        }
    }

    private static double weight(double quantile) {
        return StrictMath.pow(quantile + FOCUS, -4);
    }

    /** One generation of differential evolution. The whole history has far better rows than its sample has. */
    private List<double[]> breed(List<double[]> parents, MeanFunction mean) {
        List<double[]> children = new ArrayList<>();
        for (int i = 0; i < CHILDREN; i++) {
            double[] child = parents.get(i % parents.size()).clone();
            double[] to = parents.get(random.nextInt(parents.size()));
            double[] from = parents.get(random.nextInt(parents.size()));
            for (int f = 0; f < child.length; f++) {
                child[f] += encoding.isChoice(encoding.owner(f)) ? 0 : (to[f] - from[f]) / 2;
            }
            children.add(clamp(child));
        }
        return Arrays.stream(Ranks.top(mean.scores(children), PARENTS))
                .mapToObj(children::get)
                .toList();
    }

    /** Thins the points to a pool by priority sampling, which keeps every region's weight in expectation. */
    private double[] choose(int count) {
        List<Key> keys = List.copyOf(offered.keySet());
        double[] weights = offered.values().stream().mapToDouble(w -> w).toArray();
        double[] priorities = new double[weights.length];
        Arrays.setAll(priorities, i -> weights[i] / (1 - random.nextDouble()));
        int[] kept = Ranks.top(priorities, Math.max(LEAST_POOL, POOL_PER_POINT * count));
        double least = kept.length < weights.length ? priorities[kept[kept.length - 1]] : 0;
        Inputs pool = hyper.inputWarp()
                .apply(Vectors.flatten(Arrays.stream(kept)
                        .mapToObj(i -> keys.get(i).features())
                        .toList()));
        double[] shares = Arrays.stream(kept)
                .mapToDouble(i -> Math.max(least, weights[i]))
                .toArray();
        return Pivots.choose(setup.engine(), hyper.shared(), pool, shares, count, random);
    }

    private static double[] clamp(double[] features) {
        double[] clamped = new double[features.length];
        Arrays.setAll(clamped, f -> Vectors.clamp(features[f], 0, 1));
        return clamped;
    }
}
