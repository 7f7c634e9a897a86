package dev.preheat.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What every engine must do. Extend it, and name the engine. Each test gets an engine of its own and fails if it leaves
 * a matrix open. Sizes are modest so that an emulated device can pass; an engine tests its own tile edges itself.
 */
public abstract class EngineContract
        implements MatrixContract, CovarianceContract, FactorContract, EpigraphContract, FusedContract {
    private Engine engine;

    /** Returns the name of the provider under test. */
    protected abstract String engineName();

    @Override
    public final Engine engine() {
        return engine;
    }

    @BeforeEach
    @BeforeProperty
    protected final void openEngine() {
        engine = Engines.open(engineName());
    }

    @AfterEach
    @AfterProperty
    protected final void closeEngine() {
        try (Engine closing = engine) {
            assertThat(closing == null ? 0 : closing.openCount())
                    .as("matrices and factors left open")
                    .isZero();
        }
    }

    @Test
    protected void theEngineAskedForIsTheOneThatRuns() {
        assertThat(engine.name()).isEqualTo(engineName());
        assertThat(engine.description()).isNotBlank();
    }

    @Test
    protected void aFactorTakesAtLeastItsTriangleAndSizesDoNotOverflow() {
        assertThat(engine.freeBytes()).isPositive();
        for (long rows : new long[] {1, 1_000, 46_341, 1_000_000}) {
            assertThat(engine.factorBytes((int) rows)).isGreaterThanOrEqualTo(4 * rows * (rows + 1));
        }
    }

    @Test
    protected void whatCannotFitIsRefusedWithItsSize() {
        int rows = 2_000_000;
        Inputs x = Inputs.of(1, new double[rows]);
        Covariance k = Covariance.of(Kernel.RBF, 1, new double[] {1});
        assertThatExceptionOfType(EngineMemoryException.class)
                .isThrownBy(() -> engine.factor(k, x, new double[rows]))
                .satisfies(e -> assertThat(e.neededBytes())
                        .isGreaterThan(4L * rows * rows)
                        .isGreaterThan(e.freeBytes()));
        assertThatExceptionOfType(EngineMemoryException.class)
                .isThrownBy(() -> engine.zeros(rows, rows))
                .satisfies(e -> assertThat(e.neededBytes()).isGreaterThanOrEqualTo(8L * rows * rows));
    }

    @Test
    protected void anyThreadMayUseAndCloseWhatAnotherMade() throws Exception {
        Sample sample = Sample.of(Kernel.MATERN52, 33);
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try {
            Factor factor = threads.submit(() -> sample.factor(engine)).get();
            Callable<double[]> solve = () -> {
                try (Matrix b = engine.assemble(sample.k(), sample.x(), sample.x())) {
                    factor.solve(b);
                    return b.download();
                }
            };
            double[] alone = solve.call();
            for (Future<double[]> together : threads.invokeAll(List.of(solve, solve, solve, solve, solve, solve))) {
                assertThat(together.get()).isEqualTo(alone);
            }
            threads.submit(factor::close).get();
        } finally {
            threads.shutdown();
        }
    }

    @Test
    protected void enginesAreIndependentAndAgreeToTheBit() {
        Sample sample = Sample.of(Kernel.MATERN32, 33);
        double[] first;
        try (Engine other = Engines.open(engineName());
                Factor factor = sample.factor(other);
                Matrix inverse = factor.inverse()) {
            first = inverse.download();
            assertThatThrownBy(() -> engine.factor(inverse)).hasMessageContaining("another engine");
        }
        try (Factor factor = sample.factor(engine)) {
            assertThat(Reference.take(factor.inverse())).isEqualTo(first);
        }
    }

    @Test
    protected void aMatrixMayBeClosedAfterItsEngineButNotUsed() {
        Matrix matrix = engine.zeros(3, 3);
        assertThat(engine.openCount()).isEqualTo(1);
        engine.close();
        assertThatThrownBy(matrix::download).hasMessageContaining("engine is closed");
        matrix.close();
        matrix.close();
        assertThatThrownBy(matrix::download).hasMessageContaining("matrix or factor is closed");
    }
}
