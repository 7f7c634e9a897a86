package dev.preheat;

import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.space.Domain;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The trials of the current task, and their translation into what a planner sees. */
final class Ledger {
    private final Domain domain;
    private final Goal goal;
    private final PastTask.Builder results;
    private final Set<Trial> pending = new LinkedHashSet<>();
    private final List<double[]> failed = new ArrayList<>();
    private int size;
    private long lastId;

    Ledger(Domain domain, Goal goal) {
        this.domain = domain;
        this.goal = goal;
        this.results = PastTask.builder("current", domain.space());
    }

    int size() {
        return size;
    }

    Trial open(Point point) {
        Point normalized = domain.space().normalize(point);
        Trial trial = new Trial(++lastId, normalized);
        pending.add(trial);
        return trial;
    }

    void complete(Trial trial, double value, double variance) {
        PastTask.checkResult(value, variance);
        abandon(trial);
        record(trial.point(), value, variance);
    }

    void record(Point point, double value, double variance) {
        results.add(domain.space().layout().row(point), value, variance);
        size++;
    }

    void fail(Trial trial) {
        abandon(trial);
        failed.add(domain.encode(trial.point()));
    }

    void abandon(Trial trial) {
        if (!pending.remove(trial)) {
            throw new IllegalArgumentException("trial " + trial.id() + " is not pending in this optimizer");
        }
    }

    Evidence evidence() {
        return new Evidence(
                Samples.of(results.build(), domain, goal),
                pending.stream().map(trial -> domain.encode(trial.point())).toList(),
                List.copyOf(failed));
    }

    PastTask results(String name) {
        return results.build().named(name);
    }
}
