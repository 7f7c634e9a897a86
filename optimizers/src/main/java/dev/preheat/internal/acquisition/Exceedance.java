package dev.preheat.internal.acquisition;

import dev.preheat.internal.Marginals;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Sensitivity;
import dev.preheat.internal.gp.Warp;
import dev.preheat.internal.model.Component;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * T(t) = E max(Y − t, 0) in log space, for one objective Y at one point and at each of some ascending levels t. Y is a
 * mixture whose warps are taken as straight between the levels, so T is a sum, from the top, of one piece for each
 * component and interval. For linear warps that is exact.
 */
final class Exceedance {
    /** A component's levels in its own units, and the logarithm of its weight times its values per unit above each. */
    record Scale(double[] levels, double[] logWeights) {
        static Scale of(Component component, double[] values) {
            Warp warp = component.warp();
            double[] levels = Arrays.stream(values).map(warp::apply).toArray();
            return new Scale(
                    levels,
                    IntStream.range(0, levels.length)
                            .mapToDouble(k -> Math.log(component.weight()
                                    * (k + 1 < levels.length && levels[k + 1] > levels[k]
                                            ? (values[k + 1] - values[k]) / (levels[k + 1] - levels[k])
                                            : 1 / warp.slope(values[k]))))
                            .toArray());
        }
    }

    /** log T at each level, and −∞ after the last. */
    final double[] logs;

    private final List<Scale> scales;
    private final List<Marginals> beliefs;
    private final int point;

    /** Each component's own log T, in its units. */
    private final double[][] own;

    Exceedance(List<Scale> scales, List<Marginals> beliefs, int point) {
        this.scales = scales;
        this.beliefs = beliefs;
        this.point = point;
        int n = scales.get(0).levels.length;
        logs = Vectors.filled(n + 1, Double.NEGATIVE_INFINITY);
        own = new double[scales.size()][n + 1];
        double[] terms = new double[own.length + 1];
        for (int k = n - 1; k >= 0; k--) {
            for (int c = 0; c < own.length; c++) {
                own[c][n] = Double.NEGATIVE_INFINITY;
                own[c][k] = ExpectedImprovement.log(
                        beliefs.get(c).means()[point], beliefs.get(c).variances()[point], scales.get(c).levels[k]);
                terms[c] = scales.get(c).logWeights[k] + Vectors.logDifference(own[c][k], own[c][k + 1]);
            }
            terms[own.length] = logs[k + 1];
            logs[k] = Vectors.logSum(terms);
        }
    }

    /** Turns a score's derivatives by {@link #logs} into those by each component's mean and variance at the point. */
    void pullBack(double[] byLogs, List<Sensitivity> into) {
        int n = logs.length - 1;
        double[] total = byLogs.clone();
        for (int k = 1; k < n; k++) {
            total[k] += total[k - 1] * Math.exp(logs[k] - logs[k - 1]);
        }
        for (int c = 0; c < own.length; c++) {
            double[] logWeights = scales.get(c).logWeights;
            double sd = Math.sqrt(beliefs.get(c).variances()[point]);
            for (int k = 0; k < n; k++) {
                double byOwn = total[k] * Math.exp(logWeights[k] + own[c][k] - logs[k])
                        - (k == 0 ? 0 : total[k - 1] * Math.exp(logWeights[k - 1] + own[c][k] - logs[k - 1]));
                double z = (scales.get(c).levels[k] - beliefs.get(c).means()[point]) / sd;
                double ratio = ExpectedImprovement.tailOverLoss(z);
                into.get(c).mean()[point] += byOwn * ratio / sd;
                into.get(c).variance()[point] += byOwn * (1 + z * ratio) / (2 * sd * sd);
            }
        }
    }
}
