package dev.preheat.studies.internal;

import dev.preheat.Optimizer;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * An optimizer that follows the store. It learns of a trial only by reading it back, its own suggestions included, so
 * its state is the same whether it has run all along or has just started.
 */
final class Replica {
    private final Optimizer optimizer;
    private final StoredPoints points;
    private final String task;
    private final Map<Long, Trial> pending = new HashMap<>();
    private final Set<Long> finished = new HashSet<>();
    private final Set<Point> tried = new HashSet<>();
    private final Space space;
    private long revision;

    /** Starts from the results that history files hold for the task. */
    Replica(Optimizer optimizer, PastTask own) {
        this.optimizer = optimizer;
        this.points = new StoredPoints(own.space());
        this.task = own.name();
        this.space = own.space();
        for (int i = 0; i < own.size(); i++) {
            tell(own.point(i), own.value(i), own.variance(i));
        }
    }

    Optimizer optimizer() {
        return optimizer;
    }

    /** Returns the last revision applied. */
    long revision() {
        return revision;
    }

    /** Returns whether changes can be applied. An optimizer cannot unlearn a result, of its own task or a past one. */
    boolean canFollow(List<StoredTrial> changes) {
        return changes.stream().noneMatch(trial -> finished.contains(trial.id()));
    }

    void apply(List<StoredTrial> changes) {
        for (StoredTrial trial : changes) {
            if (trial.evaluation() != null) {
                finished.add(trial.id());
            }
            if (trial.task().equals(task)) {
                points.exact(trial.point()).ifPresent(point -> apply(trial, point));
            }
            revision = Math.max(revision, trial.revision());
        }
    }

    /** Returns the next points, and stays as it was until they are stored. */
    List<Point> suggest(int count) {
        List<Trial> trials = optimizer.ask(count);
        trials.forEach(optimizer::abandon);
        Set<Point> batch = new HashSet<>();
        List<Point> shortened = new ArrayList<>();
        for (Trial trial : trials) {
            Point point = Rounding.shorten(trial.point(), space, other -> batch.contains(other) || isTaken(other));
            batch.add(point);
            shortened.add(point);
        }
        return shortened;
    }

    /** Returns a recommended point with few digits, unless it is a trial's own. */
    Point shorten(Point point) {
        return tried.contains(point) ? point : Rounding.shorten(point, space, other -> false);
    }

    private boolean isTaken(Point point) {
        return tried.contains(point)
                || pending.values().stream().anyMatch(trial -> trial.point().equals(point));
    }

    private void apply(StoredTrial trial, Point point) {
        Trial tracked = pending.remove(trial.id());
        if (tracked != null) {
            optimizer.abandon(tracked);
        }
        if (trial.forgotten()) {
            return;
        }
        if (trial.evaluation() instanceof Evaluation.Result result) {
            tell(point, result.value(), result.knownVariance());
        } else if (trial.evaluation() instanceof Evaluation.Failure) {
            tried.add(point);
            optimizer.fail(optimizer.track(point));
        } else {
            pending.put(trial.id(), optimizer.track(point));
        }
    }

    private void tell(Point point, double value, OptionalDouble variance) {
        tried.add(point);
        if (variance.isPresent()) {
            optimizer.tell(point, value, variance.getAsDouble());
        } else {
            optimizer.tell(point, value);
        }
    }
}
