package dev.preheat.internal.summary;

import dev.preheat.engine.Inputs;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.space.Encoding;
import java.io.Serializable;
import java.util.Arrays;

/**
 * All that must be agreed before tasks can be summarized apart from each other.
 *
 * @param model {@link Hyperparameters#toArray}, where past task l is the one whose hash is {@code hashes[l - 1]}
 * @param hashes of the tasks that have a variance of their own, ascending
 * @param points the inducing points, warped, point after point
 */
record Plan(double[] model, long[] hashes, double[] points) implements Serializable {
    Hyperparameters hyperparameters(Encoding encoding) {
        return Hyperparameters.fromArray(encoding, model);
    }

    Inputs inputs(Encoding encoding) {
        return Inputs.of(encoding.dimension(), points);
    }

    /** Returns a task's number in the hyperparameters: a negative one, and so the common variance, if it has none. */
    int number(long hash) {
        int index = Arrays.binarySearch(hashes, hash);
        return index < 0 ? -1 : index + 1;
    }

    Plan at(double[] otherPoints) {
        return new Plan(model, hashes, otherPoints);
    }
}
