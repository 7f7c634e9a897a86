package dev.preheat.internal.search;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Key;
import dev.preheat.internal.space.Sampler;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * Maximizes a {@link ScoreFunction} over the legal points of a domain, away from failures: score a batch, climb from the
 * best few by gradient, then polish among their discrete neighbours.
 */
public final class Search {
    /** At most this many listed points are proposed at once. */
    private static final int LISTED = 8192;

    /** A point more likely to fail than not ranks below every other, yet stays available as a last resort. */
    private static final double LIKELY_FAILURE = -1e9;

    /** Stands in for −∞, so that an eligible point of no value still outranks one that is likely to fail. */
    private static final double WORTHLESS = -1e8;

    private static final int PERTURBATIONS = 24;

    private final Domain domain;
    private final Evidence evidence;
    private final UniformRandomProvider random;
    private final Sampler sampler;
    private final Set<Key> taken;
    private final FailureRisk risk;
    private final double riskWeight;

    private Search(Domain domain, Evidence evidence, UniformRandomProvider random, Set<Key> taken, double riskWeight) {
        this.domain = domain;
        this.evidence = evidence;
        this.random = random;
        this.sampler = new Sampler(domain, random);
        this.taken = taken;
        this.risk = new FailureRisk(evidence);
        this.riskWeight = riskWeight;
    }

    /**
     * Returns a search for the next point to evaluate, for objectives in log space. It leaves out what is pending or
     * failed, and what has been evaluated unless that result is known to be noisy.
     */
    public static Search forTrial(Setup setup, Evidence evidence) {
        Set<Key> taken = new HashSet<>();
        evidence.pending().forEach(point -> taken.add(new Key(point)));
        evidence.failed().forEach(point -> taken.add(new Key(point)));
        boolean noisy = setup.options().noise().orElse(0) > 0
                && setup.domain().space().candidates().isEmpty();
        Samples results = evidence.results();
        for (int i = 0; i < results.size(); i++) {
            double variance = results.variances()[i];
            if (Double.isNaN(variance) ? !noisy : variance == 0) {
                taken.add(new Key(results.point(i)));
            }
        }
        return new Search(setup.domain(), evidence, setup.random("trial", evidence.trials()), taken, 2);
    }

    /** Returns a search for the point to recommend, which may be any legal one. */
    public static Search forAnswer(Setup setup, Domain domain, Evidence evidence) {
        return new Search(
                domain, evidence, setup.random("answer", evidence.results().size()), Set.of(), 0);
    }

    /** Returns a search over all legal points of a domain, which knows of no trials. */
    public static Search over(Domain domain, UniformRandomProvider random) {
        Evidence none = new Evidence(Samples.empty(domain.dimension()), List.of(), List.of());
        return new Search(domain, none, random, Set.of(), 0);
    }

    /** Returns this search's random stream, for other choices within the same step. */
    public UniformRandomProvider random() {
        return random;
    }

    /**
     * Returns distinct eligible points to score. In a listed space these are all of them, or a large sample. Otherwise
     * they are about {@code count}: the legal points nearest the anchors, points at many distances around the anchors
     * with the first favoured, and a third drawn uniformly.
     */
    public List<double[]> proposals(List<double[]> anchors, int count) {
        if (domain.listed().isPresent()) {
            List<double[]> eligible = eligible(domain.listed().get());
            return eligible.size() <= LISTED ? eligible : ListSampler.sample(random, eligible, LISTED);
        }
        List<double[]> points = new ArrayList<>();
        anchors.forEach(anchor -> points.add(domain.snap(anchor)));
        for (int i = 0; i < 2 * count / 3 && !anchors.isEmpty(); i++) {
            double[] anchor = anchors.get((int) (anchors.size() * StrictMath.pow(random.nextDouble(), 3)));
            points.add(sampler.near(anchor, 0.4 * StrictMath.pow(0.03, random.nextDouble())));
        }
        points.addAll(sampler.next(anchors.isEmpty() ? count : count / 3 + 1));
        return eligible(points.stream().filter(Objects::nonNull).toList());
    }

    /** Returns an eligible point far from all trials so far; nothing if the space is used up. */
    public Optional<double[]> spread() {
        List<double[]> trials = evidence.points();
        // The best of a few, since the best of many is always a corner.
        return bestOfRandom(
                trials.isEmpty() ? 1 : 16,
                points -> points.stream()
                        .mapToDouble(point -> StrictMath.log(trials.stream()
                                .mapToDouble(trial -> Vectors.squaredDistance(trial, point))
                                .min()
                                .orElse(1)))
                        .toArray());
    }

    /** Returns an eligible point drawn uniformly, though not where failure is likely; nothing if none is left. */
    public Optional<double[]> uniform() {
        return bestOfRandom(evidence.failed().isEmpty() ? 1 : 4, points -> new double[points.size()]);
    }

    /** Returns the best eligible point found from the legal {@code starts}; nothing if none of them is eligible. */
    public Optional<double[]> maximize(ScoreFunction objective, List<double[]> starts, Effort effort) {
        return starts.isEmpty() ? Optional.empty() : refine(objective, starts, objective.scores(starts), effort);
    }

