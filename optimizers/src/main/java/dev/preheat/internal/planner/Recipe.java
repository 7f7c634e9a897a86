package dev.preheat.internal.planner;

import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Surrogate;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A method, as a choice of parts. The target follows from the parameters' roles.
 *
 * @param surrogate makes the model of an outcome
 * @param acquisition makes the rule for one batch
 * @param firstResults trials follow a space-filling design until there are this many results
 */
public record Recipe(Function<Setup, Surrogate> surrogate, Supplier<Acquisition> acquisition, long firstResults) {}
