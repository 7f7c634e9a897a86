package dev.preheat.studies.internal;

import dev.preheat.studies.internal.store.Store;

/** When a run stops: once its task has this many finished trials, or their costs add up to {@code cost}. */
public record Budget(long trials, double cost) {
    public Budget {
        if (trials < 0) {
            throw new IllegalArgumentException("the budget is " + trials + "; expected 0 or more trials");
        }
        if (!(cost >= 0)) {
            throw new IllegalArgumentException("the cost budget is " + cost + "; expected 0 or more");
        }
    }

    /** Returns a budget of trials, whatever they cost. */
    public static Budget of(long trials) {
        return new Budget(trials, Double.POSITIVE_INFINITY);
    }

    public boolean limitsCost() {
        return Double.isFinite(cost);
    }

    /** Returns whether nothing is left once those in flight have finished, each at the mean cost so far. */
    boolean isSpent(Store.Tally tally, long inFlight) {
        double mean = tally.cost() / Math.max(1, tally.finished());
        return tally.finished() + inFlight >= trials || tally.cost() + inFlight * mean >= cost;
    }
}
