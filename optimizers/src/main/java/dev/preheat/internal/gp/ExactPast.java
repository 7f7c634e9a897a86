package dev.preheat.internal.gp;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The exact posterior: every past result is a support point, and T = L⁻¹ for the Cholesky factor L of them all. */
public final class ExactPast implements PastPosterior {
    private final Hyperparameters hyper;
    private final Inputs support;
    private final Factor factor;
    private final Matrix weights;

    public ExactPast(Setup setup, Hyperparameters hyper) {
        this.hyper = hyper;
        List<Samples> past = setup.past();
        TrainingSet all = new TrainingSet(IntStream.rangeClosed(1, past.size()).toArray(), past);
        support = hyper.inputWarp().apply(all.coordinates());
        int n = support.size();
        double[] targets = Vectors.flatten(past.stream().map(hyper::targets).toList());
        setup.progress().update("factoring the history", 0, n);
        factor = setup.engine()
                .factor(
                        hyper.covariance(all.tasks()),
                        new Inputs(support.dimension(), support.coordinates(), all.blockOfRow()),
                        Vectors.flatten(past.stream().map(hyper::noises).toList()));
        try {
            weights = setup.engine().upload(n, 1, Vectors.difference(targets, Vectors.filled(n, hyper.mean())));
        } catch (RuntimeException e) {
            factor.close();
            throw e;
        }
        factor.solve(weights);
        factor.solveTransposed(weights);
        setup.progress().update("factoring the history", n, n);
    }

    /** Refuses a history whose factor would not fit, before any time is spent on it. */
    public static void requireMemory(Engine engine, long rows) {
        long needed = engine.factorBytes((int) Math.min(rows, Integer.MAX_VALUE));
        long free = engine.freeBytes();
        if (needed > free) {
            throw new EngineMemoryException(
                    String.format(Locale.ROOT, "the exact model of %,d rows", rows), needed, free);
        }
    }

    @Override
    public Hyperparameters hyperparameters() {
        return hyper;
    }

    @Override
    public Inputs support() {
        return support;
    }

    @Override
    public Matrix weights() {
        return weights;
    }

    @Override
    public void explain(Matrix b) {
        factor.solve(b);
    }

    @Override
    public void explainTransposed(Matrix b) {
        factor.solveTransposed(b);
    }

    @Override
    public void close() {
        weights.close();
        factor.close();
    }
}
