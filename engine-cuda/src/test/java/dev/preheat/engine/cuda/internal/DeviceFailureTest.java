package dev.preheat.engine.cuda.internal;

import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_FAILED;
import static jcuda.driver.CUresult.CUDA_ERROR_NO_DEVICE;
import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineException;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Factor;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.NotPositiveDefiniteException;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(OnCuda.Emulated.class)
class DeviceFailureTest {
    private static final Covariance K = Covariance.of(Kernel.MATERN52, 1, new double[] {2});

    @Test
    void everyFailedCallIsReportedAndLeaksNothing() {
        int calls = 0;
        boolean recompiled = false;
        while (true) {
            Emulator.failAfter("*", calls, CUDA_ERROR_LAUNCH_FAILED);
            Throwable thrown = catchThrowable(DeviceFailureTest::useEveryOperation);
            if (Emulator.failAfter("", 0, 0)) {
                assertThat(thrown).isNull();
                break;
            }
            // Kept kernels that do not load are compiled again.
            if (thrown == null && !recompiled) {
                recompiled = true;
                calls++;
                continue;
            }
            assertThat(thrown)
                    .as("call %d", calls)
                    .isInstanceOf(EngineException.class)
                    .hasMessageContaining("failed with");
            assertThat(Emulator.liveResources())
                    .as("resources after %s", thrown)
                    .isZero();
            calls++;
        }
        assertThat(calls).isGreaterThan(200);
    }

