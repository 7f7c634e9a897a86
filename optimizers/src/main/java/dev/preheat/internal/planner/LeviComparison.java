package dev.preheat.internal.planner;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Progress;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.internal.Resource;
import dev.preheat.internal.acquisition.Penalty;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.space.Domain;
import java.util.List;

/** MaxLEVI with a choice of penalty, which an optimizer does not offer. It is for the experiment that compares them. */
public final class LeviComparison implements Resource {
    private final Domain domain;
    private final Planner planner;

    /**
     * Creates a method that maximizes.
     *
     * @param wholePoints whether a pending trial penalizes by the whole points, and not by their contexts
     * @param engine the caller's to close
     */
    public LeviComparison(
            Space space, List<PastTask> past, ModelOptions options, boolean wholePoints, long seed, Engine engine) {
        domain = new Domain(space);
        List<Samples> tasks = past.stream()
                .map(task -> Samples.of(task, domain, Goal.MAXIMIZE))
                .toList();
        Setup setup = new Setup(domain, Goal.MAXIMIZE, tasks, options, seed, engine, Cache.NONE, Progress.NONE);
        planner = new Planner(setup, Methods.levi(setup, wholePoints ? Penalty.ALL_COORDINATES : Penalty.CONTEXT));
    }

    public List<Point> suggest(PastTask results, int count) {
        return planner.suggest(evidence(results), count).stream()
                .map(domain::decode)
                .toList();
    }

    public Policy policy(PastTask results) {
        return planner.policy(evidence(results));
    }

    @Override
    public void close() {
        planner.close();
    }

    private Evidence evidence(PastTask results) {
        return new Evidence(Samples.of(results, domain, Goal.MAXIMIZE), List.of(), List.of());
    }
}
