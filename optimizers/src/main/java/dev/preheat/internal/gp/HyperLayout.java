package dev.preheat.internal.gp;

/**
 * Where each hyperparameter sits in the vector that is fitted. The mean and the warp's shifts are stored as they are,
 * and everything else as its logarithm, so −∞ stands for a term that is absent.
 *
 * @param parameters the number of parameters in the space
 */
record HyperLayout(int parameters) {
    static final int MEAN = 0;
    static final int VARIANCE = 1;
    static final int NOISE = 2;

    /** The deviation's variance for a typical past task, and for any that has no slot of its own. */
    static final int COMMON_TASK_VARIANCE = 3;

    static final int OFFSET = 4;
    private static final int SCALARS = 5;

    int lengthscale(int p) {
        return SCALARS + p;
    }

    int taskLengthscale(int p) {
        return SCALARS + parameters + p;
    }

    int shift(int p) {
        return SCALARS + 2 * parameters + p;
    }

    /** Block 0 is the current task, and the later ones are the past tasks that were part of the fit. */
    int taskVariance(int block) {
        return SCALARS + 3 * parameters + block;
    }
}