    @Test
    void outOfMemoryGivesBytesNeededAndFreeAndLeavesTheEngineUsable() {
        Emulator.setCapacity(1_000_000);
        try (Engine engine = Engines.open("cuda")) {
            assertThatThrownBy(() -> engine.zeros(1_000, 1_000))
                    .isInstanceOfSatisfying(EngineMemoryException.class, e -> {
                        assertThat(e.neededBytes()).isEqualTo(8_000_000);
                        assertThat(e.freeBytes()).isEqualTo(1_000_000);
                    });
            assertThatThrownBy(() -> engine.zeros(Integer.MAX_VALUE, Integer.MAX_VALUE))
                    .isInstanceOf(EngineMemoryException.class);
            assertThatThrownBy(() -> engine.factor(K, points(5_000), noise(5_000)))
                    .isInstanceOfSatisfying(
                            EngineMemoryException.class,
                            e -> assertThat(e.neededBytes()).isEqualTo(engine.factorBytes(5_000)))
                    .hasMessageContaining("a factor of 5000 rows");
            try (Matrix fits = engine.zeros(1, 2)) {
                assertThat(fits.download()).containsExactly(0, 0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cuDevicePrimaryCtxRetain", "cuMemHostAlloc", "cublasCreate", "cusolverDnCreate", "cuLaunchKernel",
                "cublasDgemm", "cublasDsyrk", "cublasDtrsm", "cublasDgemmBatched", "cublasDtrsmBatched",
                "cusolverDnDpotrf", "cusolverDnDpotrfBatched"
            })
    void everyCallThatRunsOutOfMemorySaysSo(String call) {
        Emulator.failAfter(call, 0, CUDA_ERROR_OUT_OF_MEMORY);
        assertThatThrownBy(DeviceFailureTest::useEveryOperation)
                .isInstanceOf(EngineMemoryException.class)
                .hasMessageContaining("on the GPU");
    }

    @Test
    void aLibraryThatFailsOnAFullDeviceIsTakenToBeOutOfMemory() {
        Emulator.setCapacity(1_000_000);
        Emulator.failAfter("cusolverDnDpotrf", 0, CUDA_ERROR_LAUNCH_FAILED);
        assertThatThrownBy(DeviceFailureTest::useEveryOperation)
                .isInstanceOf(EngineMemoryException.class)
                .hasMessageContaining("EXECUTION_FAILED");
    }

    @Test
    void idleMemoryIsGivenUpBeforeRunningOut() {
        Emulator.setCapacity(1_000_000);
        try (Engine engine = Engines.open("cuda")) {
            engine.zeros(1_000, 1).close();
            assertThat(engine.freeBytes()).isEqualTo(1_000_000);
            engine.zeros(125_000, 1).close();
        }
    }

    @Test
    void appendThatRunsOutOfMemoryLeavesTheFactorAsItWas() {
        try (Engine engine = Engines.open("cuda");
                Factor factor = engine.factor(K, points(32), noise(32));
                Matrix cross = engine.zeros(32, 1);
                Matrix corner = engine.upload(1, 1, new double[] {4})) {
            double before = factor.logDeterminant();
            Emulator.setCapacity(0);
            assertThatThrownBy(() -> factor.append(cross, corner)).isInstanceOf(EngineMemoryException.class);
            Emulator.reset();
            factor.append(cross, corner);
            assertThat(factor.size()).isEqualTo(33);
            assertThat(factor.logDeterminant() - before).isCloseTo(Math.log(4), within(1e-13));
        }
    }

    @Test
    void notANumberFailsTheFactorizationThoughCusolverLetsItThrough() {
        try (Backend backend = new CudaProvider().open();
                Backend.Dense k = backend.upload(2, 2, new double[] {1, Double.NaN, 0, 1})) {
            assertThatThrownBy(() -> backend.factor(k, 0))
                    .isInstanceOfSatisfying(
                            NotPositiveDefiniteException.class,
                            e -> assertThat(e.pivot()).isOne());
        }
    }

    @Test
    void repeatedWorkAllocatesNothingNew() {
        try (Engine engine = Engines.open("cuda")) {
            engine.factor(K, points(50), noise(50)).close();
            long allocations = Emulator.calls("cuMemAlloc");
            engine.factor(K, points(50), noise(50)).close();
            assertThat(Emulator.calls("cuMemAlloc")).isEqualTo(allocations);
        }
    }

    @Test
    void autoTrustsADeviceOnlyIfItsAnswersAreRight() {
        StatedRates.use(StatedRates.A100, StatedRates.TWO_CORES);
        assertThat(usedByAuto(Long.MAX_VALUE)).isEqualTo("cuda");
        assertThat(usedByAuto(100)).isNotEqualTo("cuda");

        Emulator.setCapacity(100_000);
        assertThat(usedByAuto(Long.MAX_VALUE)).isNotEqualTo("cuda");
        Emulator.reset();
        Emulator.failAfter("cuLaunchKernel", 20, CUDA_ERROR_LAUNCH_FAILED);
        assertThat(usedByAuto(Long.MAX_VALUE)).isNotEqualTo("cuda");
        Emulator.skewProducts(1e-7);
        assertThat(usedByAuto(Long.MAX_VALUE)).isNotEqualTo("cuda");
    }

    @Test
    void driverWithNoDeviceSaysSo() {
        Emulator.failAfter("cuInit", 0, CUDA_ERROR_NO_DEVICE);
        assertThatThrownBy(() -> Engines.open("cuda")).hasMessageContaining("sees no device");
    }

    @Test
    void deviceIsChosenByNumber() {
        // The second emulated device is newer than NVRTC, so it runs only if it is given PTX.
        try (Engine first = Engines.open("cuda");
                Engine second = Engines.open("cuda:1");
                Matrix a = first.assemble(K, points(3), points(3));
                Matrix b = second.assemble(K, points(3), points(3))) {
            assertThat(first.description()).contains("device 0", "emulator", "sm_80");
            assertThat(second.description()).contains("device 1", "sm_120");
            assertThat(b.download()).containsExactly(a.download());
        }
        assertThatThrownBy(() -> Engines.open("cuda:2"))
                .isInstanceOf(EngineException.class)
                .hasMessage("there is no CUDA device 2; the driver sees 2, numbered from 0");
    }

    private static String usedByAuto(long rows) {
        try (Engine engine = Engines.open("auto", rows)) {
            return engine.name();
        }
    }

    private static void useEveryOperation() {
        double[] ones = {1, 1, 1, 1, 1};
        try (Backend backend = new CudaBackend(Device.open(0, Tunings.unpooled(3, 1 << 10)));
                Backend.Dense k = backend.assemble(K, points(5), points(5));
                Backend.Dense v = backend.zeros(5, 5);
                Backend.Dense corner = backend.upload(1, 1, new double[] {1});
                Backend.Dense cross = v.block(0, 0, 5, 1);
                Backend.Triangle factor = backend.factor(K, points(5), ones);
                Backend.Dense inverse = factor.inverse();
                Backend.Blocks blocks = backend.factorBlocks(K, points(5), ones, new int[] {2, 1, 2}, v)) {
            backend.factor(k, 0.1).close();
            factor.append(cross, corner, 0.1);
            factor.lower().close();
            blocks.whiten(k);
            k.select(new int[] {1}).close();
            k.setBlock(0, 0, cross);
            k.add(1, inverse);
            k.addToDiagonal(k.diagonal());
            k.scaleColumns(k.columnDots(inverse));
            v.addGram(1, k, Op.PLAIN);
            backend.contract(K, points(5), points(5), v);
            backend.logKnowledgeGradient(ones, v, ones, new Backend.OwnLines(ones, ones));
            List<Backend.Term> terms = List.of(new Backend.Term(K, points(5), v));
            backend.assemble(terms, points(5));
            backend.assembleSum(List.of(K, K), points(2), points(2)).close();
            backend.sums(terms, points(5), true);
            backend.solveEach(List.of(inverse), Op.PLAIN, List.of(v));
            backend.addProducts(1, List.of(k), List.of(k), List.of(v));
            v.setProduct(k, Op.PLAIN, k, Op.PLAIN);
            v.combineColumns(ones, cross, ones);
            v.columnMoments(cross);
            v.window(0, 0, 2, 2).download();
        }
    }

    private static Inputs points(int count) {
        return Inputs.of(1, IntStream.range(0, count).asDoubleStream().toArray());
    }

    private static double[] noise(int count) {
        double[] noise = new double[count];
        Arrays.fill(noise, 0.1);
        return noise;
    }
}
