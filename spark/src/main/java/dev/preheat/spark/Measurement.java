package dev.preheat.spark;

import dev.preheat.studies.internal.trial.Evaluation;
import java.util.Map;

/** What a {@link Simulator} returns. A number that is not finite, or a negative variance, is refused. */
public final class Measurement {
    final Evaluation result;

    private Measurement(Evaluation result) {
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

    /** Returns outcomes by name. If one is missing or not finite, the trial fails and the store keeps the others. */
    public static Measurement of(Map<String, Double> values) {
        return of(values, Map.of());
    }

    /** As {@link #of(Map)}, with the variances of any of those values. */
    public static Measurement of(Map<String, Double> values, Map<String, Double> variances) {
        return new Measurement(new Evaluation.Named(values, variances, null));
    }

    @Override
    public String toString() {
        return result.toString();
    }
}
