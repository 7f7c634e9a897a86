package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.ModelBatch;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.gp.Draws;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.Posterior;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Weighs each model by the chance that it ranks the current results best, judged on draws from its posterior. */
final class Weights {
    static final int DRAWS = 256;

    /** The work grows as the square of the results ranked, and this many tell the models apart. */
    private static final int MOST_RANKED = 100;

    /** A base model is dropped if its median loss is above this quantile of the target model's. */
    private static final double DILUTION_QUANTILE = 0.95;

    private Weights() {}

    /** Returns the results that are ranked: all of them, or a selection evenly spread from best to worst. */
    static Samples ranked(Samples results) {
        int n = results.size();
        int[] order = Ranks.top(results.values(), n);
        return n <= MOST_RANKED
                ? results
                : results.select(IntStream.range(0, MOST_RANKED)
                        .map(i -> order[(int) ((long) i * n / MOST_RANKED)])
                        .toArray());
    }

    /** Returns the losses of joint draws from a base model's belief about the results. */
    static int[] baseLosses(Engine engine, ModelBatch.Joint belief, Samples results, UniformRandomProvider random) {
        try (Matrix covariance = engine.upload(results.size(), results.size(), belief.covariance())) {
            return RankingLoss.of(Draws.joint(engine, belief.means(), covariance, DRAWS, random), results.values());
        }
    }

    /**
     * Returns the losses of the target model, where the pairs of result j are judged without that result. With N the
     * noise, P = (K + N)⁻¹ and β = Py, the posterior at the results is normal(y − Nβ, N − NPN). Leaving j out is the same
     * as moving yⱼ by a draw from normal(−βⱼ/Pⱼⱼ, 1/Pⱼⱼ), which moves the mean by (eⱼ − NPeⱼ) times as much.
     */
    static int[] targetLosses(Engine engine, Hyperparameters hyper, Samples results, UniformRandomProvider random) {
        int n = results.size();
        double[] noises = hyper.noises(results);
        double[] p;
        double[] beta;
        try (Posterior posterior = Posterior.of(engine, hyper, null, results);
                Matrix inverse = posterior.factor().inverse()) {
            p = inverse.download();
            beta = posterior.weights();
        }
        double[] means = hyper.targets(results);

        double[] covariance = new double[n * n];
        for (int j = 0; j < n; j++) {

            means[j] -= noises[j] * beta[j];
            for (int k = 0; k < n; k++) {
                covariance[j * n + k] = noises[j] * ((j == k ? 1 : 0) - p[j * n + k] * noises[k]);
            }
        }
        int[] losses = new int[DRAWS];
        try (Matrix matrix = engine.upload(n, n, covariance)) {
            double[] full = Draws.joint(engine, means, matrix, DRAWS, random);
            for (int j = 0; j < n; j++) {
                double[] moves = Draws.normal(DRAWS, random);
                double precision = p[j * n + j];
                double[] without = full.clone();
                for (int s = 0; s < DRAWS; s++) {
                    moves[s] = moves[s] / Math.sqrt(precision) - beta[j] / precision;
                }
                for (int k = 0; k < n; k++) {
                    double gain = (j == k ? 1 : 0) - noises[k] * p[j * n + k];
                    for (int s = 0; s < DRAWS; s++) {
                        without[k * DRAWS + s] += gain * moves[s];
                    }
                }
                RankingLoss.addRow(losses, without, results.values(), j);
            }
        }
        return losses;
    }

    /**
     * Returns each base model's share of the draws in which its loss is lowest. The target model has the rest, and wins
     * any tie that it is part of. Other ties are broken at random.
     */
    static double[] of(List<int[]> base, int[] target, UniformRandomProvider random) {
        double limit = quantile(target, DILUTION_QUANTILE);
        int[] admitted = IntStream.range(0, base.size())
                .filter(model -> quantile(base.get(model), 0.5) <= limit)
                .toArray();
        double[] weights = new double[base.size()];
        for (int s = 0; s < target.length; s++) {
            int least = target[s];
            int winner = -1;
            int tied = 0;
            for (int model : admitted) {
                int loss = base.get(model)[s];
                if (loss < least) {
                    least = loss;
                    winner = model;
                    tied = 1;
                } else if (loss == least && winner >= 0 && random.nextInt(++tied) == 0) {
                    winner = model;
                }
            }
            if (winner >= 0) {
                weights[winner] += 1.0 / target.length;
            }
        }
        return weights;
    }

    private static int quantile(int[] losses, double fraction) {
        int[] sorted = losses.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.round(fraction * (sorted.length - 1))];
    }
}
