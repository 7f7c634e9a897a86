package dev.preheat.studies.internal;

import dev.preheat.Assessment;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.studies.internal.file.StudyFile;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    private final Outcomes outcomes;
    private long revision;

    /** Starts from what history files hold for the task. */
    Replica(Optimizer optimizer, StudyFile study, List<Observation> own) {
        this.optimizer = optimizer;
        this.points = new StoredPoints(study.space());
        this.task = study.task();
        this.space = study.space();
        this.outcomes = study.outcomes();
        // Files give each outcome's rows apart. The nth value of each at one point belongs to the nth trial there.
        Map<List<Object>, Map<String, Measured>> trials = new LinkedHashMap<>();
        Map<List<Object>, Integer> seen = new HashMap<>();
        for (Observation each : own) {
            Point point = points.point(each);
            String outcome = each.outcome();
            if (outcome == null) {
                fail(point);
            } else {
                int nth = seen.merge(List.of(point, outcome), 1, Integer::sum);
                trials.computeIfAbsent(List.of(point, nth), key -> new HashMap<>())
                        .put(
                                outcome,
                                new Measured(each.value(), Double.isNaN(each.variance()) ? null : each.variance()));
            }
        }
        trials.forEach((key, measured) -> tell((Point) key.get(0), measured));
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

    /** Returns the front in a context, which may be empty. Settings have few digits, unless they are a trial's own. */
    List<Assessment> front(Point context) {
        List<Assessment> front = context.asMap().isEmpty() ? optimizer.front() : optimizer.front(context);
        return front.stream()
                .map(best -> tried.contains(best.point())
                        ? best
                        : Rounding.shorten(best, context, space, outcomes, optimizer))
                .toList();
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
        if (trial.evaluation() instanceof Evaluation.Result) {
            tell(point, trial.outcomes());
        } else if (trial.evaluation() instanceof Evaluation.Failure) {
            fail(point);
        } else {
            pending.put(trial.id(), optimizer.track(point));
        }
    }

    private void fail(Point point) {
        tried.add(point);
        optimizer.fail(optimizer.track(point));
    }

    /** A trial may have more outcomes than the study, or be older than some. */
    private void tell(Point point, Map<String, Measured> measured) {
        Map<String, Double> values = new LinkedHashMap<>();
        Map<String, Double> variances = new LinkedHashMap<>();
        for (String outcome : outcomes.names()) {
            Measured found = measured.get(outcome);
            if (found != null) {
                values.put(outcome, found.value());
                found.knownVariance().ifPresent(variance -> variances.put(outcome, variance));
            }
        }
        tried.add(point);
        optimizer.tell(point, values, variances);
    }
}
