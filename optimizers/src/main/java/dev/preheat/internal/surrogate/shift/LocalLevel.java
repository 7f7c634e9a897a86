package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Forecasts a series of vectors as a random walk seen through scatter. With no walk the forecast is their mean, and with
 * no scatter it is the latest. Kalman filters for a grid of both variances are averaged by their likelihoods, so the
 * order of the series counts only as far as it predicts.
 *
 * <p>Now and then the level jumps, as it does from a first run that stopped far short of its optimum. Otherwise one long
 * step would refute the walk, and the forecast would go back to places that were left long ago.
 *
 * @param mean of the next vector
 * @param variances of its entries
 * @param logEvidence of all vectors but the first, less the constant of the normal density
 */
record LocalLevel(double[] mean, double[] variances, double logEvidence) {
    /** The walk's share of a step's variance. */
    private static final double[] WALK_SHARES = {0, 0.03, 0.2, 0.6, 1};

    /** Their prior weights. Until a series shows otherwise, its latest vector is the best guess, as one who copies assumes. */
    private static final double[] PRIORS = {0.25, 0.05, 0.1, 0.2, 0.4};

    /** A step's variance is tried at these powers of 3 times the series' own. */
    private static final int LEAST_POWER = -7;

    private static final int MOST_POWER = 2;

    /** Each entry's spread is pulled towards that of all entries as if by this many more vectors. */
    private static final double POOLING = 8;

    /** The chance that the level jumps, and the variance of a jump in units of the series' own. */
    private static final double JUMP = 0.05;

    private static final double JUMP_SIZE = 4;

    /** Forecasts from two or more vectors, each known to within its own variances. */
    static LocalLevel of(List<Pose> series) {
        double[] spreads = spreads(series);
        double[] jumps = Vectors.times(JUMP_SIZE, spreads);
        List<LocalLevel> filters = new ArrayList<>();
        int powers = MOST_POWER - LEAST_POWER + 1;
        for (int i = 0; i < WALK_SHARES.length; i++) {
            double share = WALK_SHARES[i];
            double prior = PRIORS[i] / powers;
            for (int power = LEAST_POWER; power <= MOST_POWER; power++) {
                filters.add(filter(series, Vectors.times(StrictMath.pow(3, power), spreads), share, jumps, prior));
            }
        }
        return average(filters);
    }

    /** Returns each entry's variance over the series, pooled with the others', and above zero. */
    static double[] spreads(List<Pose> series) {
        int count = series.size();
        int length = series.get(0).mean().length;
        double[] mean = new double[length];
        series.forEach(pose -> Vectors.addTo(mean, 1.0 / count, pose.mean()));
        double[] squares = new double[length];
        for (Pose pose : series) {
            double[] apart = Vectors.difference(pose.mean(), mean);
            Arrays.setAll(squares, k -> squares[k] + apart[k] * apart[k] + pose.variances()[k]);
        }
        double common = Vectors.sum(squares) / length / count + 1e-14;
        Arrays.setAll(squares, k -> (squares[k] + POOLING * common) / (count + POOLING));
        return squares;
    }

    private static LocalLevel filter(List<Pose> series, double[] steps, double share, double[] jumps, double prior) {
        double[] walk = Vectors.times(share, steps);
        double[] scatter = Vectors.times(1 - share, steps);
        LocalLevel level = new LocalLevel(series.get(0).mean(), series.get(0).variances(), StrictMath.log(prior))
                .widened(scatter, 1);
        for (Pose pose : series.subList(1, series.size())) {
            LocalLevel moved = level.widened(walk, 1);
            level = average(List.of(
                    moved.widened(jumps, JUMP).given(pose, scatter),
                    moved.widened(new double[jumps.length], 1 - JUMP).given(pose, scatter)));
        }
        return level.widened(steps, 1);
    }

    /** Returns the belief after a move that has these variances and this probability. */
    private LocalLevel widened(double[] move, double probability) {
        double[] wider = variances.clone();
        Vectors.addTo(wider, 1, move);
        return new LocalLevel(mean, wider, logEvidence + StrictMath.log(probability));
    }

    /** Returns the belief about the level once a vector has been seen through scatter. */
    private LocalLevel given(Pose pose, double[] scatter) {
        double[] levels = mean.clone();
        double[] doubts = variances.clone();
        double evidence = logEvidence;
        for (int k = 0; k < levels.length; k++) {
            double total = doubts[k] + scatter[k] + pose.variances()[k];
            double surprise = pose.mean()[k] - levels[k];
            evidence -= (surprise * surprise / total + StrictMath.log(total)) / 2;
            levels[k] += doubts[k] / total * surprise;
            doubts[k] *= 1 - doubts[k] / total;
        }
        return new LocalLevel(levels, doubts, evidence);
    }

    /** Returns the one belief with the mean and variances of several, each weighted by its evidence. */
    private static LocalLevel average(List<LocalLevel> beliefs) {
        double total = Vectors.logSum(
                beliefs.stream().mapToDouble(LocalLevel::logEvidence).toArray());
        double[] mean = new double[beliefs.get(0).mean.length];
        double[] variances = new double[mean.length];
        beliefs.forEach(each -> Vectors.addTo(mean, StrictMath.exp(each.logEvidence - total), each.mean));
        for (LocalLevel each : beliefs) {
            double[] squares = Vectors.difference(each.mean, mean);
            Arrays.setAll(squares, k -> squares[k] * squares[k] + each.variances[k]);
            Vectors.addTo(variances, StrictMath.exp(each.logEvidence - total), squares);
        }
        return new LocalLevel(mean, variances, total);
    }
}
