package dev.preheat.internal.surrogate.base;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.OutputWarp;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * A past task with each value replaced by the normal quantile of its rank. Such scores compare across tasks whatever their
 * units, and no diverged run can distort them. Values that are to be added up are only standardized.
 *
 * @param centre the value that scores 0
 * @param unit the value of one score among the better half; 0 if all values are the same
 */
public record NormalScores(Samples scores, double centre, double unit) {
    public static NormalScores of(Setup setup, Samples task) {
        double[] values = task.values();
        int n = values.length;
        double[] scores = new double[n];
        double centre = values[0];
        double unit = 0;
        if (setup.addsValues() && !Ranks.allTie(values)) {
            OutputWarp standard = OutputWarp.standardizing(values);
            Arrays.setAll(scores, i -> standard.apply(values[i]));
            centre = standard.centre();
            unit = standard.scale();
        } else if (!Ranks.allTie(values)) {
            int[] ranked = Ranks.top(values, n);
            for (int from = 0, to = 0; from < n; from = to) {
                while (to < n && values[ranked[to]] == values[ranked[from]]) {
                    to++;
                }
                double score = Math.sqrt(2) * InverseErfc.value((double) (from + to) / n);
                Arrays.stream(ranked, from, to).forEach(row -> scores[row] = score);
            }
            centre = (values[ranked[(n - 1) / 2]] + values[ranked[n / 2]]) / 2;
            unit = slope(values, scores, centre, values[ranked[0]] > centre ? 0 : Double.NEGATIVE_INFINITY);
        }
        double[] variances = task.withNoise(setup.options().noise()).variances().clone();
        for (int i = 0; i < n; i++) {
            // Noise beyond the scores' own spread cannot be in them.
            variances[i] = Math.min(1, variances[i] / Math.max(Double.MIN_NORMAL, unit * unit));
        }
        return new NormalScores(new Samples(task.dimension(), task.coordinates(), scores, variances), centre, unit);
    }

    /** Returns the least-squares slope through the centre, over the scores above {@code least}, favouring the best. */
    private static double slope(double[] values, double[] scores, double centre, double least) {
        double products = 0;
        double squares = 0;
        for (int i = 0; i < values.length; i++) {
            if (scores[i] > least) {
                double weight = scores[i] * scores[i];
                products += weight * scores[i] * (values[i] - centre);
                squares += weight * weight;
            }
        }
        return products / squares;
    }
}
