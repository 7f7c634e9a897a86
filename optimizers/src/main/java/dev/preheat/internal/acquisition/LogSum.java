package dev.preheat.internal.acquisition;

import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.GaussianProcess;
import java.util.Arrays;
import java.util.List;

/** log Σᵢ weights[i] · exp(termᵢ): a mixture's score, from those of its components. */
record LogSum(List<ScoreFunction.Smooth> terms, double[] weights) implements ScoreFunction.Smooth {
    @Override
    public double[] scores(List<double[]> points) {
        // All terms see a chunk in turn, so that what they share is computed once.
        return Vectors.inChunks(
                points,
                GaussianProcess.CHUNK,
                some -> total(terms.stream().map(term -> term.scores(some)).toList()));
    }

    @Override
    public Slopes slopes(List<double[]> points) {
        List<Slopes> parts = terms.stream().map(term -> term.slopes(points)).toList();
        double[] total = total(parts.stream().map(Slopes::scores).toList());
        int dimension = points.get(0).length;
        double[] gradients = new double[total.length * dimension];
        for (int i = 0; i < weights.length; i++) {
            for (int j = 0; j < total.length; j++) {
                double share = weights[i] * StrictMath.exp(parts.get(i).scores()[j] - total[j]);
                for (int at = j * dimension; share > 0 && at < (j + 1) * dimension; at++) {
                    gradients[at] += share * parts.get(i).gradients()[at];
                }
            }
        }
        return new Slopes(total, gradients);
    }

    private double[] total(List<double[]> scores) {
        double[] logWeights = Arrays.stream(weights).map(StrictMath::log).toArray();
        double[] column = new double[weights.length];
        double[] total = new double[scores.get(0).length];
        for (int j = 0; j < total.length; j++) {
            for (int i = 0; i < column.length; i++) {
                column[i] = logWeights[i] + scores.get(i)[j];
            }
            total[j] = Vectors.logSum(column);
        }
        return total;
    }
}
