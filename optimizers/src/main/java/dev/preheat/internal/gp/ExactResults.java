package dev.preheat.internal.gp;

import dev.preheat.internal.data.Samples;
import dev.preheat.internal.space.Key;
import java.util.HashMap;
import java.util.Map;

/** Makes sense of results that claim to be exact yet disagree at the same point. */
public final class ExactResults {
    private ExactResults() {}

    /**
     * Returns the samples, where each such result has half the square of the range of values at its
     * point. No function passes through them all, and a fit that tried would end at absurd hyperparameters.
     */
    public static Samples reconciled(Samples samples) {
        double[] variances = samples.variances().clone();
        Map<Key, double[]> ranges = new HashMap<>();
        for (int i = 0; i < variances.length; i++) {
            if (variances[i] == 0) {
                double value = samples.values()[i];
                ranges.merge(new Key(samples.point(i)), new double[] {value, value}, (a, b) ->
                        new double[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])});
            }
        }
        for (int i = 0; i < variances.length; i++) {
            double[] range = variances[i] == 0 ? ranges.get(new Key(samples.point(i))) : null;
            if (range != null) {
                variances[i] = (range[1] - range[0]) * (range[1] - range[0]) / 2;
            }
        }
        return samples.withVariances(variances);
    }
}
