package dev.preheat;

import dev.preheat.engine.Engine;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Streams;
import dev.preheat.internal.planner.Methods;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Sampler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Suggests where to evaluate an expensive objective, and learns from the results.
 *
 * <pre>{@code
 * try (Optimizer optimizer = Optimizer.maximizing(space).history(lastWeek).seed(1).build()) {
 *     for (int i = 0; i < 10; i++) {
 *         Trial trial = optimizer.ask();
 *         optimizer.tell(trial, simulate(trial.point()));
 *     }
 *     System.out.println(optimizer.best());
 * }
 * }</pre>
 *
 * <p>On one engine and machine, a suggestion depends only on the configuration, the results in the order they were
 * told, and the pending and failed trials. So a new optimizer that is told the same goes on exactly as the old one would
 * have. Any thread may call; calls take turns. Interrupting a thread in long work makes the call throw {@link
 * java.util.concurrent.CancellationException}.
 */
public final class Optimizer implements AutoCloseable {
    private final Domain domain;
    private final Outcomes outcomes;
    private final boolean named;
    private final List<OutcomeView> views;
    private final Method method;
    private final EncodedHistory past;
    private final Ledger ledger;
    private final Placement placement;

    private Optimizer(Builder builder) {
        // An archive's tasks are encoded where they are kept, from the space alone.
        domain =
                Domain.spanning(builder.space, builder.history.archive() == null ? builder.history.tasks() : List.of());
        outcomes = builder.outcomes;
        named = builder.named;
        Methods.check(builder.space, outcomes);
        method = Methods.resolve(builder.method, builder.space);

        checkLengthscales(builder.options.lengthscales());
        checkLengthscales(builder.options.taskLengthscales());
        new Sampler(domain, Streams.of(0, "feasibility", 0)).next();
        EncodedProblem problem = new EncodedProblem(domain, outcomes, builder.history, Methods.usesHistory(method));
        past = problem.past();
        views = problem.views();
        ledger = new Ledger(domain, outcomes.names(), views);
        ModelOptions options = builder.options;
        long seed = builder.seed;
        Cache cache = builder.cache;
        Progress progress = builder.progress;

        int tasks = past.tasks().size();
        long rows = past.rows();
        placement = new Placement(
                builder.engineChoice,
                builder.engine,
                new Placement.Load(ledger::size, results -> Methods.work(method, options, tasks, rows, results)),
                engine -> Methods.create(method, problem.on(engine, options, seed, cache, progress)));
    }

    /** Starts to configure an optimizer that looks for the highest value. */
    public static Builder maximizing(Space space) {
        return builder(space, Goal.MAXIMIZE);
    }

    /** Starts to configure an optimizer that looks for the lowest value. */
    public static Builder minimizing(Space space) {
        return builder(space, Goal.MINIMIZE);
    }

    /** Starts to configure an optimizer. */
    public static Builder builder(Space space, Goal goal) {
        return new Builder(space, Outcomes.of("value", goal), false);
    }

    /** Starts to configure an optimizer of named outcomes, with limits, several objectives or a cost. */
    public static Builder builder(Space space, Outcomes outcomes) {
        return new Builder(space, outcomes, true);
    }

    /**
     * Returns the next trial, which is pending until it is told or failed.
     *
     * @throws NoSuchElementException if a finite space is used up
     */
    public synchronized Trial ask() {
        List<Trial> trials = ask(1);
        if (trials.isEmpty()) {
            throw new NoSuchElementException("the space is used up: every point has been evaluated or is pending");
        }
        return trials.get(0);
    }

