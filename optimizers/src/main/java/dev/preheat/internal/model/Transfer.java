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
}
