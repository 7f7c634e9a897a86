package dev.preheat.internal.model;

import java.util.List;

/**
 * The places where past tasks had their optima. Today's may lie in any of them, and a model that has found one peak
 * usually rules the others out on little evidence, since it takes the objective for smooth.
 *
 * @param optima a legal point for each task
 * @param axes the features along which distance counts
 * @param credit how far those points are optima at all, from 0 to 1; the best row of a random design is only its luckiest
 */
public record Basins(List<double[]> optima, int[] axes, double credit) {
    public static final Basins NONE = new Basins(List.of(), new int[0], 0);

    /** Optima further apart than this share of each range need not lie in one basin. */
    public static final double WIDTH = 0.12;

    /** Sharpens the edge of a basin, so that a trial anywhere within it counts as a visit. */
    private static final double EDGE = 4;

    /**
     * Returns for each optimum the chance that today's is in its basin, unnoticed: the share of the past tasks that ended
     * there, as far as no trial has come near.
     */
    public double[] unnoticed(List<double[]> trials) {
        return optima.stream()
                .mapToDouble(optimum -> {
                    double share = optima.stream()
                                    .mapToDouble(other -> nearness(optimum, other))
                                    .sum()
                            / optima.size();
                    double visited = trials.stream()
                            .mapToDouble(trial -> nearness(optimum, trial))
                            .max()
                            .orElse(0);
                    return credit * share * StrictMath.pow(1 - visited, EDGE);
                })
                .toArray();
    }

    private double nearness(double[] a, double[] b) {
        double squares = 0;
        for (int axis : axes) {
            squares += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }
        return StrictMath.exp(-squares / axes.length / (2 * WIDTH * WIDTH));
    }
}
