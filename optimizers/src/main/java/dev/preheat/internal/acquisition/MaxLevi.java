package dev.preheat.internal.acquisition;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.acquisition.Discretization.Slice;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.search.Search;
import dev.preheat.internal.target.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Parallel MaxLEVI, after Groves, Pearce and Branke. A trial goes where {@link LocalValue} is highest. Pending trials
 * act through a {@link Penalty} alone, so the trials of a batch share one belief and one {@link Discretization}.
 */
public final class MaxLevi implements Acquisition {
    private static final int CONTEXTS_PER_PARAMETER = 32;
    private static final int MOST_CONTEXTS = 64;

    /** After this many pending trials the contexts of one discretization run short, and another is drawn. */
    private static final int TRIALS_PER_ROUND = 16;

    /** A context costs about 32 solves, and a round may spend as much as four steps. */
    private static final double CONTEXTS_PER_SOLVE = 4.0 / 32;

    private final Roles roles;
    private final Penalty penalty;
    private final List<double[]> points = new ArrayList<>();
    private final List<Slice> sliceOfPoint = new ArrayList<>();
    private double[] scores = new double[0];
    private int round = -1;

    /** How many pending trials the scores allow for. */
    private int penalized;

    public MaxLevi(Roles roles, Penalty penalty) {
        this.roles = roles;
        this.penalty = penalty;
    }

    @Override
    public Optional<double[]> choose(Step step) {
        Evidence evidence = step.evidence();
        Component gaussian = step.gaussian();
        GaussianProcess process = step.own(Posterior.assuming(gaussian.process(), evidence.failed(), gaussian.noise()));
        LocalValue value = new LocalValue(roles, process, gaussian.noise() + gaussian.roughness());
        var logFactor = penalty.under(Objects.requireNonNull(process.kernel()), roles);
        double affordable = CONTEXTS_PER_SOLVE * step.affordable();
        List<double[]> pending = evidence.pending();
        if (round != pending.size() / TRIALS_PER_ROUND) {
            round = pending.size() / TRIALS_PER_ROUND;
            Evidence atStart =
                    new Evidence(evidence.outcomes(), pending.subList(0, round * TRIALS_PER_ROUND), evidence.failed());
            discretize(step, value, atStart, affordable);
        }
        for (; penalized < pending.size(); penalized++) {
            for (int i = 0; i < scores.length; i++) {
                scores[i] += logFactor.applyAsDouble(points.get(i), pending.get(penalized));
            }
        }
        Search search = step.search();
        return search.pick(points, scores)
                .flatMap(point -> {
                    if (!step.limits().bounded().isEmpty() || step.discount().isPresent()) {
                        return Optional.of(point); // The climb knows the objective alone.
                    }
                    // The top of the point's hill may be taken or crowded.
                    int index = points.indexOf(point);
                    Effort effort = new Effort(1, (int) Vectors.clamp(affordable / 8, 0, 8), 1);
                    LocalValue.Scored top = value.climb(sliceOfPoint.get(index), point, effort, search.random());
                    double crowding = pending.stream()
                            .mapToDouble(trial -> logFactor.applyAsDouble(top.point(), trial))
                            .sum();
                    return search.pick(
                            List.of(point, top.point()), new double[] {scores[index], top.score() + crowding});
                })
                .or(search::spread);
    }

    private void discretize(Step step, LocalValue value, Evidence evidence, double affordable) {
        Setup setup = step.setup();
        Target whole = step.target();
        Optional<ScoreFunction.Smooth> feasibility = step.limits().feasibility(whole, Component::process);
        int most =
                Math.min(MOST_CONTEXTS, CONTEXTS_PER_PARAMETER * roles.givens().size());
        int count = (int) Vectors.clamp(affordable, TRIALS_PER_ROUND, most);
        Discretization discretization = new Discretization(
                setup, roles, step.limits().guard(value.posterior().mean(), whole, Limits.LIKELY), evidence);
        List<Slice> slices = setup.domain().space().candidates().isEmpty()
                ? discretization.drawn(count, roles.withFreeDecisions())
                : discretization.ofCandidates(count);
        List<double[]> values = slices.isEmpty()
                ? List.of()
                : feasibility
                        .map(log -> slices.stream()
                                .map(slice -> value.within(slice, log))
                                .toList())
                        .orElseGet(() -> value.of(slices));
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
        step.discount().ifPresent(log -> Vectors.addTo(scores, 1, log.scores(points)));
    }
}
