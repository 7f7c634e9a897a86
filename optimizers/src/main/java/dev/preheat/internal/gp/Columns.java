package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Op;

/** Products of an engine's matrix with a vector on the host. */
public final class Columns {
    private Columns() {}

    /** Returns op(A) x. */
    public static double[] times(Engine engine, Matrix a, Op op, double[] x) {
        try (Matrix vector = engine.upload(x.length, 1, x)) {
            return times(engine, a, op, vector);
        }
    }

    /** Returns op(A) X, column after column, for X in the engine. */
    public static double[] times(Engine engine, Matrix a, Op op, Matrix x) {
        try (Matrix product = engine.multiply(a, op, x, Op.PLAIN)) {
            return product.download();
        }
    }
}
