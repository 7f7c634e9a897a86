package dev.preheat.internal.surrogate;

import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Fitter;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.PastPosterior;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.TrainingSet;
import dev.preheat.internal.gp.Walk;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.base.RecentTasks;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One Gaussian process over the latest tasks, whose shared function may take a {@link Walk} through time. It takes all
 * tasks to be in one unit. Where they are, a task of ten good rows is known to be good, which no model that rescales each
 * task can tell. Such are the tasks that warm starts leave behind.
 */
public final class WalkModel extends Recomputing implements Transfer {
    /** The fit tries two kernels and two output warps, and on this many rows takes less time than the other models' do. */
    private static final int ROWS_TO_FIT = 160;

    private record Fit(Hyperparameters hyper, Walk walk) {}

    private final Setup setup;
    private final RecentTasks recent;
    private final List<Samples> tasks;
    private final Supplier<Fit> fit;
    private final Scope lasting = new Scope();
    private final Supplier<PastPosterior> past;

    /** Creates the model of one or more recent tasks. */
    public WalkModel(Setup setup, RecentTasks recent) {
        this(setup, recent, recent.tasks(), new Lazy<>(() -> fit(setup.withPast(recent.tasks()), recent)));
    }

    private WalkModel(Setup setup, RecentTasks recent, List<Samples> tasks, Supplier<Fit> fit) {
        this.setup = setup;
        this.recent = recent;
        this.tasks = tasks;
        this.fit = fit;
        past = new Lazy<>(() -> lasting.own(fit.get().walk.condition(setup.engine(), fit.get().hyper, tasks)));
    }

    @Override
    public Surrogate hiding(int task, int[] kept) {
        List<Samples> shown = recent.keeping(task, kept);
        // Those before the hidden task keep their numbers, and so their variances. The others get the common one.
        return new WalkModel(
                setup,
                recent,
                shown,
                () -> new Fit(
                        fit.get().hyper.renumbered(number -> number <= task ? number : number + tasks.size()),
                        fit.get().walk));
    }

    /** Returns the share of the variation within the past tasks that they have in common. */
    @Override
    public double plausibility() {
        return sharedPart(task -> fit.get().hyper.targets(task));
    }

    @Override
    public void close() {
        super.close();
        lasting.close();
    }

    @Override
    protected Belief infer(Samples results) {
        Hyperparameters next = fit.get().walk.next(fit.get().hyper);
        Hyperparameters hyper = results.size() == 0
                ? next
                : new Fitter(setup.withPast(tasks), !setup.addsValues()).adapt(next, past.get(), results);
        Posterior posterior = own(Posterior.of(setup.engine(), hyper, past.get(), results));
        double noise = Ranks.quantile(hyper.noises(results.size() > 0 ? results : tasks.get(tasks.size() - 1)), 0.5);
        return Belief.of(
                List.of(Component.of(1, posterior, hyper.output(), noise)), results, () -> trust(hyper, posterior));
    }

    private static Fit fit(Setup setup, RecentTasks recent) {
        double[] found =
                Digest.cached(setup.cache(), recent.digest("walk", setup).key(), () -> {
                    TrainingSet some = TrainingSet.balanced(
                            Samples.empty(setup.domain().dimension()), recent.tasks(), ROWS_TO_FIT);
                    Hyperparameters hyper = new Fitter(setup, !setup.addsValues()).fit(some);
                    Walk walk = Walk.fit(setup.engine(), hyper, recent.tasks());
                    return Vectors.concat(new double[] {walk.step(), walk.scatter()}, hyper.toArray());
                });
        return new Fit(
                Hyperparameters.fromArray(setup.domain().encoding(), Arrays.copyOfRange(found, 2, found.length)),
                new Walk(found[0], found[1]));
    }

    /** Returns how much of some function's variation over each past task's points the past's forecast of today explains. */
    private double sharedPart(Function<Samples, double[]> values) {
        double explained = Double.MIN_NORMAL;
        double left = 0;
        Samples none = Samples.empty(setup.domain().dimension());
        try (Posterior forecast =
                Posterior.of(setup.engine(), fit.get().walk.next(fit.get().hyper), past.get(), none)) {
            for (Samples task : tasks) {
                double[] expected = forecast.mean().scores(task.points());
                explained += variation(expected);
                left += variation(Vectors.difference(values.apply(task), expected));
            }
        }
        return explained / (explained + left);
    }

    private static double variation(double[] values) {
        return Vectors.squaredDistance(values, Vectors.filled(values.length, Vectors.sum(values) / values.length));
    }

    /**
     * The past gets the shared function's part of today's prior variance, less as far as the results have reshaped the mean.
     * Each task gets a part of that by its precision.
     */
    private double[] trust(Hyperparameters today, Posterior posterior) {
        double[] precisions = IntStream.rangeClosed(1, tasks.size())
                .mapToDouble(task -> 1
                        / (fit.get().walk.distance(fit.get().hyper, task, tasks.size()) + Hyperparameters.LEAST_NOISE))
                .toArray();
        double variance = today.shared().variance();
        double share = variance
                / (variance + today.taskVariance(0))
                * sharedPart(task -> posterior.mean().scores(task.points()));
        return recent.amongAll(Vectors.times(share / Vectors.sum(precisions), precisions), setup.pastCount());
    }
}
