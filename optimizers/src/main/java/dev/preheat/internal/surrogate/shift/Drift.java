package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Predicts today's pose from the past ones, as a mixture. The offset and the scale follow a {@link LocalLevel}. The shift
 * follows that or {@link Groups}, by how well each predicted every past shift from the earlier ones.
 */
final class Drift {
    /** Each belief is fitted to the results at every step, so only the likeliest are kept. */
    private static final int MOST_BELIEFS = 6;

    private static final double NEGLIGIBLE = 0.01;

    /** A few tasks fit groups as well as anything, and then a return to the oldest is seldom the right guess. */
    private static final double ODDS_AGAINST_GROUPS = 6;

    /** The chance that today breaks with the past, as after a change of units or of the simulator. */
    private static final double BREAK = 0.03;

    /** One task cannot say how far optima move: hardly, a little, or a tenth of the range. */
    private static final double[] UNKNOWN_SDS = {0.003, 0.02, 0.1};

    private static final double[] UNKNOWN_WEIGHTS = {0.6, 0.3, 0.1};

    /** Nor can it say how levels differ. They are taken to hold to a few percent, short of a break. */
    private static final double[] UNKNOWN_LEVELS = {1e-3, 1e-2};

    /** Results that lie level on the shape still differ by about this much, through their shift. */
    private static final double LEAST_RANGE = 0.05;

    private Drift() {}

    /** Returns the beliefs, likeliest first, given one or more poses, oldest first. */
    static List<Pose> forecast(List<Pose> past) {
        Pose levels = levels(past);
        return likely(shifts(entries(past, Pose.SHIFT, past.get(0).mean().length))).stream()
                .map(shift -> new Pose(
                        shift.weight(),
                        Vectors.concat(levels.mean(), shift.mean()),
                        Vectors.concat(levels.variances(), shift.variances())))
                .toList();
    }

    /**
     * Returns the belief after a break: the forecast taken as a whole, three times as wide, and with an offset and a scale
     * that can be almost anything.
     *
     * @param results today's, of which there is at least one
     * @param shape places them, to tell the scale from their spread
     */
    static Pose afterBreak(List<Pose> forecast, Samples results, Shape shape) {
        double total = forecast.stream().mapToDouble(Pose::weight).sum();
        double[] mean = new double[forecast.get(0).mean().length];
        forecast.forEach(pose -> Vectors.addTo(mean, pose.weight() / total, pose.mean()));
        double[] variances = Vectors.filled(mean.length, UNKNOWN_SDS[1] * UNKNOWN_SDS[1]);
        for (Pose pose : forecast) {
            double[] squares = Vectors.difference(pose.mean(), mean);
            Arrays.setAll(squares, k -> squares[k] * squares[k] + 9 * pose.variances()[k]);
            Vectors.addTo(variances, pose.weight() / total, squares);
        }
        mean[Pose.OFFSET] = Ranks.quantile(results.values(), 1);
        if (!Ranks.allTie(results.values())) {
            double[] heights = shape.belief().mean().scores(shape.axes().aligned(results.points(), mean));
            mean[Pose.LOG_SCALE] = StrictMath.log(range(results.values()) / Math.max(LEAST_RANGE, range(heights)));
        }
        variances[Pose.OFFSET] = 100 * StrictMath.exp(2 * mean[Pose.LOG_SCALE]);
        variances[Pose.LOG_SCALE] = 4;
        return new Pose(BREAK, mean, variances);
    }

    private static double range(double[] values) {
        return Ranks.quantile(values, 1) - Ranks.quantile(values, 0);
    }

    private static Pose levels(List<Pose> past) {
        Pose latest = past.get(past.size() - 1);
        double scale = latest.scale();
        if (past.size() == 1) {
            return new Pose(1, Arrays.copyOf(latest.mean(), Pose.SHIFT), new double[] {
                UNKNOWN_LEVELS[Pose.OFFSET] * scale * scale, UNKNOWN_LEVELS[Pose.LOG_SCALE]
            });
        }
        // The offsets are forecast in units of the latest scale, so that the objective's own units play no part.
        LocalLevel offset = LocalLevel.of(past.stream()
                .map(pose -> new Pose(
                        1,
                        new double[] {
                            Vectors.clamp(
                                    (pose.mean()[Pose.OFFSET] - latest.mean()[Pose.OFFSET]) / scale,
                                    -Pose.FAR,
                                    Pose.FAR)
                        },
                        new double[] {Pose.inUnits(pose.variances()[Pose.OFFSET], latest.mean()[Pose.LOG_SCALE])}))
                .toList());
        LocalLevel logScale = LocalLevel.of(entries(past, Pose.LOG_SCALE, Pose.SHIFT));
        return new Pose(
                1,
                Vectors.concat(new double[] {latest.mean()[Pose.OFFSET] + scale * offset.mean()[0]}, logScale.mean()),
                Vectors.concat(Vectors.times(scale * scale, offset.variances()), logScale.variances()));
    }

    /** Returns those of some beliefs that matter, likeliest first. */
    static List<Pose> likely(List<Pose> beliefs) {
        return beliefs.stream()
                .sorted(Comparator.comparingDouble(belief -> -belief.weight()))
                .limit(MOST_BELIEFS)
                .filter(belief -> belief.weight() >= NEGLIGIBLE)
                .toList();
    }

    /** Returns the beliefs about the next of one or more shifts. */
    static List<Pose> shifts(List<Pose> series) {
        double[] first = series.get(0).mean();
        List<Pose> beliefs = new ArrayList<>();
        if (first.length == 0) {
            beliefs.add(series.get(0));
        } else if (series.size() == 1) {
            for (int i = 0; i < UNKNOWN_SDS.length; i++) {
                beliefs.add(new Pose(
                        UNKNOWN_WEIGHTS[i], first, Vectors.filled(first.length, UNKNOWN_SDS[i] * UNKNOWN_SDS[i])));
            }
        } else {
            LocalLevel level = LocalLevel.of(series);
            Groups groups = Groups.of(series);
            double grouped = 1 / (1 + ODDS_AGAINST_GROUPS * StrictMath.exp(level.logEvidence() - groups.logEvidence()));
            beliefs.add(new Pose(1 - grouped, level.mean(), level.variances()));
            groups.kinds()
                    .forEach(kind -> beliefs.add(new Pose(grouped * kind.weight(), kind.mean(), kind.variances())));
        }
        return beliefs;
    }

    private static List<Pose> entries(List<Pose> poses, int from, int to) {
        return poses.stream()
                .map(pose -> new Pose(
                        1, Arrays.copyOfRange(pose.mean(), from, to), Arrays.copyOfRange(pose.variances(), from, to)))
                .toList();
    }
}
