package dev.preheat.problems.internal.contextual;

import dev.preheat.Cache;
import dev.preheat.Goal;
import dev.preheat.ModelOptions;
import dev.preheat.Policy;
import dev.preheat.Progress;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.acquisition.Penalty;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.planner.Methods;
import dev.preheat.internal.planner.Planner;
import dev.preheat.internal.roles.LatinHypercube;
import dev.preheat.internal.space.Domain;
import dev.preheat.problems.internal.experiment.Run;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** MaxLEVI at work on one landscape. It drives the planner itself, since an optimizer offers no choice of penalty. */
final class Learner implements AutoCloseable {
    private final Landscape landscape;
    private final Run run;
    private final Engine engine;
    private final Domain domain = new Domain(Landscape.SPACE);
    private final Planner planner;
    private final UniformRandomProvider noise;
    private Samples results = Samples.empty(2);

    /** How a learner differs from others on the same landscape. */
    record Plan(ModelOptions model, Penalty penalty, List<Samples> past) {}

    Learner(Landscape landscape, Plan plan, String engineChoice, Run run) {
        this.landscape = landscape;
        this.run = run;
        noise = run.random("noise");
        engine = Engines.open(engineChoice, 0);
        Setup setup =
                new Setup(domain, Goal.MAXIMIZE, plan.past, plan.model, run.seed(), engine, Cache.NONE, Progress.NONE);
        planner = new Planner(setup, Methods.levi(setup, plan.penalty));
    }

    /** Evaluates a Latin hypercube, the same for every learner of a run. */
    void firstStage(int count) {
        LatinHypercube.draw(count, 2, run.random("first stage")).forEach(this::evaluate);
    }

    /** Evaluates {@code count} more points, {@code batch} at a time. */
    void sample(int count, int batch) {
        for (int done = 0; done < count; done += batch) {
            planner.suggest(evidence(), Math.min(batch, count - done)).forEach(this::evaluate);
        }
    }

    Policy policy() {
        return planner.policy(evidence());
    }

    Samples results() {
        return results;
    }

    @Override
    public void close() {
        planner.close();
        engine.close();
    }

    private Evidence evidence() {
        return new Evidence(results, List.of(), List.of());
    }

    private void evaluate(double[] features) {
        results = results.plus(features, landscape.evaluate(domain.decode(features), noise), Double.NaN);
    }
}
