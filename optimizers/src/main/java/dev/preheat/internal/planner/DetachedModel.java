package dev.preheat.internal.planner;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.model.OutcomeModels;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Surrogates on a CPU engine of their own, for answers that outlive their optimizer. All policies of an optimizer share
 * them, and they are freed once none of those can be reached. Any thread may call; calls take turns.
 */
final class DetachedModel {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Problem problem;
    private final Recipe recipe;

    /** Holds the models, if there are any. The cleaner must not refer to this object. */
    private final List<OutcomeModels> held = new ArrayList<>();

    DetachedModel(Problem original, Recipe recipe) {
        Engine inUse = original.setup().engine();
        Engine engine = Engines.open(inUse.isAccelerator() ? "cpu" : inUse.name());
        problem = original.map(setup -> setup.on(engine));
        this.recipe = recipe;
        List<OutcomeModels> models = held;
        CLEANER.register(this, () -> {
            models.forEach(OutcomeModels::close);
            engine.close();
        });
    }

    /** Returns what some work makes of the models, once they are given this evidence. */
    synchronized <T> T with(Evidence evidence, Function<OutcomeModels, T> work) {
        OutcomeModels models = held.isEmpty() ? recipe.models(problem) : held.remove(0);
        try {
            IntStream.range(0, problem.outcomes().size()).forEach(outcome -> models.belief(outcome, evidence));
        } catch (RuntimeException e) {
            models.close();
            throw e;
        }
        held.add(models);
        return work.apply(models);
    }
}
