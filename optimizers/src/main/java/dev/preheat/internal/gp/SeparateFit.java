package dev.preheat.internal.gp;

import dev.preheat.engine.Kernel;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;

/** Fits one set of hyperparameters to tasks that are taken as independent draws from the same process. */
public final class SeparateFit {
    private static final int STEPS = 30;

    private SeparateFit() {}

    /** Fits to tasks whose values are in model units already. The cost is linear in their number. */
    public static Hyperparameters of(Setup setup, List<Samples> tasks) {
        OutputWarp identity = OutputWarp.linear(0, 1);
        Assumptions assumptions = new Assumptions(setup.withPast(List.of()), false);
        double[] theta = assumptions.fixed(identity, 1);
        Hyperprior prior = assumptions.prior(theta);
        prior.fill(theta);
        int[] only = {0};
        Hyperparameters start = new Hyperparameters(
                setup.domain().encoding(), setup.options().kernel().orElse(Kernel.MATERN52), identity, only, theta);
        List<Likelihood> likelihoods = tasks.stream()
                .map(task -> new Likelihood(setup.engine(), new TrainingSet(only, List.of(task)), null))
                .toList();
        return Fitter.maximize(start, prior, likelihoods, STEPS);
    }
}