    /** Returns the best eligible one of some legal points, as it is; nothing if none of them is eligible. */
    public Optional<double[]> pick(List<double[]> points, double[] scores) {
        Leader leader = new Leader();
        leader.consider(points, scores);
        return leader.point.length == 0 ? Optional.empty() : Optional.of(leader.point);
    }

    /** As {@link #maximize}, for starts that have been scored already. */
    public Optional<double[]> refine(ScoreFunction objective, List<double[]> starts, double[] scores, Effort effort) {
        Leader leader = new Leader();
        double[] adjusted = leader.consider(starts, scores);
        if (leader.point.length == 0) {
            return Optional.empty();
        }
        if (!domain.space().candidates().isEmpty()
                || domain.listed()
                        .map(all -> starts.size() + taken.size() >= all.size())
                        .orElse(false)) {
            return Optional.of(leader.point);
        }
        if (objective instanceof ScoreFunction.Smooth smooth && effort.ascentSteps() > 0) {
            List<double[]> best = Ranks.top(starts, adjusted, effort.starts());
            leader.consider(climb(smooth, best, effort.ascentSteps()), objective);
        }
        polish(objective, leader, effort.localRounds());
        return Optional.of(leader.point);
    }

    /** Runs the ascents side by side, one batched evaluation a step, and returns the legal points where they end. */
    private List<double[]> climb(ScoreFunction.Smooth objective, List<double[]> starts, int steps) {
        int dimension = domain.dimension();
        List<Ascent> ascents = starts.stream()
                .map(start -> new Ascent(start, domain::relax, 0.03, 1e-7))
                .toList();
        for (int step = 0; step < steps; step++) {
            List<Ascent> running =
                    ascents.stream().filter(ascent -> !ascent.isDone()).toList();
            if (running.isEmpty()) {
                break;
            }
            ScoreFunction.Slopes slopes =
                    objective.slopes(running.stream().map(Ascent::next).toList());
            for (int i = 0; i < running.size(); i++) {
                boolean[] movable = domain.movable(running.get(i).best());
                double[] gradient = new double[dimension];
                for (int f = 0; f < dimension; f++) {
                    gradient[f] = movable[f] ? slopes.gradients()[i * dimension + f] : 0;
                }
                running.get(i).report(slopes.scores()[i], gradient);
            }
        }
        return ascents.stream()
                .map(ascent -> domain.snap(ascent.best()))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Moves to better discrete neighbours and, where gradients cannot be followed, to ever closer perturbations. */
    private void polish(ScoreFunction objective, Leader leader, int rounds) {
        boolean perturb = (!(objective instanceof ScoreFunction.Smooth)
                        || !evidence.failed().isEmpty())
                && domain.hasReals();
        double radius = 0.1;
        for (int round = 0; round < rounds; round++, radius /= 2) {
            double before = leader.score;
            List<double[]> around = new ArrayList<>(domain.neighbours(leader.point));
            for (int i = 0; perturb && i < PERTURBATIONS; i++) {
                Optional.ofNullable(sampler.near(leader.point, radius)).ifPresent(around::add);
            }
            leader.consider(around, objective);
            if (leader.score == before && !perturb) {
                return;
            }
        }
    }

    private Optional<double[]> bestOfRandom(int count, ScoreFunction objective) {
        List<double[]> points = domain.listed().map(this::eligible).orElseGet(() -> eligible(sampler.next(count + 32)));
        List<double[]> few =
                points.isEmpty() ? points : ListSampler.sample(random, points, Math.min(count, points.size()));
        Leader leader = new Leader();
        leader.consider(few, objective);
        return few.isEmpty() ? Optional.empty() : Optional.of(leader.point);
    }

    private List<double[]> eligible(List<double[]> points) {
        return Key.distinct(points.stream().filter(point -> !taken.contains(new Key(point))));
    }

    /** The best eligible point seen, by score adjusted for the risk of failure. */
    private final class Leader {
        double[] point = new double[0];
        double score = Double.NEGATIVE_INFINITY;

        void consider(List<double[]> points, ScoreFunction objective) {
            List<double[]> eligible = eligible(points);
            if (!eligible.isEmpty()) {
                consider(eligible, objective.scores(eligible));
            }
        }

        double[] consider(List<double[]> points, double[] scores) {
            double[] adjusted = new double[scores.length];
            for (int i = 0; i < scores.length; i++) {
                if (Double.isNaN(scores[i])) {
                    throw new ArithmeticException("the score of " + domain.decode(points.get(i)) + " is NaN");
                }
                double chance = risk.chanceOfSuccess(points.get(i));
                adjusted[i] = taken.contains(new Key(points.get(i)))
                        ? Double.NEGATIVE_INFINITY
                        : Math.max(WORTHLESS, scores[i])
                                + riskWeight * StrictMath.log(chance)
                                + (chance < 0.5 ? LIKELY_FAILURE : 0);
                if (adjusted[i] > score) {
                    score = adjusted[i];
                    point = points.get(i);
                }
            }
            return adjusted;
        }
    }
}
