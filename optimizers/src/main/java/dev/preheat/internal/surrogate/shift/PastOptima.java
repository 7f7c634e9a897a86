package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.model.Basins;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Forecasts today's optimum from where the past tasks' best rows lie, and from nothing else. That is copying made
 * careful: it follows the latest task where optima walk, and averages where they scatter. It needs no fit of the values,
 * so it holds where a model fails.
 *
 * <p>As a function it is a point's squared distance from the forecast, in units of the forecast's own expected error: 0 at
 * the centre, about 1 at today's optimum, and smallest over the forecast's components.
 */
public final class PastOptima implements ScoreFunction.Smooth {
    /** A task's optimum is the mean of its best few rows: one for so many that it has. */
    private static final int ROWS_PER_BEST = 10;

    private static final int MOST_BEST = 5;

    /** Optima that never moved may yet do so by this share of each range. */
    private static final double LEAST_SD = 0.01;

    /** Over half of the rows of a random design lie further than this from the middle of a range. */
    private static final double RANDOM_DEVIATION = 0.2;

    private final int[] moving;
    private final List<Pose> forecast;
    private final double[] latest;
    private final double crowding;
    private final Supplier<Basins> basins;

    private PastOptima(int[] moving, List<Pose> forecast, double[] latest, double crowding, Supplier<Basins> basins) {
        this.basins = basins;
        this.crowding = crowding;
        this.moving = moving;
        this.forecast = forecast;
        this.latest = latest;
    }

    /** Returns the forecast from tasks in time order; nothing if there are none, or nothing can move. */
    public static Optional<PastOptima> of(Domain domain, List<Samples> tasks) {
        int[] moving = Axes.of(domain).moving();
        if (tasks.isEmpty() || moving.length == 0) {
            return Optional.empty();
        }
        List<Pose> optima = new ArrayList<>();
        for (Samples task : tasks) {
            List<double[]> best = task.bestPoints(Math.max(1, Math.min(MOST_BEST, task.size() / ROWS_PER_BEST)));
            double[] mean = new double[moving.length];
            best.forEach(point -> Vectors.addTo(mean, 1.0 / best.size(), Vectors.select(point, moving)));
            optima.add(new Pose(1, mean, new double[moving.length]));
        }
        List<Pose> forecast = Drift.likely(Drift.shifts(optima));
        forecast.forEach(
                pose -> Vectors.addTo(pose.variances(), LEAST_SD * LEAST_SD, Vectors.filled(moving.length, 1)));
        double crowding = Ranks.quantile(
                tasks.stream().mapToDouble(task -> crowding(task, moving)).toArray(), 0.5);
        Supplier<Basins> basins = new Lazy<>(() -> new Basins(
                tasks.stream()
                        .map(task -> domain.nearest(task.bestPoints(1).get(0)))
                        .flatMap(Optional::stream)
                        .toList(),
                moving,
                crowding));
        return Optional.of(new PastOptima(
                moving, forecast, tasks.get(tasks.size() - 1).bestPoints(1).get(0), crowding, basins));
    }

    public Basins basins() {
        return basins.get();
    }

    /** Returns the likeliest optimum. What cannot move is as in the latest task's best row. */
    public double[] centre() {
        double[] centre = latest.clone();
        for (int i = 0; i < moving.length; i++) {
            centre[moving[i]] = forecast.get(0).mean()[i];
        }
        return centre;
    }

    /** Returns how far the forecast is a guide: 1 if optima hardly move, and 0 if they lie all over the space. */
    public double sharpness() {
        double variance = 0;
        for (Pose pose : forecast) {
            variance += pose.weight() * Vectors.sum(pose.variances()) / moving.length;
        }
        return StrictMath.exp(-variance / (Basins.WIDTH * Basins.WIDTH));
    }

    /**
     * Returns the {@link #sharpness}, as far as the past tasks were searches. The best row of a search is where it ended. That
     * of a random design is only its luckiest, and a model knows better.
     */
    public double reliability() {
        return sharpness() * crowding;
    }

    @Override
    public double[] scores(List<double[]> points) {
        return slopes(points).scores();
    }

    /** The least of the components' squared distances mₖ² is smoothed, as −2 log Σ wₖ exp(−mₖ² / 2). */
    @Override
    public Slopes slopes(List<double[]> points) {
        int width = latest.length;
        Slopes all = new Slopes(new double[points.size()], new double[points.size() * width]);
        double[] logs = new double[forecast.size()];
        double[][] pulls = new double[forecast.size()][moving.length];
        for (int j = 0; j < points.size(); j++) {
            for (int k = 0; k < logs.length; k++) {
                Pose pose = forecast.get(k);
                logs[k] = StrictMath.log(pose.weight() / forecast.get(0).weight());
                for (int i = 0; i < moving.length; i++) {
                    double apart = points.get(j)[moving[i]] - pose.mean()[i];
                    pulls[k][i] = apart / pose.variances()[i];
                    logs[k] -= apart * pulls[k][i] / 2;
                }
            }
            double total = Vectors.logSum(logs);
            all.scores()[j] = Math.max(0, -2 * total / moving.length);
            for (int k = 0; k < logs.length && total < 0; k++) {
                double share = 2 * StrictMath.exp(logs[k] - total) / moving.length;
                for (int i = 0; i < moving.length; i++) {
                    all.gradients()[j * width + moving[i]] += share * pulls[k][i];
                }
            }
        }
        return all;
    }

    /** Returns 1 for rows all in one place, and 0 for rows as far apart as those of a random design. */
    private static double crowding(Samples task, int[] moving) {
        double squares = 0;
        for (int feature : moving) {
            double[] values =
                    task.points().stream().mapToDouble(point -> point[feature]).toArray();
            double median = Ranks.quantile(values, 0.5);
            Arrays.setAll(values, i -> (values[i] - median) * (values[i] - median));
            squares += Ranks.quantile(values, 0.5) / moving.length;
        }
        return Math.max(0, 1 - squares / (RANDOM_DEVIATION * RANDOM_DEVIATION));
    }
}
