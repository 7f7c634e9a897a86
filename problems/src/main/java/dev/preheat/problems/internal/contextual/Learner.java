package dev.preheat.problems.internal.contextual;

import dev.preheat.ModelOptions;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.LatinHypercube;
import dev.preheat.internal.planner.LeviComparison;
import dev.preheat.internal.space.Domain;
import dev.preheat.problems.internal.experiment.Run;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** MaxLEVI at work on one landscape. */
final class Learner implements AutoCloseable {
    private final Landscape landscape;
    private final Run run;
    private final Engine engine;
    private final Domain domain = new Domain(Landscape.SPACE);
    private final LeviComparison planner;
    private final UniformRandomProvider noise;
    private final PastTask.Builder results = PastTask.builder("results", Landscape.SPACE);

    /** How a learner differs from others on the same landscape. */
    record Plan(ModelOptions model, boolean wholePoints, List<PastTask> past) {}

    Learner(Landscape landscape, Plan plan, String engineChoice, Run run) {
        this.landscape = landscape;
        this.run = run;
        noise = run.random("noise");
        engine = Engines.open(engineChoice, 0);
        planner = new LeviComparison(Landscape.SPACE, plan.past, plan.model, plan.wholePoints, run.seed(), engine);
    }

    /** Evaluates a Latin hypercube, the same for every learner of a run. */
    void firstStage(int count) {
        LatinHypercube.draw(count, 2, run.random("first stage")).stream()
                .map(domain::decode)
                .forEach(this::evaluate);
    }

    /** Evaluates {@code count} more points, {@code batch} at a time. */
    void sample(int count, int batch) {
        for (int done = 0; done < count; done += batch) {
            planner.suggest(results(), Math.min(batch, count - done)).forEach(this::evaluate);
        }
    }

    Policy policy() {
        return planner.policy(results());
    }

    PastTask results() {
        return results.build();
    }

    @Override
    public void close() {
        planner.close();
        engine.close();
    }

    private void evaluate(Point point) {
        results.add(point, landscape.evaluate(point, noise));
    }
}
