package dev.preheat.internal.surrogate;

import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.surrogate.blend.Blend;
import java.util.Arrays;

/**
 * Blend, unless there is no past or the tasks are near copies. Then it is the joint model. Nothing is computed for a
 * model that is never chosen.
 */
public final class AutoModel implements Surrogate {
    /** Noise that has to be learned counts from this share of the values' variance. Less is often mere roughness. */
    private static final double NOISY = 0.03;

    private final Setup setup;
    private final JointModel joint;
    private final Blend blend;
    private final Likeness likeness;
    private final boolean pastIsNoisy;

    public AutoModel(Setup setup) {
        this.setup = setup;
        joint = new JointModel(setup);
        blend = new Blend(setup);
        likeness = new Likeness(setup);
        pastIsNoisy = setup.past().stream().anyMatch(AutoModel::statesNoise);
    }

    /** Returns the model that suits these results. */
    public Surrogate choose(Samples results) {
        return setup.past().isEmpty() || (likeness.pastAgrees() && likeness.holdsFor(joint, results)) ? joint : blend;
    }

    /** Returns whether the joint model finds the tasks noisy. */
    public boolean isNoisy(Samples results) {
        return pastIsNoisy
                || statesNoise(results)
                || joint.hyperparameters(results).noise() > NOISY;
    }

    @Override
    public Belief given(Samples results) {
        return choose(results).given(results);
    }

    @Override
    public void close() {
        joint.close();
        blend.close();
    }

    private static boolean statesNoise(Samples samples) {
        return Arrays.stream(samples.variances()).anyMatch(variance -> variance > 0);
    }
}
