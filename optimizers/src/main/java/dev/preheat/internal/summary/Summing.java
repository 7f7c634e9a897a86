package dev.preheat.internal.summary;

import dev.preheat.Archive;
import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.Space;
import dev.preheat.engine.Engine;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Passes;
import dev.preheat.internal.space.Domain;
import java.util.Iterator;
import java.util.function.Supplier;

/** The pass that adds up what the tasks of an {@link Archive} say of the shared function. */
record Summing(Space space, Goal goal, Plan plan) implements Archive.Pass<double[]> {
    @Override
    public String stage() {
        return Summarizer.STAGE;
    }

    @Override
    public double[] over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
        Domain domain = new Domain(space);
        try (Accumulator accumulator = new Accumulator(engine.get(), domain.encoding(), plan, rows -> {})) {
            return accumulator.sums(Passes.encode(tasks, domain, goal));
        }
    }

    @Override
    public double[] merge(double[] first, double[] second) {
        Vectors.addTo(first, 1, second);
        return first;
    }
}
