package dev.preheat.studies;

import dev.preheat.Assessment;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Prediction;
import dev.preheat.Progress;
import dev.preheat.Recommendation;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.trial.Evaluation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One task of a study file, warmed up by its history files and by the other tasks in its store.
 *
 * <pre>{@code
 * try (Study study = Study.builder(Path.of("stock.toml")).task("week-12").open()) {
 *     for (Trial trial : study.ask(4)) {
 *         study.tell(trial.id(), simulate(trial.point()));
 *     }
 *     System.out.println(study.best());
 * }
 * }</pre>
 *
 * <p>A call that changes the study returns once the change is on disk. Any number of threads and processes may work on
 * one study. Bad files cause an {@link InputException}, and a failing disk an {@link java.io.UncheckedIOException}.
 */
public final class Study implements AutoCloseable {
    private final LiveStudy live;

    private Study(LiveStudy live) {
        this.live = live;
    }

    /** Opens the task that the study file names. */
    public static Study open(Path file) {
        return builder(file).open();
    }

    /** Starts to open a study with settings other than the file's. */
    public static Builder builder(Path file) {
        return new Builder(file);
    }

    /** Returns the search space. */
    public Space space() {
        return live.file().space();
    }

    /** Returns the objectives, the limits and the cost. */
    public Outcomes outcomes() {
        return live.file().outcomes();
    }

    /** Returns {@code count} new pending trials, or fewer if a finite space is used up. */
    public List<Trial> ask(int count) {
        return live.ask(count);
    }

    /**
     * Stores a trial's result. Repeating the call does no harm.
     *
     * @throws IllegalArgumentException if there is no such trial, or it has finished in another way
     */
    public void tell(long trial, double value) {
        live.tell(trial, new Evaluation.Result(value, null));
    }

    /** As {@link #tell(long, double)}, with the variance of that value. */
    public void tell(long trial, double value, double variance) {
        live.tell(trial, new Evaluation.Result(value, variance));
    }

    /** Stores a result that was not asked for. Each call adds a trial. */
    public void tell(Point point, double value) {
        live.tell(point, new Evaluation.Result(value, null));
    }

    /** As {@link #tell(Point, double)}, with the variance of that value. */
    public void tell(Point point, double value, double variance) {
        live.tell(point, new Evaluation.Result(value, variance));
    }

    /**
     * Stores a trial's outcomes by name.
     *
     * @throws IllegalArgumentException as {@link #tell(long, double)} does, or if an outcome is missing or not finite.
     *     The others are then stored, and the trial stays pending until it is told the rest or fails
     */
    public void tell(long trial, Map<String, Double> values) {
        tell(trial, values, Map.of());
    }

    /** As {@link #tell(long, Map)}, with the variances of any of those values. */
    public void tell(long trial, Map<String, Double> values, Map<String, Double> variances) {
        live.tell(trial, new Evaluation.Named(values, variances, null));
    }

    /** As {@link #tell(long, Map)}, for a point that was not asked for. Each call adds a trial. */
    public void tell(Point point, Map<String, Double> values) {
        tell(point, values, Map.of());
    }

    /** As {@link #tell(Point, Map)}, with the variances of any of those values. */
    public void tell(Point point, Map<String, Double> values, Map<String, Double> variances) {
        live.tell(point, new Evaluation.Named(values, variances, null));
    }

    /** Returns a pending trial for a point that is being evaluated without having been asked for. */
    public Trial track(Point point) {
        return live.track(point);
    }

    /**
     * Corrects a trial of any task, or brings a forgotten one back. The store keeps what it was, and models go on as if it
     * had been told so at first.
     *
     * @throws IllegalArgumentException if there is no such trial
     */
    public void replace(long trial, double value) {
        live.replace(trial, new Evaluation.Result(value, null));
    }

    /** As {@link #replace(long, double)}, with the variance of that value. */
    public void replace(long trial, double value, double variance) {
        live.replace(trial, new Evaluation.Result(value, variance));
    }

    /** As {@link #replace(long, double)}, for outcomes by name. Those that are not named stay as they are. */
    public void replace(long trial, Map<String, Double> values, Map<String, Double> variances) {
        live.replace(trial, new Evaluation.Named(values, variances, null));
    }

