package dev.preheat.engine.cuda.internal;

import static dev.preheat.engine.cuda.internal.Kernels.word;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.Op;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The emulator is evidence only if it catches what a device would punish. */
@ExtendWith(OnCuda.Emulated.class)
class EmulatorTest {
    private static final Tuning EXACT = Tunings.unpooled(32, 1 << 20);

    private static final String KERNELS = """
            #include "common.cuh"
            extern "C" __global__ void __launch_bounds__(THREADS) write_at(double* out, Index offset) {
                out[thread_in_block() + offset] = 1;
            }
            // Reverses 0, 1, 2... through shared memory, twice. Each bit of `barriers` keeps one barrier.
            extern "C" __global__ void reverse(double* out, Index barriers) {
                __shared__ double staged[THREADS];
                const int t = thread_in_block();
                staged[t] = t;
                if (barriers & 1) __syncthreads();
                out[t] = staged[THREADS - 1 - t];
                if (barriers & 2) __syncthreads();
                staged[t] = out[t];
                __syncthreads();
                out[t] += 1000 * staged[THREADS - 1 - t];
            }
            extern "C" __global__ void shared_at(double* out, Index offset) {
                __shared__ double staged[THREADS];
                staged[thread_in_block() + offset] = 1;
                __syncthreads();
                out[0] = staged[offset];
            }
            extern "C" __global__ void diverge(double*, Index waiting) {
                if (thread_in_block() < waiting) __syncthreads();
            }
            extern "C" __global__ void no_parameters() {}
            """;

