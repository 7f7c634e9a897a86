package dev.preheat.internal.surrogate;

import dev.preheat.ModelOptions;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.surrogate.base.TaskSample;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether tasks are near copies, from a fit of the joint model f = g + δ. They are if δ varies little, next to g,
 * between the points where the past was evaluated. A constant offset does not count against them.
 */
final class Likeness {
    private static final Logger LOG = System.getLogger(Likeness.class.getName());

    /** The largest ratio of δ's variation to g's, in variance, between near copies. */
    private static final double MOST_DEVIATION = 0.15;

    /**
     * The largest between tasks of one scale. What defeats the joint model is a difference of scale, and a few tasks do
     * not reveal that reliably, so it is judged on many.
     */
    private static final double MOST_DEVIATION_AT_ONE_SCALE = 0.5;

    /** Tasks have one scale if the logarithms of their standard deviations spread no more than this. */
    private static final double MOST_SCALE_SPREAD = 0.45;

    /** The current task contradicts the past beyond this. An unrelated task has a ratio of 2, and an opposite one of 4. */
    private static final double CONTRADICTION = 1.5;

    /**
     * Tasks differ most at their peaks, where results gather, and a fit takes that for a large deviation everywhere. So
     * the past must also miss the results by this much in variance, where all values have 1.
     */
    private static final double LEAST_MISS = 0.25;

    /**
     * A fit is slow to give up near copies. So results also contradict the past if, where it expects them to differ by this
     * sum of squares in model units, they follow its expectation with less than {@link #LEAST_SLOPE}.
     */
    private static final double LEAST_CLAIM = 0.5;

    private static final double LEAST_SLOPE = 0.2;

    /** If a past result is correlated less than this with its nearest neighbour, the past is noise. */
    private static final double LEAST_CORRELATION = 0.5;

    private static final int ROWS = 240;
    private static final int LEAST_QUOTA = 40;

    private final Setup setup;
    private final List<Samples> pool;
    private final TaskSample panel;
    private final List<Samples> sample;
    private @Nullable Boolean pastAgrees;

    Likeness(Setup setup) {
        this.setup = setup;
        int quota = Math.max(LEAST_QUOTA, ROWS / Math.max(1, setup.pastCount()));
        pool = TaskSample.pool(setup);
        panel = TaskSample.draw(pool, ROWS, quota);
        sample =
                panel.tasks().stream().map(task -> TaskSample.thin(task, quota)).toList();
    }

    /** Returns whether a few past tasks are near copies of each other, by a fit far cheaper than the joint model's. */
    boolean pastAgrees() {
        if (pastAgrees == null) {
            pastAgrees = judgePast();
        }
        return pastAgrees;
    }

    private boolean judgePast() {
        ModelOptions options =
                setup.options().withKernel(setup.options().kernel().orElse(Kernel.MATERN52));
        Setup small = setup.withPast(sample).withOptions(options);
        double[] fitted = Digest.cached(
                setup.cache(),
                Digest.of("likeness", setup)
                        .add(panel.quota())
                        .add(panel.tasks())
                        .key(),
                () -> new Fitter(small, true)
                        .fit(Samples.empty(setup.domain().dimension()))
                        .toArray());
        Hyperparameters hyper = Hyperparameters.fromArray(setup.domain().encoding(), fitted);
        double deviation = deviation(hyper);
        double correlation = neighbourCorrelation(hyper);
        LOG.log(Level.DEBUG, "past tasks deviate by {0}; neighbours correlate by {1}", deviation, correlation);
        double limit = scaleSpread() <= MOST_SCALE_SPREAD ? MOST_DEVIATION_AT_ONE_SCALE : MOST_DEVIATION;
        return deviation <= limit && correlation >= LEAST_CORRELATION;
    }

    private double scaleSpread() {
        double[] logs = pool.stream()
                .mapToDouble(task ->
                        StrictMath.log(OutputWarp.standardizing(task.values()).scale()))
                .toArray();
        double[] apart = centred(logs);
        double spread = Math.sqrt(Vectors.dot(apart, apart) / logs.length);
        LOG.log(Level.DEBUG, "the scales of past tasks spread by {0}", spread);
        return spread;
    }

    /** Returns whether the current results leave the past standing. */
    boolean holdsFor(JointModel model, Samples results) {
        Hyperparameters joint = model.hyperparameters(results);
        double deviation = deviation(joint);
        LOG.log(Level.DEBUG, "tasks deviate by {0}", deviation);
        if (results.size() < 2) {
            return true;
        }
        double[] expected = centred(model.posterior(results).prior().mean().scores(results.points()));
        double[] found = centred(joint.targets(results));
        double claim = Vectors.dot(expected, expected);
        boolean opposed = claim >= LEAST_CLAIM && Vectors.dot(expected, found) < LEAST_SLOPE * claim;
        boolean unrelated =
                deviation > CONTRADICTION && Vectors.squaredDistance(expected, found) > LEAST_MISS * (found.length - 1);
        return !opposed && !unrelated;
    }

    private static double[] centred(double[] values) {
        return Vectors.difference(values, Vectors.filled(values.length, Vectors.sum(values) / values.length));
    }

    /** Returns the ratio for the current task or for the median past one, whichever is larger. */
    private double deviation(Hyperparameters hyper) {
        double[] variances = Arrays.stream(hyper.tasks())
                .skip(1)
                .mapToDouble(hyper::taskVariance)
                .toArray();
        double variance = Math.max(hyper.taskVariance(0), variances.length == 0 ? 0 : Ranks.quantile(variances, 0.5));
        Covariance k = hyper.covariance(0);
        List<double[]> points = warped(hyper);
        double shared = Double.MIN_NORMAL;
        double own = 0;
        for (int i = 0; i < points.size(); i++) {
            double[] other = points.get((i + points.size() / 2 + i % 3) % points.size());
            shared += k.variance() * (1 - correlation(k.kernel(), k.lengthscales(), points.get(i), other));
            own += variance * (1 - correlation(k.kernel(), k.taskLengthscales(), points.get(i), other));
        }
        return own / shared;
    }

    /** Returns the median correlation of a result with the nearest other one, noise included. */
    private double neighbourCorrelation(Hyperparameters hyper) {
        Covariance k = hyper.shared();
        List<double[]> points = warped(hyper);
        if (points.size() < LEAST_QUOTA) {
            return 1;
        }
        double[] nearest = new double[points.size()];
        for (int i = 0; i < nearest.length; i++) {
            for (int j = 0; j < i; j++) {
                double rho = correlation(k.kernel(), k.lengthscales(), points.get(i), points.get(j));
                nearest[i] = Math.max(nearest[i], rho);
                nearest[j] = Math.max(nearest[j], rho);
            }
        }
        double noise = Ranks.quantile(
                Vectors.flatten(sample.stream().map(hyper::noises).toList()), 0.5);
        return Ranks.quantile(nearest, 0.5) * k.variance() / (k.variance() + noise);
    }

    private List<double[]> warped(Hyperparameters hyper) {
        InputWarp warp = hyper.inputWarp();
        return sample.stream()
                .flatMap(task -> task.points().stream())
                .map(point -> warp.apply(point).coordinates())
                .toList();
    }

    private static double correlation(Kernel kernel, double[] lengthscales, double[] a, double[] b) {
        double squared = 0;
        for (int f = 0; f < a.length; f++) {
            double step = (a[f] - b[f]) / lengthscales[f];
            squared += step * step;
        }
        return kernel.correlation(squared);
    }
}
