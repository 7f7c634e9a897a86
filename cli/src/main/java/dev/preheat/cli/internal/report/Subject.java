package dev.preheat.cli.internal.report;

import dev.preheat.Assessment;
import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Limit;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.internal.planner.Methods;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * What a report is about.
 *
 * @param study the name of its file
 * @param objective the name of the first
 * @param goal which way is better
 * @param optimizer told everything known about the current task
 * @param results the current task's, under its name and in the optimizer's order
 * @param history the other tasks on this machine
 * @param hasRemote whether more of them are on a cluster
 * @param unfinished the current task's trials that have no result
 * @param front what {@code best} answers in a context, which is empty for a study without one
 */
record Subject(
        String study,
        String objective,
        Goal goal,
        Optimizer optimizer,
        PastTask results,
        History history,
        boolean hasRemote,
        List<StoredTrial> unfinished,
        Function<Point, List<Assessment>> front) {

    /** How many standard deviations either side of the mean hold 95% of a normal distribution. */
    static final double Z95 = 1.96;

    Space space() {
        return results.space();
    }

    Outcomes outcomes() {
        return optimizer.outcomes();
    }

    /** Returns whether any result has the outcome. If none does, its predictions mean nothing. */
    boolean isMeasured(String outcome) {
        return outcome.equals(outcomes().names().get(0))
                || results.outcome(outcome).size() > 0
                || (isWarm()
                        && (hasRemote
                                || history.tasks().stream()
                                        .anyMatch(task -> task.outcome(outcome).size() > 0)));
    }

    /** Returns a chance of keeping the limits as a percentage, unless one of them has never been measured. */
    Optional<String> chance(Assessment setting) {
        return outcomes().limits().stream().map(Limit::outcome).allMatch(this::isMeasured)
                ? Optional.of(Figures.rough(setting.feasible()))
                : Optional.empty();
    }

    Measurements measurements(PastTask task) {
        return new Measurements(task, outcomes());
    }

    /** Returns what a result must be to count as the best, such as " within the limits"; empty if any can. */
    String proviso() {
        return (outcomes().limits().isEmpty() ? "" : " within the limits")
                + (space().parameters().stream().anyMatch(Parameter::isFidelity) ? " at full fidelity" : "");
    }

    /** Returns each point's chance of keeping the limits, taking the predictions as normal and independent. */
    double[] feasibility(List<Point> points) {
        double[] chances = new double[points.size()];
        Arrays.fill(chances, 1);
        for (Limit limit : outcomes().limits()) {
            List<Prediction> predictions = optimizer.predict(limit.outcome(), points);
            for (int i = 0; i < chances.length; i++) {
                double excess = (limit.atMost() ? 1 : -1) * (predictions.get(i).mean() - limit.bound());
                chances[i] *= Erfc.value(excess
                                / Math.max(
                                        Double.MIN_NORMAL,
                                        Math.sqrt(2) * predictions.get(i).sd()))
                        / 2;
            }
        }
        return chances;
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

    /** Returns the position of the best value among the results, or −1 if none counts or they are not comparable. */
    int bestResult() {
        return bestResult(results);
    }

    /** As {@link #bestResult()}, for any task. */
    int bestResult(PastTask task) {
        return IntStream.range(0, isComparable() ? task.size() : 0)
                .filter(measurements(task)::counts)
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
