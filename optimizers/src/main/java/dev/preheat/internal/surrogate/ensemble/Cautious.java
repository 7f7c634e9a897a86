package dev.preheat.internal.surrogate.ensemble;

import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Doubt;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Surrogate;

/**
 * Keeps a plain Gaussian process from acting on extrapolation. With few results for its parameters, a Gaussian process is
 * least sure on the faces of the space, and its mean often peaks there too. Left alone it sends its trials and its
 * recommendation to those faces, where real objectives fall off a cliff. It does not close the model.
 */
record Cautious(Surrogate model, int parameters) implements Surrogate {
    /** A recommendation is worth its mean less this many sds. */
    private static final double CAUTION = 0.7;

    @Override
    public Belief given(Samples results) {
        double tilt = Component.tiltFromFaces(results.size(), parameters);
        Belief belief = model.given(results).map(part -> part.tilted(tilt));
        Component heaviest = belief.components().get(0);
        return belief.guided(
                belief.anchors(),
                new Doubt(heaviest.process(), CAUTION / heaviest.warp().slope(belief.reference()), 0));
    }

    @Override
    public void close() {}
}
