package dev.preheat.engine.internal;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;

/** The argument checks of this package's operations, since a backend makes none. */
final class Shapes {
    private Shapes() {}

    static void same(String what, long actual, long expected) {
        if (actual != expected) {
            throw new IllegalArgumentException(what + " is " + actual + "; expected " + expected);
        }
    }

    static void requireTaskZero(Covariance k, Inputs x) {
        same("dimension of the points", x.dimension(), k.lengthscales().length);
        if (x.size() == 0 || k.taskVariances().length == 0) {
            throw new IllegalArgumentException("there must be at least one point and one task");
        }
        for (int task : x.tasks()) {
            same("task of a point", task, 0);
        }
    }
}
