package dev.preheat.engine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.Covariance;
import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Kernel;
import dev.preheat.engine.Matrix;
import dev.preheat.engine.Reference;
import dev.preheat.engine.internal.Backend;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.function.Supplier;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** The engine waits where it must and nowhere else, on an emulator that does nothing until it is waited for. */
@ExtendWith(OnCuda.Emulated.class)
class StreamTest {
    private static final Covariance K = Covariance.of(Kernel.RBF, 1, new double[] {1});

    @Test
    void theEmulatorLeavesACopyUndoneUntilTheHostWaits() {
        try (Device device = Device.open(0, Tunings.unpooled(32, 1 << 10))) {
            device.run(scratch -> {
                Pointer host = new Pointer();
                JCudaDriver.cuMemHostAlloc(host, 8, 0);
                JCudaDriver.cuMemcpyDtoHAsync(host, Memory.pointer(scratch.upload(new double[] {3})), 8, null);
                assertThat(host.getByteBuffer(0, 8).getDouble(0)).isNaN();
                JCudaDriver.cuStreamSynchronize(null);
                assertThat(host.getByteBuffer(0, 8)
                                .order(ByteOrder.nativeOrder())
                                .getDouble(0))
                        .isEqualTo(3);
                JCudaDriver.cuMemFreeHost(host);
            });
        }
    }

    @Test
    void theEmulatorCatchesAFreeThatDoesNotWait() {
        try (Device device = Device.open(0, Tunings.unpooled(32, 1 << 10))) {
            device.run(scratch -> {
                View from = View.whole(device.memory().allocate(8, "a test").address(), 1, 1);
                View to = scratch.matrix(1, 1);
                device.kernels().copy(from, to);
                JCudaDriver.cuMemFree(from.pointer());
                device.context().letGo();
                assertThatThrownBy(() -> scratch.read(to).get()).hasMessageContaining("ILLEGAL_ADDRESS");
            });
        }
        assertThat(Emulator.takeFindings()).contains("copy", "read in freed memory");
    }

    @Test
    void aMatrixMayBeFreedWhileWorkOnItIsQueued() {
        try (Backend backend = new CudaBackend(Device.open(0, Tunings.unpooled(32, 1 << 10)))) {
            Backend.Dense first = backend.upload(2, 1, new double[] {1, 2});
            try (Backend.Dense copy = first.block(0, 0, 2, 1)) {
                first.close();
                assertThat(copy.download()).containsExactly(1, 2);
            }
        }
    }

    @Test
    void uploadsAndLaterReadsShareOneWait() {
        try (Backend backend = new CudaProvider().open()) {
            long before = Emulator.waits();
            try (Backend.Dense m = backend.upload(2, 2, new double[] {1, 2, 3, 4})) {
                Supplier<double[]> earlier = m.downloadLater();
                m.scaleColumns(new double[] {10, 100});
                Supplier<double[]> diagonal = m.diagonalLater();
                assertThat(Emulator.waits()).isEqualTo(before);
                assertThat(diagonal.get()).containsExactly(10, 400);
                assertThat(earlier.get()).containsExactly(1, 2, 3, 4);
                assertThat(Emulator.waits()).isEqualTo(before + 1);
            }
        }
    }

    @Test
    void copiesLargerThanThePinnedBufferArriveWhole() {
        double[] entries = Reference.random(37 * 11, 1);
        double[] block = Reference.random(21 * 7, 2);
        try (Backend backend = new CudaBackend(Device.open(0, Tunings.unpooled(32, 400)));
                Backend.Dense m = backend.upload(37, 11, entries)) {
            assertThat(m.download()).containsExactly(entries);
            assertThat(m.window(2, 3, 21, 7).download()).containsExactly(Reference.block(entries, 37, 2, 3, 21, 7));
            m.window(2, 3, 21, 7).write(block);
            assertThat(Reference.block(m.download(), 37, 2, 3, 21, 7)).containsExactly(block);
        }
    }

    @Test
    void aModelsPointsStayOnTheDevice() {
        Inputs support = Inputs.of(1, Reference.random(1_000, 1));
        try (Engine engine = Engines.open("cuda")) {
            long before = Emulator.transferredBytes();
            for (int i = 0; i < 20; i++) {
                Inputs x = Inputs.of(1, new double[] {i / 20.0});
                try (Matrix k = engine.assemble(K, support, x);
                        Matrix last = k.block(999, 0, 1, 1)) {
                    Reference.assertClose(
                            last.download(), new double[] {Reference.covariance(K, support, x)[999]}, 1e-14);
                }
            }
            assertThat(Emulator.transferredBytes() - before).isLessThan(3 * 12_000);
        }
    }

    @Test
    @Timeout(60)
    void anIdleEngineGivesBackAllButItsOpenMatrices() throws InterruptedException {
        Tuning hasty = new Tuning(32, 32, 32, 1 << 20, 0.125, 1 << 20, Duration.ofMillis(20));
        Inputs x = Inputs.of(1, Reference.random(100, 1));
        try (Backend backend = new CudaBackend(Device.open(0, hasty));
                Backend.Dense kept = backend.upload(64, 1, new double[64])) {
            for (int round = 0; round < 2; round++) {
                backend.assemble(K, x, x).close();
                backend.assemble(K, x, x).close();
                while (Emulator.allocatedBytes() > 512) {
                    Thread.sleep(5);
                }
                assertThat(kept.download()).containsOnly(0);
            }
        }
    }
}
