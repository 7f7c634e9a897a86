package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Doubt;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.shift.PastOptima;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Holds a model to the forecast of {@link PastOptima}. Models are tested only where past trials went, so one may predict
 * those well and still believe in a peak far away. The further a point lies from the forecast, the more evidence it takes
 * to recommend it, until today's results take over. Trials are not held back: past optima that agree may all have stopped
 * at the same place on a slope, and only a trial further on can show it.
 */
final class Anchored extends Recomputing {
    /** A point as far from the forecast as the optimum usually is must beat the anchor by this many sds. */
    private static final double SDS = 1.5;

    /** After so many results, that demand has halved. */
    private static final double HALVES = 2;

    /** Rounds off the root of the squared distance at the centre. */
    private static final double NEAR = 0.01;

    private final Surrogate model;
    private final Supplier<Optional<PastOptima>> optima;

    /** Takes over a model. */
    Anchored(Surrogate model, Supplier<Optional<PastOptima>> optima) {
        this.model = model;
        this.optima = optima;
    }

    @Override
    protected Belief infer(Samples results) {
        Belief belief = model.given(results);
        return optima.get().map(past -> anchored(belief, past, results)).orElse(belief);
    }

    @Override
    public void close() {
        super.close();
        model.close();
    }

    private Belief anchored(Belief belief, PastOptima past, Samples results) {
        ScoreFunction.Smooth doubt = Lazy.smooth(() -> doubt(belief, past, results));
        return belief.guided(
                        Stream.concat(Stream.of(past.centre()), belief.anchors().stream())
                                .toList(),
                        belief.penalty().map(doubt::plus).orElse(doubt))
                .among(past.basins());
    }

    /** The anchor is today's best point, or the forecast before there is one. Doubt that a point shares with it is no risk. */
    private ScoreFunction.Smooth doubt(Belief belief, PastOptima past, Samples results) {
        List<double[]> anchor = results.size() == 0
                ? List.of(past.centre())
                : Ranks.top(results.points(), belief.mean(false).scores(results.points()), 1);
        Component gaussian = belief.gaussian();
        Posterior relative = own(Posterior.assuming(gaussian.process(), anchor, 0));
        double sds = SDS * past.reliability() / (1 + results.size() / HALVES);
        return new Doubt(relative, sds / gaussian.warp().slope(belief.reference()), 0)
                .times(past.then(far -> Math.sqrt(far + NEAR), far -> 0.5 / Math.sqrt(far + NEAR)));
    }
}
