package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The current task's rows of the joint Cholesky factor, in a {@link Posterior}'s notation. There is at least one. */
final class Observations implements AutoCloseable {
    /** X, warped. */
    Inputs inputs;

    /** The targets minus the past's mean at X. */
    double[] residuals;

    /** V, with a column for each point of X; null with no past. */
    @Nullable
    Matrix explained;

    /** L. */
    final Factor factor;

    /** Takes over {@code explained} and {@code factor}. */
    Observations(Inputs inputs, double[] residuals, @Nullable Matrix explained, Factor factor) {
        this.inputs = inputs;
        this.residuals = residuals;
        this.explained = explained;
        this.factor = factor;
    }

    /** Adds rows, with their blocks of the covariance given the past. No argument is taken over. */
    void append(Engine engine, Inputs more, double[] moreResiduals, @Nullable Matrix v, Matrix cross, Matrix corner) {
        try (Scope scope = new Scope()) {
            Matrix wider = null;
            if (explained != null && v != null) {
                wider = scope.own(engine.zeros(v.rows(), explained.columns() + v.columns()));
                wider.setBlock(0, 0, explained);
                wider.setBlock(0, explained.columns(), v);
            }
            factor.append(cross, corner);
            scope.releaseAll();
            replaceExplained(wider);
        }
        inputs = Inputs.of(inputs.dimension(), Vectors.concat(inputs.coordinates(), more.coordinates()));
        residuals = Vectors.concat(residuals, moreResiduals);
    }

    void truncate(int size) {
        replaceExplained(explained == null ? null : explained.block(0, 0, explained.rows(), size));
        factor.truncate(size);
        inputs = Inputs.of(inputs.dimension(), Arrays.copyOf(inputs.coordinates(), size * inputs.dimension()));
        residuals = Arrays.copyOf(residuals, size);
    }

    private void replaceExplained(@Nullable Matrix next) {
        if (explained != null) {
            explained.close();
        }
        explained = next;
    }

    @Override
    public void close() {
        replaceExplained(null);
        factor.close();
    }
}
