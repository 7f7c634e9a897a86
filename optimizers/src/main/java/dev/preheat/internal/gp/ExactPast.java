package dev.preheat.internal.gp;

import dev.preheat.Cache;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.internal.FactorPieces;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.Resource;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Setup;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The exact posterior: every past result is a support point, and T = L⁻¹ for the Cholesky factor L of them all. */
public final class ExactPast {
    /** From here on a factor takes over twice as long to compute as to read back: 0.2 s for 64 MB. */
    private static final int LEAST_CACHED_ROWS = 4_000;

    private static final String STAGE = "factoring the history";

    private ExactPast() {}

    public static PastPosterior of(Setup setup, Hyperparameters hyper) {
        Engine engine = setup.engine();
        List<Samples> past = setup.past();
        TrainingSet all = new TrainingSet(IntStream.rangeClosed(1, past.size()).toArray(), past);
        Inputs support = hyper.inputWarp().apply(all.coordinates());
        int n = support.size();
        double[] targets = Vectors.flatten(past.stream().map(hyper::targets).toList());
        setup.progress().update(STAGE, 0, n);
        Factor factor = cached(
                setup,
                hyper,
                n,
                () -> engine.factor(
                        hyper.covariance(all.tasks()),
                        new Inputs(support.dimension(), support.coordinates(), all.blockOfRow()),
                        Vectors.flatten(past.stream().map(hyper::noises).toList())));
        try (Scope scope = new Scope()) {
            scope.<Resource>own(factor::close);
            Matrix z = scope.own(engine.upload(n, 1, Vectors.difference(targets, Vectors.filled(n, hyper.mean()))));
            factor.solve(z);
            setup.progress().update(STAGE, n, n);
            scope.releaseAll();
            return new PastPosterior(engine, hyper, support, factor, null, z);
        }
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

    /** A factor beyond the usual limit would push everything else out of the cache. */
    private static Factor cached(Setup setup, Hyperparameters hyper, int rows, Supplier<Factor> work) {
        Engine engine = setup.engine();
        if (rows < LEAST_CACHED_ROWS
                || rows > Work.EXACT_ROWS
                || setup.cache().equals(Cache.NONE)
                || !FactorPieces.supports(engine)) {
            return work.get();
        }
        String key = Digest.of("factor", setup)
                .add(hyper.toArray())
                .add(setup.past())
                .key();
        Optional<Factor> kept =
                FactorPieces.restore(engine, rows, piece -> setup.cache().get(key + "-" + piece));
        if (kept.isPresent()) {
            return kept.get();
        }
        try (Scope scope = new Scope()) {
            Factor factor = work.get();
            scope.<Resource>own(factor::close);
            FactorPieces.save(engine, factor, (entries, piece) -> setup.cache().put(key + "-" + piece, entries));
            scope.releaseAll();
            return factor;
        }
    }
}
