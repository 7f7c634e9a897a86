package dev.preheat.spark;

import dev.preheat.studies.internal.trial.Evaluation;

/** What a {@link Simulator} returns. A number that is not finite, or a negative variance, is refused. */
public final class Measurement {
    final Evaluation.Result result;

    private Measurement(Evaluation.Result result) {
        this.result = result;
    }

    /** Returns a value whose noise is to be learned. */
    public static Measurement of(double value) {
        return new Measurement(new Evaluation.Result(value, null));
    }

    /** Returns a value with its variance. */
    public static Measurement of(double value, double variance) {
        return new Measurement(new Evaluation.Result(value, variance));
    }

    @Override
    public String toString() {
        return result.toString();
    }
}
