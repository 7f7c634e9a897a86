package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Forecasts a series of vectors that come in kinds: the next one lies near any earlier one, or now and then anywhere.
 *
 * @param kinds a belief for each kind, weighted by its size
 * @param logEvidence comparable with {@link LocalLevel#logEvidence}
 */
record Groups(List<Pose> kinds, double logEvidence) {
    /** The variance within a kind is tried at this many negative powers of 3 times the series' own. */
    private static final int POWERS = 7;

    /** Forecasts from two or more vectors, oldest first. */
    static Groups of(List<Pose> series) {
        double[] spreads = LocalLevel.spreads(series);
        double spread = Vectors.sum(spreads) / spreads.length;
        double[] evidences = new double[POWERS];
        Arrays.setAll(evidences, p -> logEvidence(series, spread / StrictMath.pow(3, p + 1), spread));
        double total = Vectors.logSum(evidences);
        double within = 0;
        for (int p = 0; p < POWERS; p++) {
            within += StrictMath.exp(evidences[p] - total) * spread / StrictMath.pow(3, p + 1);
        }
        return new Groups(kinds(series, within), total - StrictMath.log(POWERS));
    }

    /** Two vectors of one kind differ by {@code within} in variance. */
    private static double logEvidence(List<Pose> series, double within, double spread) {
        double sum = 0;
        double[] mean = new double[series.get(0).mean().length];
        for (int t = 1; t < series.size(); t++) {
            Vectors.addTo(mean, 1.0 / t, Vectors.difference(series.get(t - 1).mean(), mean));
            double[] terms = new double[t + 1];
            for (int earlier = 0; earlier < t; earlier++) {
                terms[earlier] = logDensity(series.get(t), series.get(earlier), within);
            }
            terms[t] = logDensity(series.get(t), new Pose(1, mean, new double[mean.length]), spread * (1 + 1.0 / t));
            sum += Vectors.logSum(terms) - StrictMath.log(t + 1);
        }
        return sum;
    }

    private static double logDensity(Pose a, Pose b, double variance) {
        double sum = 0;
        for (int k = 0; k < a.mean().length; k++) {
            double total = variance + a.variances()[k] + b.variances()[k];
            double apart = a.mean()[k] - b.mean()[k];
            sum -= (apart * apart / total + StrictMath.log(total)) / 2;
        }
        return sum;
    }

    /** Each vector joins the nearest kind that lies within twice the distance expected inside one. */
    private static List<Pose> kinds(List<Pose> series, double within) {
        int length = series.get(0).mean().length;
        List<List<Pose>> kinds = new ArrayList<>();
        for (Pose pose : series) {
            List<Pose> nearest = new ArrayList<>();
            double least = 4 * (length * within + 2 * Vectors.sum(pose.variances()));
            for (List<Pose> kind : kinds) {
                double distance = Vectors.squaredDistance(pose.mean(), centre(kind));
                if (distance < least) {
                    least = distance;
                    nearest = kind;
                }
            }
            if (nearest.isEmpty()) {
                kinds.add(nearest);
            }
            nearest.add(pose);
        }
        List<Pose> beliefs = new ArrayList<>();
        for (List<Pose> kind : kinds) {
            int size = kind.size();
            double[] variances = Vectors.filled(length, within / 2 * (1 + 1.0 / size));
            kind.forEach(pose -> Vectors.addTo(variances, 1.0 / size / size, pose.variances()));
            beliefs.add(new Pose((double) size / series.size(), centre(kind), variances));
        }
        return beliefs;
    }

    private static double[] centre(List<Pose> kind) {
        double[] centre = new double[kind.get(0).mean().length];
        kind.forEach(pose -> Vectors.addTo(centre, 1.0 / kind.size(), pose.mean()));
        return centre;
    }
}
