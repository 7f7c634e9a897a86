package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.EngineException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CblasTest {
    private static Binding binding(InvocationHandler handler) {
        return (Binding)
                Proxy.newProxyInstance(Binding.class.getClassLoader(), new Class<?>[] {Binding.class}, handler);
    }

    @Test
    @Timeout(60)
    void ofMoreThreadsThanBuffersOnlyHalfATableAreInsideAtOnce() throws InterruptedException {
        AtomicInteger entered = new AtomicInteger();
        Semaphore leave = new Semaphore(0);
        Binding slow = binding((proxy, method, arguments) -> {
            entered.incrementAndGet();
            leave.acquire();
            return null;
        });
        Cblas library = new Cblas("slow", slow, BundledBinding.BUILT_FOR_THREADS);
        Region r = new HeapAllocator().matrix(2, 2);
        List<Runnable> calls = List.of(
                () -> library.gemm(1, r, PLAIN, r, PLAIN, r),
                () -> library.gemv(1, r, PLAIN, r, 1, r, 1),
                () -> library.syrk(1, r, PLAIN, r),
                () -> library.trsv(r, PLAIN, r),
                () -> library.trsm(Cblas.LEFT, r, PLAIN, r),
                () -> library.trmm(Cblas.LEFT, r, PLAIN, r));
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 192; i++) {
            threads.add(new Thread(calls.get(i % calls.size())));
            threads.get(i).start();
        }
        while (entered.get() < 64 || !threads.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING)) {
            Thread.sleep(5);
        }
        int inside = entered.get();
        leave.release(threads.size());
        for (Thread thread : threads) {
            thread.join();
        }
        assertThat(inside).isEqualTo(64);
        assertThat(entered).hasValue(192);
    }

    @Test
    void aSystemBuildAdmitsAsManyCallersAsItWasBuiltFor() {
        assertThat(SystemBinding.callers("OpenBLAS 0.3.15 DYNAMIC_ARCH NO_AFFINITY Zen MAX_THREADS=128"))
                .isEqualTo(128);
        assertThat(SystemBinding.callers("OpenBLAS 0.3.15 DYNAMIC_ARCH NO_AFFINITY Zen SINGLE_THREADED"))
                .isOne();
        assertThatThrownBy(() -> SystemBinding.callers("OpenBLAS 0.3.15 USE64BITINT MAX_THREADS=64"))
                .hasMessageContaining("64-bit indices");
    }

    @Test
    void aSoundLibraryPassesTheParityCheckAndNothingLeaks() {
        long before = NativeAllocator.takenBytes();
        BlasParity.check(OpenBlasProvider.library());
        assertThat(NativeAllocator.takenBytes()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dgemm", "dgemv", "dsyrk", "dtrsv", "dtrsm", "dtrmm"})
    void theParityCheckNamesARoutineThatMissesARow(String routine) {
        Binding sound = OpenBlasProvider.library().binding;
        Binding faulty = binding((proxy, method, arguments) -> {
            if (method.getName().equals("cblas_" + routine)) {
                int size = routine.equals("dgemv") ? 2 : routine.matches("dtr.m") ? 5 : 4;
                arguments[size] = (int) arguments[size] - 1;
            }
            return method.invoke(sound, arguments);
        });
        assertThatThrownBy(() -> BlasParity.check(new Cblas("faulty", faulty, 1)))
                .isInstanceOf(EngineException.class)
                .hasMessageContaining("failed the parity check: " + routine);
    }
}
