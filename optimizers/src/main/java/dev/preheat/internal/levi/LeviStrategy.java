package dev.preheat.internal.levi;

import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.levi.Discretization.Slice;
import dev.preheat.internal.planner.Batches;
import dev.preheat.internal.roles.RoleStrategy;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;

/**
 * Parallel MaxLEVI, after Groves, Pearce and Branke. A trial goes where {@link LocalValue} is highest. Pending trials
 * act through a {@link Penalty} alone, so the trials of a batch share one posterior and one {@link Discretization}.
 */
public final class LeviStrategy extends RoleStrategy {
    private static final int CONTEXTS_PER_PARAMETER = 32;
    private static final int MOST_CONTEXTS = 64;

    /** After this many pending trials the contexts of one discretization run short, and another is drawn. */
    private static final int TRIALS_PER_ROUND = 16;

    /** Each context costs about 32 solves of rows² operations; a round spends about this many on them. */
    private static final double SOLVE_BUDGET = 2e10;

    private final Penalty penalty;
    private final Domain free;

    public LeviStrategy(Setup setup, Penalty penalty) {
        super(setup);
        this.penalty = penalty;
        free = roles.withFreeDecisions();
    }

    @Override
    public List<double[]> suggest(Evidence evidence, int count) {
        if (evidence.results().size() + setup.pastRows() < Batches.FIRST_RESULTS) {
            return Batches.greedy(
                    evidence, count, sofar -> Search.forTrial(setup, sofar).spread());
        }
        Posterior posterior = model.posterior(evidence.results());
        double noise = model.sampleNoise(posterior.hyperparameters(), evidence.results());
        Batches.believe(posterior, new Evidence(evidence.results(), List.of(), evidence.failed()), noise);
        return Batches.greedy(evidence, count, new Batch(new LocalValue(roles, posterior, noise))::next);
    }

    @Override
    public Recommendation best(Evidence evidence) {
        throw new IllegalStateException("the best setting depends on the context; give a value for "
                + roles.givens().stream()
                        .map(given -> setup.domain().space().parameters().get(given.parameter()))
                        .map(parameter -> "\"" + parameter.name() + "\"")
                        .collect(Collectors.joining(" and ")));
    }

    @Override
    public Policy policy(Evidence evidence) {
        return new ContextPolicy(setup, roles, evidence, model.posterior(evidence.results()));
    }

    /** Chooses trials one after another under one posterior. Each call has one more trial pending than the last. */
    private final class Batch {
        private final LocalValue value;
        private final ToDoubleBiFunction<double[], double[]> logFactor;
        private final double affordable;
        private final List<double[]> points = new ArrayList<>();
        private final List<Slice> sliceOfPoint = new ArrayList<>();
        private double[] scores = new double[0];
        private int round = -1;

        /** How many pending trials the scores allow for. */
        private int penalized;

        Batch(LocalValue value) {
            this.value = value;
            logFactor = penalty.under(value.posterior().hyperparameters().shared(), roles);
            affordable = SOLVE_BUDGET / Math.pow(value.posterior().rows(), 2) / 32;
        }

        Optional<double[]> next(Evidence evidence) {
            List<double[]> pending = evidence.pending();
            if (round != pending.size() / TRIALS_PER_ROUND) {
                round = pending.size() / TRIALS_PER_ROUND;
                discretize(new Evidence(
                        evidence.results(), pending.subList(0, round * TRIALS_PER_ROUND), evidence.failed()));
            }
            for (; penalized < pending.size(); penalized++) {
                for (int i = 0; i < scores.length; i++) {
                    scores[i] += logFactor.applyAsDouble(points.get(i), pending.get(penalized));
                }
            }
            Search search = Search.forTrial(setup, evidence);
            return search.pick(points, scores)
                    .flatMap(point -> refine(points.indexOf(point), search, pending))
                    .or(search::spread);
        }

        private void discretize(Evidence evidence) {
            int most = Math.min(
                    MOST_CONTEXTS, CONTEXTS_PER_PARAMETER * roles.givens().size());
            int count = (int) Vectors.clamp(affordable, TRIALS_PER_ROUND, most);
            Discretization discretization =
                    new Discretization(setup, roles, value.posterior().mean(), evidence);
            List<Slice> slices = setup.domain().space().candidates().isEmpty()
                    ? discretization.drawn(count, free)
                    : discretization.ofCandidates(count);
            List<double[]> values = slices.isEmpty() ? List.of() : value.of(slices);
            points.clear();
            sliceOfPoint.clear();
            scores = new double[slices.stream().mapToInt(Slice::trials).sum()];
            penalized = 0;
            for (int s = 0; s < slices.size(); s++) {
                for (int i = 0; i < slices.get(s).trials(); i++) {
                    scores[points.size()] = values.get(s)[i];
                    points.add(slices.get(s).points().get(i));
                    sliceOfPoint.add(slices.get(s));
                }
            }
        }

        /** Returns the better of a point and the top of its hill, which may be taken or crowded. */
        private Optional<double[]> refine(int index, Search search, List<double[]> pending) {
            Effort effort = new Effort(1, (int) Vectors.clamp(affordable / 8, 0, 8), 1);
            LocalValue.Scored top = value.climb(sliceOfPoint.get(index), points.get(index), effort, search.random());
            double crowding = pending.stream()
                    .mapToDouble(trial -> logFactor.applyAsDouble(top.point(), trial))
                    .sum();
            return search.pick(
                    List.of(points.get(index), top.point()), new double[] {scores[index], top.score() + crowding});
        }
    }
}
