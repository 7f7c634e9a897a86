package dev.preheat.internal.surrogate.shift;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Kernel;
import dev.preheat.internal.Lazy;
import dev.preheat.internal.Ranks;
import dev.preheat.internal.Scope;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.Doubt;
import dev.preheat.internal.gp.ExactResults;
import dev.preheat.internal.gp.GaussianProcess;
import dev.preheat.internal.gp.Hyperparameters;
import dev.preheat.internal.gp.InputWarp;
import dev.preheat.internal.gp.KernelProcess;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.gp.ProcessSum;
import dev.preheat.internal.model.Belief;
import dev.preheat.internal.model.Component;
import dev.preheat.internal.model.Recomputing;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.model.Transfer;
import dev.preheat.internal.surrogate.base.RecentTasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The belief that today's task is the past tasks' common shape in a new pose, with a component for each forecast of it. */
public final class ShiftModel extends Recomputing implements Transfer {
    /** Components below this share of the heaviest one's weight are left out. */
    private static final double NEGLIGIBLE = 0.05;

    /**
     * Far from the peak a linearized pose and an extrapolated shape both promise gains that are not there. So a trial as
     * deep as a typical past row is discounted by this many nats, and one ten times as deep is as good as ruled out.
     */
    private static final double TILT = 1;

    /** A task's trust halves when its optimum is this far from today's. */
    private static final double NEAR = 0.1;

    /**
     * On a steep wall a linearized shift can lift the mean far above the peak, which no real shift does. The variance is huge
     * just there, so a recommendation pays this multiple of it, in the shape's units. Near the peak that is next to nothing.
     */
    private static final double WALLS = 2;

    /** How many draws of today's peak every search starts from. */
    private static final int PEAKS = 24;

    private final Setup setup;
    private final Supplier<RecentTasks> recent;
    private final Supplier<Registered> registered;
    private final Scope lasting = new Scope();
    private final Supplier<Shape> shape;
    private final Supplier<PoseFit> poseFit;
    private final Supplier<List<Pose>> forecast;

    /** Creates the model of one or more recent tasks. */
    public ShiftModel(Setup setup, Supplier<RecentTasks> recent) {
        this(setup, recent, new Lazy<>(() -> register(setup, recent.get())));
    }

    private ShiftModel(Setup setup, Supplier<RecentTasks> recent, Supplier<Registered> registered) {
        this.setup = setup;
        this.recent = recent;
        this.registered = registered;
        shape = new Lazy<>(() -> lasting.own(registered.get().shape()));
        poseFit = new Lazy<>(() -> new PoseFit(
                shape.get(),
                registered.get().fit().deviation(),
                registered.get().tasks().size()));
        forecast = new Lazy<>(() -> Drift.forecast(registered.get().poses()));
    }

    @Override
    protected Belief infer(Samples results) {
        return condition(results.withNoise(setup.options().noise()));
    }

    @Override
    public Surrogate hiding(int task, int[] kept) {
        return new ShiftModel(setup, recent, new Lazy<>(() -> registered.get().keeping(task, kept)));
    }

    @Override
    public void close() {
        super.close();
        lasting.close();
    }

    private static Registered register(Setup setup, RecentTasks recent) {
        Axes axes = Axes.of(setup.domain());
        List<Samples> tasks =
                recent.tasks().stream().map(ExactResults::reconciled).toList();
        double[] found = Digest.cached(
                setup.cache(),
                recent.digest("registration", setup).key(),
                () -> Registration.of(setup.engine(), axes, tasks).toArray());
        return Registered.fromArray(setup.engine(), axes, tasks, found);
    }

    private Belief condition(Samples results) {
        List<Pose> priors = new ArrayList<>(forecast.get());
        if (results.size() > 0) {
            priors.add(Drift.afterBreak(forecast.get(), results, shape.get()));
        }
        List<Linearized> fits =
                priors.stream().map(prior -> poseFit.get().fit(prior, results)).toList();
        List<Linearized> likely = distinct(fits);
        double total = Vectors.logSum(
                likely.stream().mapToDouble(Linearized::logWeight).toArray());
        List<Component> components = new ArrayList<>();
        List<double[]> peaks = new ArrayList<>();
        for (Linearized fit : likely) {
            double weight = StrictMath.exp(fit.logWeight() - total);
            components.add(component(weight, fit, results));
            peaks.addAll(peaks(fit, (int) (PEAKS * weight), results.size()));
        }
        Belief plain = Belief.of(components, results, () -> trust(likely.get(0)));
        return plain.guided(peaks, Lazy.smooth(() -> caution(likely, components, results)));
    }

    /** Returns the fits that matter, likeliest first. One that ends where a likelier one does only adds to its weight. */
    private static List<Linearized> distinct(List<Linearized> fits) {
        List<Linearized> kept = new ArrayList<>();
        for (Linearized fit :
                Ranks.top(fits, fits.stream().mapToDouble(Linearized::logWeight).toArray(), fits.size())) {
            OptionalInt same = IntStream.range(0, kept.size())
                    .filter(k -> kept.get(k).resembles(fit))
                    .findFirst();
            if (same.isPresent()) {
                kept.set(same.getAsInt(), kept.get(same.getAsInt()).absorbing(fit));
            } else if (kept.isEmpty() || fit.logWeight() >= kept.get(0).logWeight() + StrictMath.log(NEGLIGIBLE)) {
                kept.add(fit);
            }
        }
        return kept;
    }

