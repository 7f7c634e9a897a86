package dev.preheat.cli.internal.report;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.planner.Methods;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a report is about.
 *
 * @param study the name of its file
 * @param objective its name
 * @param goal which way is better
 * @param optimizer told everything known about the current task
 * @param results the current task's, under its name and in the optimizer's order
 * @param history the other tasks on this machine
 * @param hasRemote whether more of them are on a cluster
 * @param unfinished the current task's trials that have no result
 */
record Subject(
        String study,
        String objective,
        Goal goal,
        Optimizer optimizer,
        PastTask results,
        History history,
        boolean hasRemote,
        List<StoredTrial> unfinished) {

    /** How many standard deviations either side of the mean hold 95% of a normal distribution. */
    static final double Z95 = 1.96;

    Space space() {
        return results.space();
    }

    List<Parameter> parameters(Role role) {
        return space().parameters().stream().filter(p -> p.role() == role).toList();
    }

    boolean has(Role role) {
        return !parameters(role).isEmpty();
    }

    /** Returns whether results can be ranked by value, which they cannot if they faced different conditions. */
    boolean isComparable() {
        return !has(Role.ENVIRONMENT) && !has(Role.CONTEXT);
    }

    /** Returns the position of the best value among the results, or −1 if there is none or they are not comparable. */
    int bestResult() {
        return bestResult(results);
    }

    /** As {@link #bestResult()}, for any task. */
    int bestResult(PastTask task) {
        return IntStream.range(0, isComparable() ? task.size() : 0)
                .boxed()
                .max(Comparator.comparingDouble(i -> goal.sign() * task.value(i)))
                .orElse(-1);
    }

    /** Returns the number of results below which a model knows too little to judge its own doubt. */
    int fewResults() {
        return isWarm() ? 5 : 5 + 2 * Sweeps.varying(space().parameters()).size();
    }

    /** Returns whether all the results together, past ones included, are few for so many parameters. */
    boolean isThin() {
        return !hasRemote
                && results.size() + (isWarm() ? history.size() : 0)
                        < 5L * space().parameters().size();
    }

    boolean isWarm() {
        return (history.size() > 0 || hasRemote) && Methods.usesHistory(optimizer.method());
    }

    /** Returns whether there is anything to base a prediction on. */
    boolean hasEvidence() {
        return results.size() > 0 || isWarm();
    }
}
