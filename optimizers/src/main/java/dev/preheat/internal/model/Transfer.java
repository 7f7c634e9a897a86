package dev.preheat.internal.model;

/** A surrogate that can be tested on the past, by hiding a task from it. */
public interface Transfer extends Surrogate {
    /**
     * Returns this model as it would be on the latest past tasks alone, if only some rows of
     * one were known. Its hyperparameters stay. The caller closes it, before this one.
     *
     * @param kept those rows; with none the task is left out, and then it is not the only one
     */
    Surrogate hiding(int task, int[] kept);

    /**
     * Returns how far the model's own fit bears out what it assumes of the tasks, above 0 and at most 1. A flexible model
     * may predict a hidden task well from its few told rows alone, and that is no credit to its reading of the history.
     */
    default double plausibility() {
        return 1;
    }
}
