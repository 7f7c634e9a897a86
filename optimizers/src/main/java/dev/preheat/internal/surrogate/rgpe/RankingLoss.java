package dev.preheat.internal.surrogate.rgpe;

/**
 * The number of ordered pairs (j, k) of results for which f(xⱼ) &lt; f(xₖ) and yⱼ &lt; yₖ disagree. Each call takes many
 * functions f at once, as their values point after point, and returns a loss for each.
 */
final class RankingLoss {
    private RankingLoss() {}

    /** Counts all pairs. */
    static int[] of(double[] functions, double[] y) {
        int count = functions.length / y.length;
        int[] losses = new int[count];
        int ties = 0;
        for (int j = 0; j < y.length; j++) {
            for (int k = 0; k < y.length; k++) {
                if (y[j] < y[k]) {
                    addWhereBelow(losses, functions, k * count, j * count);
                }
                ties += j < k && y[j] == y[k] ? 1 : 0;
            }
        }
        // A pair in the wrong order disagrees both ways round, and a tie one way round.
        for (int s = 0; s < count; s++) {
            losses[s] = 2 * losses[s] + ties;
        }
        return losses;
    }

    /** Adds to each loss the pairs (j, k) for one j. */
    static void addRow(int[] losses, double[] functions, double[] y, int j) {
        int count = losses.length;
        for (int k = 0; k < y.length; k++) {
            if (y[j] < y[k]) {
                addWhereBelow(losses, functions, k * count, j * count);
            } else {
                addWhereBelow(losses, functions, j * count, k * count);
            }
        }
    }

    /** The sign bit of the difference does without a branch, which would be mispredicted half the time. */
    private static void addWhereBelow(int[] losses, double[] functions, int first, int second) {
        for (int s = 0; s < losses.length; s++) {
            losses[s] += (int) (Double.doubleToRawLongBits(functions[first + s] - functions[second + s]) >>> 63);
        }
    }
}