    @Test
    void threadsMeetAtBarriers() {
        withKernels((program, out) -> {
            program.launch("reverse", 1, word(out), word(3));
            double[] values = read(out, Program.THREADS);
            for (int t = 0; t < values.length; t++) {
                assertThat(values[t]).isEqualTo(255 - t + 1000 * t);
            }
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            write_at  |   1 | ILLEGAL_ADDRESS | write out of bounds, at byte 2048 of an allocation of 2048
            write_at  |  -1 | ILLEGAL_ADDRESS | write out of bounds, 8 bytes before an allocation
            shared_at |   1 | ILLEGAL_ADDRESS | write out of bounds of shared memory
            reverse   |   2 | LAUNCH_FAILED   | missing barrier
            reverse   |   1 | LAUNCH_FAILED   | races with another thread: missing barrier
            diverge   | 100 | LAUNCH_FAILED   | did not all reach the same barrier
            """)
    void faultyKernelFailsTheNextCall(String kernel, long argument, String status, String finding) {
        withKernels((program, out) -> {
            program.launch(kernel, 1, word(out), word(argument));
            assertThatThrownBy(() -> read(out, 1)).hasMessageContaining(status);
            assertThatThrownBy(() -> read(out, 1)).hasMessageContaining(status);
        });
        assertThat(Emulator.takeFindings()).contains(kernel, finding);
    }

    @ParameterizedTest
    @CsvSource({"7, below its 8 rows", "9, runs out of bounds"})
    void catchesAWrongLeadingDimension(long stride, String finding) {
        withDevice(device -> device.run(scratch -> {
            View a = scratch.matrix(8, 8);
            View wrong = new View(scratch.matrix(8, 8).address(), 8, 8, stride);
            assertThatThrownBy(() -> device.blas().addProduct(wrong, 1, a, Op.PLAIN, a, Op.PLAIN))
                    .hasMessageContaining("cublasDgemm failed");
            assertThatThrownBy(() -> device.solver().factor(wrong, 0, scratch))
                    .hasMessageContaining("cusolverDnDpotrf");
        }));
        assertThat(Emulator.takeFindings().lines())
                .hasSize(2)
                .allMatch(line -> line.contains("leading dimension") && line.contains(finding));
    }

    @Test
    void catchesAUseAfterFree() {
        withDevice(device -> device.run(scratch -> {
            Memory.Block block = device.memory().allocate(64, "a test");
            device.memory().free(block);
            View live = scratch.matrix(8, 1);
            View freed = View.whole(block.address(), 8, 1);
            assertThatThrownBy(() -> read(freed.address(), 8)).hasMessageContaining("INVALID_VALUE");
            assertThat(Emulator.takeFindings()).contains("cuMemcpyDtoH", "in freed memory");

            device.kernels().copy(freed, live);
            assertThatThrownBy(() -> read(live.address(), 8)).hasMessageContaining("ILLEGAL_ADDRESS");
            assertThat(Emulator.takeFindings()).contains("copy", "read in freed memory");
        }));
    }

    @Test
    void catchesACallWithNoContext() {
        withDevice(device -> {
            assertThatThrownBy(() -> device.memory().allocate(8, "a test"))
                    .hasMessage("cuMemAlloc failed with CUDA_ERROR_INVALID_CONTEXT (201)");
            assertThatThrownBy(Blas::new).hasMessageContaining("CUBLAS_STATUS_NOT_INITIALIZED");
        });
        assertThat(Emulator.takeFindings().lines()).hasSize(2).allMatch(line -> line.contains("no context"));
    }

    @ParameterizedTest
    @CsvSource({
        "no_parameters, 0, 1, 32, grid",
        "no_parameters, 1, 65536, 32, grid",
        "no_parameters, 1, 1, 1025, block",
        "write_at, 1, 1, 257, block"
    })
    void refusesIllegalLaunchSizes(String kernel, int gridX, int gridY, int threads, String part) {
        withDevice(device -> device.context().run(() -> {
            CUmodule module = new CUmodule();
            CUfunction function = new CUfunction();
            JCudaDriver.cuModuleLoadData(module, KernelCompiler.compile(KERNELS, 80));
            JCudaDriver.cuModuleGetFunction(function, module, kernel);
            assertThat(JCudaDriver.cuLaunchKernel(function, gridX, gridY, 1, threads, 1, 1, 0, null, null, null))
                    .isEqualTo(CUresult.CUDA_ERROR_INVALID_VALUE);
            JCudaDriver.cuModuleUnload(module);
        }));
        assertThat(Emulator.takeFindings()).contains("illegal " + part + " size");
    }

    @Test
    void freshMemoryIsPoisoned() {
        withDevice(device -> device.run(scratch -> {
            assertThat(read(scratch.bytes(8), 1)[0]).isNaN();
            assertThat(read(scratch.bytes(1L << 30) + (1L << 29), 1)[0]).isNaN();
        }));
    }

    @Test
    void reportsLeaksWhenTheContextGoes() {
        Device device = Device.open(0, EXACT);
        device.context().run(() -> device.memory().allocate(100, "a test"));
        device.close();
        assertThat(Emulator.liveResources()).isEqualTo(2);
        device.context().letGo();
        assertThat(Emulator.takeFindings()).contains("leak: 100 bytes in 1 allocations");
    }

    @Test
    void compileErrorCarriesTheLog() {
        Libraries.loadToolkit();
        assertThatThrownBy(() -> KernelCompiler.compile("int x = undeclared;", 80))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll("NVRTC_ERROR_COMPILATION", "undeclared");
    }

    private static double[] read(long address, int count) {
        double[] values = new double[count];
        Status.driver(
                "cuMemcpyDtoH", JCudaDriver.cuMemcpyDtoH(Pointer.to(values), Memory.pointer(address), 8L * count));
        return values;
    }

    private static void withDevice(Consumer<Device> test) {
        try (Device device = Device.open(0, EXACT)) {
            test.accept(device);
        }
    }

    /** Passes the test's kernels, and room for one double a thread. */
    private static void withKernels(BiConsumer<Program, Long> test) {
        withDevice(device -> device.run(scratch -> {
            Program program = new Program(KernelCompiler.compile(KERNELS, 80));
            test.accept(program, scratch.matrix(Program.THREADS, 1).address());
            device.context().cleanUp(program::unload);
        }));
    }
}
