package dev.preheat.problems.internal;

import dev.preheat.problems.internal.citibike.CitiBikeExperiment;
import dev.preheat.problems.internal.contextual.LeviExperiment;
import dev.preheat.problems.internal.drift.DriftExperiment;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.outcomes.OutcomesExperiment;
import dev.preheat.problems.internal.replay.AlpineExperiment;
import dev.preheat.problems.internal.stratified.SboExperiment;
import dev.preheat.problems.internal.warmstart.WarmStartExperiment;
import java.util.ArrayList;
import java.util.List;

/** Everything that {@code preheat reproduce} can run. */
public final class Experiments {
    private Experiments() {}

    /** Returns the experiments in the order that help lists them. */
    public static List<Experiment> all() {
        List<Experiment> all = new ArrayList<>();
        all.add(WarmStartExperiment.rosenbrock());
        all.add(WarmStartExperiment.assembleToOrder());
        all.add(new DriftExperiment());
        all.add(new AlpineExperiment());
        all.add(new SboExperiment());
        all.add(new CitiBikeExperiment());
        all.add(new LeviExperiment());
        all.add(new OutcomesExperiment());
        return List.copyOf(all);
    }
}
