package dev.preheat.internal.planner;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.CostModel;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.Conflicts;
import dev.preheat.internal.surrogate.JointModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A method, as a choice of parts. The target follows from the parameters' roles.
 *
 * @param surrogate makes the model of an outcome
 * @param acquisition makes the rule for one batch
 * @param firstResults trials follow a space-filling design until there are this many results
 */
public record Recipe(Function<Setup, Surrogate> surrogate, Supplier<Acquisition> acquisition, long firstResults) {
    /** Returns a model for each outcome. Cost and success mean the same in every task, so they get the plain joint model. */
    OutcomeModels models(Problem problem) {
        List<Surrogate> surrogates = new ArrayList<>();
        for (Problem.Outcome outcome : problem.outcomes()) {
            Setup setup = outcome.setup();
            surrogates.add(
                    switch (outcome.use()) {
                        case OBJECTIVE, LIMIT ->
                            new Conflicts(
                                    surrogates.isEmpty() || !setup.past().isEmpty()
                                            ? surrogate.apply(setup)
                                            : Methods.byDefault(setup));
                        case LOG_COST -> new CostModel(setup, Recipe::linear);
                        case SUCCESS -> linear(setup);
                    });
        }
        return new OutcomeModels(problem, surrogates);
    }

    private static Surrogate linear(Setup setup) {
        return new JointModel(setup.withOptions(ModelOptions.FITTED.withKernel(Kernel.MATERN52)), false);
    }
}
