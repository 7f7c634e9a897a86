package dev.preheat.internal.data;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * All the numbers that are modelled, each on its own, with what is wanted of them.
 *
 * @param outcomes the objectives first
 */
public record Problem(List<Outcome> outcomes) {
    /** What an outcome is modelled for. */
    public enum Use {
        OBJECTIVE,
        LIMIT,
        LOG_COST,
        /** 1 for a trial that gave a result, and 0 for one that failed. */
        SUCCESS
    }

    /** One outcome, whose values, signed as in {@link Samples}, are allowed from {@code low} to {@code high}. */
    public record Outcome(String name, Use use, Setup setup, double low, double high) {
        /** Returns an outcome with no limit. */
        public static Outcome free(String name, Use use, Setup setup) {
            return new Outcome(name, use, setup, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }

        public boolean isLimited() {
            return Double.isFinite(low) || Double.isFinite(high);
        }
    }

    /** Returns the problem of one objective and nothing else. */
    public static Problem of(Setup setup) {
        return new Problem(List.of(Outcome.free("value", Use.OBJECTIVE, setup)));
    }

    /** Returns the first objective's setup. */
    public Setup setup() {
        return outcomes.get(0).setup;
    }

    /** Returns the positions of the outcomes with this use. */
    public int[] indices(Use use) {
        return IntStream.range(0, outcomes.size())
                .filter(i -> outcomes.get(i).use == use)
                .toArray();
    }

    /** Returns the number of an outcome's results, past and current, leaving out any beyond an archive's sample. */
    public long results(int outcome, Evidence evidence) {
        return evidence.outcomes().get(outcome).size()
                + outcomes.get(outcome).setup.pastRows();
    }

    public int objectives() {
        return indices(Use.OBJECTIVE).length;
    }

    /** Returns whether all that is sought is the highest point of one outcome. */
    public boolean seeksPeak() {
        return objectives() == 1 && outcomes.stream().noneMatch(Outcome::isLimited);
    }

    /** Returns this problem with every setup changed. */
    public Problem map(UnaryOperator<Setup> change) {
        return new Problem(outcomes.stream()
                .map(old -> new Outcome(old.name, old.use, change.apply(old.setup), old.low, old.high))
                .toList());
    }
}
