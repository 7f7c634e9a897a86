package dev.preheat.engine;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.Handles;
import dev.preheat.engine.internal.Rates;
import dev.preheat.engine.internal.Work;

/** This package's side of {@link Handles}. */
final class EngineHandles extends Handles {
    @Override
    protected Backend backend(Engine engine) {
        return engine.backend();
    }

    @Override
    protected Backend.Dense storage(Engine engine, Matrix matrix) {
        return matrix.on(engine);
    }

    @Override
    protected Backend.Triangle storage(Engine engine, Factor factor) {
        return factor.on(engine);
    }

    @Override
    protected Matrix matrix(Engine engine, Backend.Dense storage, int rows, int columns) {
        return new Matrix(engine, storage, rows, columns);
    }

    @Override
    protected Factor factor(Engine engine, Backend.Triangle storage, int rows, double jitter) {
        return new Factor(engine, new Jittered<>(storage, jitter), rows);
    }

    @Override
    protected Engine host(Engine engine) {
        return engine.host();
    }

    @Override
    protected Rates rates(Engine engine) {
        return engine.rates();
    }

    @Override
    protected Engine openFastest(Work work, int device) {
        return new AutoChoice(Engines.providers(), work, device).open();
    }
}