    private Component component(double weight, Linearized fit, Samples results) {
        Shape common = shape.get();
        Engine engine = setup.engine();
        int dimension = setup.domain().dimension();
        double[] variances = fit.deviation().variances();
        Covariance level = Covariance.of(
                Kernel.MATERN52,
                variances[Deviation.OFFSET],
                Vectors.filled(dimension, common.axes().plainLengthscale()));
        GaussianProcess prior = ProcessSum.of(
                common.belief(),
                new TaskProcess(common, fit.error(), fit.deviation()),
                new KernelProcess(engine, InputWarp.identity(dimension), 0, level, null));
        double scale = StrictMath.exp(fit.pose()[Pose.LOG_SCALE]);
        OutputWarp warp = OutputWarp.linear(fit.pose()[Pose.OFFSET], scale);
        Posterior posterior = own(Posterior.of(
                prior,
                common.axes().aligned(results.points(), fit.pose()),
                Arrays.stream(results.values())
                        .map(value -> Vectors.clamp(warp.apply(value), -Pose.FAR, Pose.FAR))
                        .toArray(),
                fit.noises()));
        double stated = Ranks.quantile((results.size() > 0 ? results : latest()).variances(), 0.5);
        double noise =
                Double.isNaN(stated) ? variances[Deviation.NOISE] : Pose.inUnits(stated, fit.pose()[Pose.LOG_SCALE]);
        return new Component(
                weight,
                new Shifted(posterior, common.axes(), fit.pose()),
                warp,
                Math.max(Hyperparameters.LEAST_NOISE, noise),
                0,
                setup.addsValues() ? 0 : TILT,
                posterior::leaveOneOut);
    }

    private Samples latest() {
        List<AlignedTask> tasks = registered.get().tasks();
        return tasks.get(tasks.size() - 1).rows();
    }

    /** Returns where today's peak is expected, and draws of where it may be. */
    private List<double[]> peaks(Linearized fit, int count, int results) {
        Shape common = shape.get();
        double[] expected = common.axes().shifted(common.peak(), 1, fit.pose());
        List<double[]> peaks = new ArrayList<>(List.of(expected));
        int moving = common.axes().moving().length;
        if (moving > 0) {
            ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(setup.random("peaks", results));
            double[] root = fit.root(setup.engine());
            for (int draw = 0; draw < count; draw++) {
                double[] shift = new double[moving];
                for (int k = 0; k < moving; k++) {
                    Vectors.addTo(shift, normal.sample(), Arrays.copyOfRange(root, k * moving, (k + 1) * moving));
                }
                peaks.add(common.axes().shifted(expected, 1, Vectors.concat(new double[Pose.SHIFT], shift)));
            }
        }
        return peaks;
    }

    /**
     * Returns the penalty on a recommendation. Doubt about the shape, after today's results, marks where the mean is
     * extrapolated. Doubt about the pose counts only where it is huge.
     */
    private ScoreFunction.Smooth caution(List<Linearized> fits, List<Component> components, Samples results) {
        List<ScoreFunction.Smooth> terms = new ArrayList<>();
        for (int c = 0; c < fits.size(); c++) {
            Linearized fit = fits.get(c);
            GaussianProcess unknown =
                    new Shifted(shape.get().belief(), shape.get().axes(), fit.pose());
            Posterior left = own(Posterior.of(unknown, results.points(), new double[results.size()], fit.noises()));
            double scale = StrictMath.exp(fit.pose()[Pose.LOG_SCALE]);
            double unit = scale * components.get(c).weight();
            terms.add(Shape.caution(left, unit).plus(new Doubt(components.get(c).process(), 0, WALLS * unit)));
        }
        return terms.stream().reduce(ScoreFunction.Smooth::plus).orElseThrow();
    }

    /**
     * Each task counts by how near its shift is to today's. The past as a whole counts as much as the nearest does, less
     * the more today's task deviates.
     */
    private double[] trust(Linearized fit) {
        int length = fit.pose().length;
        double[] today = Arrays.copyOfRange(fit.pose(), Pose.SHIFT, length);
        double[] nearness = registered.get().poses().stream()
                .mapToDouble(
                        pose -> Vectors.squaredDistance(today, Arrays.copyOfRange(pose.mean(), Pose.SHIFT, length)))
                .toArray();
        Arrays.setAll(nearness, t -> 1 / (1 + nearness[t] / (NEAR * NEAR)));
        double deviation = Vectors.sum(Arrays.copyOf(fit.deviation().variances(), Deviation.ROUGHNESS));
        double past = Ranks.quantile(nearness, 1) / (1 + deviation / Deviation.LOOSE[Deviation.SCALE]);
        return recent.get().amongAll(Vectors.times(past / Vectors.sum(nearness), nearness), setup.pastCount());
    }
}