    /** As {@link #replace(long, double)}, for a trial that in truth gave no result. */
    public void replaceWithFailure(long trial, String cause) {
        live.replace(trial, new Evaluation.Failure(cause));
    }

    /**
     * Takes a trial of any task, pending or finished, out of the models and the export. The store keeps it.
     *
     * @throws IllegalArgumentException if there is no such trial
     */
    public void forget(long trial) {
        live.forget(trial);
    }

    /** Returns the stored tasks, with their counts, best values and pending trials. */
    public Status status() {
        return Status.of(live.everStored(), live.file().task(), live.file().outcomes());
    }

    /** As {@link #tell(long, double)}, for a trial that gave no result. */
    public void fail(long trial, String cause) {
        live.tell(trial, new Evaluation.Failure(cause));
    }

    /** As {@link Optimizer#best}. */
    public Recommendation best() {
        if (outcomes().objectives().size() > 1) {
            throw new IllegalStateException(
                    "there are several objectives, and so no one best setting; ask for the front");
        }
        Assessment best = front().get(0);
        Prediction objective =
                Objects.requireNonNull(best.outcomes().get(live.file().objective()));
        return new Recommendation(best.point(), objective.mean(), objective.sd());
    }

    /** As {@link Optimizer#front()}. */
    public List<Assessment> front() {
        return front(Point.of(Map.of()));
    }

    /** As {@link Optimizer#front(Point)}. */
    public List<Assessment> front(Point context) {
        return live.front(context);
    }

    /** As {@link Optimizer#policy}. */
    public Policy policy() {
        return live.query(Optimizer::policy);
    }

    /** As {@link Optimizer#predict(String, List)}. */
    public List<Prediction> predict(String outcome, List<Point> points) {
        return live.query(optimizer -> optimizer.predict(outcome, points));
    }

    /** As {@link Optimizer#predict(List)}. */
    public List<Prediction> predict(List<Point> points) {
        return live.query(optimizer -> optimizer.predict(points));
    }

    /** As {@link Optimizer#trust}. */
    public Map<String, Double> trust() {
        return live.query(Optimizer::trust);
    }

    /**
     * Returns the open study behind this one. This joins Preheat's own modules, and is not API.
     */
    public LiveStudy live() {
        return live;
    }

    /** Frees the models and the store. Pending trials stay pending, and can be told later. */
    @Override
    public void close() {
        live.close();
    }

    /** Collects the settings that override a study file's. */
    public static final class Builder {
        private final Path file;
        private final List<String> history = new ArrayList<>();
        private @Nullable String task;
        private @Nullable Long seed;
        private @Nullable Method method;
        private Progress progress = Progress.NONE;
        private Consumer<Optimizer.Builder> configure = optimizer -> {};

        private Builder(Path file) {
            this.file = file;
        }

        /** Sets the current task. */
        public Builder task(String value) {
            task = value;
            return this;
        }

        /** Sets the seed. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** Sets the method. */
        public Builder method(Method value) {
            method = value;
            return this;
        }

        /** Adds a path or a glob to the file's history. A relative one starts from the working folder. */
        public Builder history(String pathOrGlob) {
            history.add(pathOrGlob);
            return this;
        }

        /** Sets who hears about long work. */
        public Builder progress(Progress value) {
            progress = value;
            return this;
        }

        /** Adjusts the optimizer after the study file has configured it, as in {@code o -> o.engine("cpu")}. */
        public Builder optimizer(Consumer<Optimizer.Builder> adjust) {
            configure = configure.andThen(adjust);
            return this;
        }

        /** Reads the study file and checks the store. History files are read when a model is first needed. */
        public Study open() {
            return open(Backend.LOCAL);
        }

        /**
         * Opens the study on a cluster. This joins Preheat's own modules, and is not API: use {@code Cluster.open}.
         */
        public Study open(Backend backend) {
            return new Study(new LiveStudy(
                    LiveStudy.read(file).with(task, seed, method).withHistory(history), backend, progress, configure));
        }
    }
}
