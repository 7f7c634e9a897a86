package dev.preheat.engine.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import java.util.Arrays;

/**
 * What solved columns w add to a mean and take from a variance, from one pass over them.
 *
 * @param squares wᵀw for each column
 * @param products wᵀz for each column
 */
public record Projection(double[] squares, double[] products) {
    public static Projection of(Engine engine, Matrix columns, Matrix z) {
        Shapes.same("rows of z", z.rows(), columns.rows());
        Shapes.same("columns of z", z.columns(), 1);
        Handles handles = Handles.get();
        return of(handles.storage(engine, columns), handles.storage(engine, z));
    }

    static Projection of(Backend.Dense columns, Backend.Dense z) {
        double[] both = columns.columnMoments(z);
        return new Projection(
                Arrays.copyOf(both, both.length / 2), Arrays.copyOfRange(both, both.length / 2, both.length));
    }
}