    /**
     * Returns {@code count} trials to evaluate together, or fewer if a finite space is used up. A point is suggested
     * again only if its result came with a positive variance or, without candidates, {@link ModelOptions#withNoise}
     * says that results are noisy.
     */
    public synchronized List<Trial> ask(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("asked for " + count + " trials; expected at least 1");
        }
        return placement.call(planner -> planner.suggest(ledger.evidence(), count)).stream()
                .map(features -> ledger.open(domain.decode(features)))
                .toList();
    }

    /** Returns a pending trial for a point that is being evaluated without having been asked for here. */
    public synchronized Trial track(Point point) {
        return ledger.open(point);
    }

    /** Records the result of a pending trial, with noise to be learned. */
    public synchronized void tell(Trial trial, double value) {
        ledger.complete(trial, value, Double.NaN);
    }

    /** Records the result of a pending trial, with the variance of that value. */
    public synchronized void tell(Trial trial, double value, double variance) {
        ledger.complete(trial, value, PastTask.known(variance));
    }

    /** Records a result that was not asked for, with noise to be learned. The point may be out of bounds. */
    public synchronized void tell(Point point, double value) {
        ledger.record(point, value, Double.NaN);
    }

    /** Records a result that was not asked for, with the variance of that value. */
    public synchronized void tell(Point point, double value, double variance) {
        ledger.record(point, value, PastTask.known(variance));
    }

    /** Records a pending trial's outcomes by name, with noise to be learned. If one is missing, it stays pending. */
    public synchronized void tell(Trial trial, Map<String, Double> values) {
        ledger.complete(trial, values, Map.of());
    }

    /** As {@link #tell(Trial, Map)}, with the variances of some values. */
    public synchronized void tell(Trial trial, Map<String, Double> values, Map<String, Double> variances) {
        ledger.complete(trial, values, variances);
    }

    /** Records some outcomes that were not asked for, by name and with noise to be learned. */
    public synchronized void tell(Point point, Map<String, Double> values) {
        ledger.record(point, values, Map.of());
    }

    /** As {@link #tell(Point, Map)}, with the variances of some values. */
    public synchronized void tell(Point point, Map<String, Double> values, Map<String, Double> variances) {
        ledger.record(point, values, variances);
    }

    /** Records that a pending trial gave no result. Later suggestions keep away from it. */
    public synchronized void fail(Trial trial) {
        ledger.fail(trial);
    }

    /** Forgets a pending trial, as if it had never been asked for. */
    public synchronized void abandon(Trial trial) {
        ledger.abandon(trial);
    }

    /**
     * Returns the best setting by the posterior mean, among those where any limits very likely hold.
     *
     * @throws IllegalStateException if there is no result to go by, if the best setting depends on a context, or
     *     if there are several objectives
     */
    public synchronized Recommendation best() {
        requireResults();
        return placement.call(planner -> planner.best(ledger.evidence()));
    }

    /**
     * Returns the settings where the limits likely hold and no other is better in every objective, from the first
     * objective's best to its worst. With one objective that is just {@link #best}. If nothing is likely to be feasible, it
     * is the one setting that comes closest.
     *
     * @throws IllegalStateException if there is no result to go by, or if the best setting depends on a context
     */
    public synchronized List<Assessment> front() {
        requireResults();
        return placement.call(planner -> planner.front(ledger.evidence()));
    }

    /** As {@link #front()}, for a value of each {@link Role#CONTEXT} parameter. The conditions are those of {@link #policy}. */
    public synchronized List<Assessment> front(Point context) {
        requireResults();
        return placement.call(planner -> List.of(planner.assess(ledger.evidence(), context)));
    }

    /**
     * Returns the best setting for every context, as believed now.
     *
     * @throws IllegalStateException if there is no result to go by, or no {@link Role#CONTEXT} parameter
     */
    public synchronized Policy policy() {
        requireResults();
        return placement.call(planner -> planner.policy(ledger.evidence()));
    }

    /** Returns the belief about the noise-free objective, or the first of several, at each point. */
    public synchronized List<Prediction> predict(List<Point> points) {
        return predict(outcomes.names().get(0), points);
    }

    /** Returns the belief about one noise-free outcome at each point. */
    public synchronized List<Prediction> predict(String outcome, List<Point> points) {
        int index = views.stream().map(OutcomeView::name).toList().indexOf(outcome);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "\"" + outcome + "\" is not an outcome; expected one of " + outcomes.names());
        }
        List<double[]> features = points.stream().map(domain::encode).toList();
        return points.isEmpty()
                ? List.of()
                : predictions(index, placement.call(planner -> planner.predict(ledger.evidence(), index, features)));
    }

    /**
     * Returns how much one more evaluation at each point is expected to improve the final choice, when that choice is
     * among the same points.
     */
    public synchronized double[] knowledgeGradient(List<Point> points) {
        List<double[]> features = points.stream().map(domain::encode).toList();
        return points.isEmpty()
                ? new double[0]
                : placement.call(planner -> planner.knowledgeGradient(ledger.evidence(), features));
    }

    /**
     * Returns the belief about each result, noise included, given all the others, in the order of {@link #results}. It
     * is empty with fewer than two results.
     */
    public synchronized List<Prediction> leaveOneOut() {
        return ledger.size() < 2
                ? List.of()
                : predictions(
                        0,
                        placement.call(
                                planner -> planner.belief(ledger.evidence()).leaveOneOut()));
    }

    /** Returns each past task's share in the predictions. The rest, up to 1, belongs to the current task's results. */
    public synchronized Map<String, Double> trust() {
        Map<String, Double> trust = new LinkedHashMap<>();
        double[] shares = isWarm()
                ? placement.call(
                        planner -> planner.belief(ledger.evidence()).trust().get())
                : new double[past.names().size()];
        List<String> names = past.names(shares.length);
        for (int task = 0; task < shares.length; task++) {
            trust.put(names.get(task), shares[task]);
        }
        return Collections.unmodifiableMap(trust);
    }

    /** Returns the results so far under a name, ready to be a later optimizer's history. */
    public synchronized PastTask results(String name) {
        return ledger.results(name, named);
    }

    /** Returns what each trial measures. An objective that was given no name is called {@code value}. */
    public Outcomes outcomes() {
        return outcomes;
    }

    /** Returns the method: the one asked for, or the one that the parameters' roles call for. */
    public Method method() {
        return method;
    }

    /** Returns the name of the engine in use, such as {@code openblas}. */
    public synchronized String engineName() {
        return placement.engineName();
    }

    /** Frees the models, and the engine unless it was supplied. */
    @Override
    public synchronized void close() {
        placement.close();
    }

    private boolean isWarm() {
        return !past.names().isEmpty() && Methods.usesHistory(method);
    }

    private void requireResults() {
        if (ledger.size() == 0 && !isWarm()) {
            throw new IllegalStateException("there is no result yet to base a recommendation on");
        }
    }

    private void checkLengthscales(List<Double> lengthscales) {
        int expected = domain.space().parameters().size();
        if (!lengthscales.isEmpty() && lengthscales.size() != expected) {
            throw new IllegalArgumentException(
                    "there are " + lengthscales.size() + " lengthscales; expected " + expected + ", one per parameter");
        }
    }

    private List<Prediction> predictions(int outcome, Marginals marginals) {
        List<Prediction> predictions = new ArrayList<>();
        for (int i = 0; i < marginals.means().length; i++) {
            predictions.add(new Prediction(
                    views.get(outcome).goal().sign() * marginals.means()[i],
                    Math.sqrt(marginals.variances()[i])));
        }
        return Collections.unmodifiableList(predictions);
    }

    /** Collects the configuration of an {@link Optimizer}. */
    public static final class Builder {
        private final Space space;
        private final Outcomes outcomes;
        private final boolean named;
        private History history = History.of();
        private Method method = Method.AUTO;
        private ModelOptions options = ModelOptions.FITTED;
        private long seed;
        private String engineChoice = "auto";
        private @Nullable Engine engine;
        private Cache cache = Cache.NONE;
        private Progress progress = Progress.NONE;

        private Builder(Space space, Outcomes outcomes, boolean named) {
            this.space = space;
            this.outcomes = outcomes;
            this.named = named;
        }

        /** Sets the past tasks. Their spaces may have other bounds and constraints, but the same parameters. */
        public Builder history(History value) {
            history = value;
            return this;
        }

        /** Sets the method; the default is {@link Method#AUTO}. */
        public Builder method(Method value) {
            method = value;
            return this;
        }

        /** Fixes parts of the model. */
        public Builder model(ModelOptions value) {
            options = value;
            return this;
        }

        /** Sets the seed of all random choices; the default is 0. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** Chooses the engine as {@link dev.preheat.engine.Engines#open(String)} does; the default is {@code auto}. */
        public Builder engine(String choice) {
            engineChoice = choice;
            engine = null;
            return this;
        }

        /** Uses an open engine, which the caller closes. */
        public Builder engine(Engine value) {
            engine = value;
            return this;
        }

        /** Sets where fitted models are kept for later optimizers. */
        public Builder cache(Cache value) {
            cache = value;
            return this;
        }

        /** Sets who hears about long work. */
        public Builder progress(Progress value) {
            progress = value;
            return this;
        }

        /**
         * Returns the optimizer. Models are fitted when first needed.
         *
         * @throws IllegalArgumentException if the parts do not fit together, or no point satisfies the constraints
         * @throws dev.preheat.engine.EngineException if the engine does not open
         */
        public Optimizer build() {
            return new Optimizer(this);
        }
    }
}
