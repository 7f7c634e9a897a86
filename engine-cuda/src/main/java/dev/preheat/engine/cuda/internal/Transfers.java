package dev.preheat.engine.cuda.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import jcuda.Pointer;
import jcuda.driver.CUDA_MEMCPY2D;
import jcuda.driver.CUmemorytype;
import jcuda.driver.JCudaDriver;

/**
 * Copies between the host and the device, queued in the stream through one pinned buffer. The buffer fills from its
 * start and is reused only after a wait. So the host waits only for a result that it needs, or when the buffer is full.
 */
final class Transfers {
    private final Context context;
    private final Pointer pinned = new Pointer();
    private final ByteBuffer buffer;

    /** Each moves the result of a queued copy out of the buffer. */
    private final List<Runnable> deliveries = new ArrayList<>();

    private int used;
    private long waits;

    /** Moves {@code count} elements, from number {@code first} on, between an array and the start of {@code part}. */
    private interface Move {
        void run(ByteBuffer part, int first, int count);
    }

    /** Runs of {@code length} elements of {@code width} bytes in device memory, which start {@code stride} apart. */
    private record Runs(long address, int width, long length, long count, long stride) {
        static Runs of(View view) {
            return view.stride() == view.rows() || view.columns() == 1
                    ? flat(view.address(), Double.BYTES, view.entries())
                    : new Runs(view.address(), Double.BYTES, view.rows(), view.columns(), view.stride());
        }

        static Runs flat(long address, int width, long length) {
            return new Runs(address, width, length, 1, length);
        }

        long bytes() {
            return width * length * count;
        }
    }

    Transfers(Context context, int bytes) {
        this.context = context;
        Status.driver("cuMemHostAlloc", JCudaDriver.cuMemHostAlloc(pinned, bytes, 0));
        buffer = pinned.getByteBuffer(0, bytes);
    }

    void write(View to, double[] values) {
        copy(Runs.of(to), 0, true, (part, first, count) -> part.asDoubleBuffer().put(values, first, count));
    }

    void write(long address, long[] values) {
        Runs to = Runs.flat(address, Long.BYTES, values.length);
        copy(to, 0, true, (part, first, count) -> part.asLongBuffer().put(values, first, count));
    }

    void write(long address, int[] values) {
        Runs to = Runs.flat(address, Integer.BYTES, values.length);
        copy(to, 0, true, (part, first, count) -> part.asIntBuffer().put(values, first, count));
    }

    /** Queues a copy to the host. Asking for the result waits if need be, and reports the fault of any kernel. */
    Supplier<double[]> read(View from) {
        double[] values = new double[Math.toIntExact(from.entries())];
        copy(
                Runs.of(from),
                0,
                false,
                (part, first, count) -> part.asDoubleBuffer().get(values, first, count));
        return onceDelivered(values);
    }

    Supplier<int[]> readInts(long address, int length) {
        int[] values = new int[length];
        Runs from = Runs.flat(address, Integer.BYTES, length);
        copy(from, 0, false, (part, first, count) -> part.asIntBuffer().get(values, first, count));
        return onceDelivered(values);
    }

    /** Waits first, since a queued copy may still need the buffer. */
    void release() {
        int finished = JCudaDriver.cuCtxSynchronize();
        int freed = JCudaDriver.cuMemFreeHost(pinned);
        Status.driver("cuCtxSynchronize", finished);
        Status.driver("cuMemFreeHost", freed);
    }

    private <T> Supplier<T> onceDelivered(T values) {
        long queuedAt = waits;
        return () -> context.call(() -> {
            if (waits == queuedAt) {
                await();
            }
            return values;
        });
    }

    private void await() {
        Status.driver("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(null));
        deliveries.forEach(Runnable::run);
        deliveries.clear();
        used = 0;
        waits++;
    }

    /** Halves the runs until they fit the buffer. */
    private void copy(Runs runs, int first, boolean toDevice, Move move) {
        if (runs.bytes() <= buffer.capacity()) {
            if (runs.bytes() > 0) {
                queue(runs, first, toDevice, move);
            }
        } else if (runs.count > 1) {
            long half = runs.count / 2;
            long rest = runs.address + half * runs.stride * runs.width;
            copy(new Runs(runs.address, runs.width, runs.length, half, runs.stride), first, toDevice, move);
            int next = Math.toIntExact(first + half * runs.length);
            copy(new Runs(rest, runs.width, runs.length, runs.count - half, runs.stride), next, toDevice, move);
        } else {
            long half = runs.length / 2;
            copy(Runs.flat(runs.address, runs.width, half), first, toDevice, move);
            Runs rest = Runs.flat(runs.address + half * runs.width, runs.width, runs.length - half);
            copy(rest, Math.toIntExact(first + half), toDevice, move);
        }
    }

    private void queue(Runs runs, int first, boolean toDevice, Move move) {
        int bytes = (int) runs.bytes();
        if (bytes > buffer.capacity() - used) {
            await();
        }
        ByteBuffer part = buffer.slice(used, bytes).order(ByteOrder.nativeOrder());
        Pointer host = pinned.withByteOffset(used);
        used += (bytes + Long.BYTES - 1) & -Long.BYTES;
        if (toDevice) {
            move.run(part, first, bytes / runs.width);
        }
        if (runs.count > 1) {
            Status.driver("cuMemcpy2DAsync", JCudaDriver.cuMemcpy2DAsync(pitched(runs, host, toDevice), null));
        } else if (toDevice) {
            Status.driver(
                    "cuMemcpyHtoDAsync",
                    JCudaDriver.cuMemcpyHtoDAsync(Memory.pointer(runs.address), host, bytes, null));
        } else {
            Status.driver(
                    "cuMemcpyDtoHAsync",
                    JCudaDriver.cuMemcpyDtoHAsync(host, Memory.pointer(runs.address), bytes, null));
        }
        if (!toDevice) {
            deliveries.add(() -> move.run(part, first, bytes / runs.width));
        }
    }

    private static CUDA_MEMCPY2D pitched(Runs runs, Pointer host, boolean toDevice) {
        CUDA_MEMCPY2D copy = new CUDA_MEMCPY2D();
        copy.WidthInBytes = runs.length * runs.width;
        copy.Height = runs.count;
        if (toDevice) {
            copy.srcMemoryType = CUmemorytype.CU_MEMORYTYPE_HOST;
            copy.srcHost = host;
            copy.srcPitch = copy.WidthInBytes;
            copy.dstMemoryType = CUmemorytype.CU_MEMORYTYPE_DEVICE;
            copy.dstDevice = Memory.pointer(runs.address);
            copy.dstPitch = runs.stride * runs.width;
        } else {
            copy.srcMemoryType = CUmemorytype.CU_MEMORYTYPE_DEVICE;
            copy.srcDevice = Memory.pointer(runs.address);
            copy.srcPitch = runs.stride * runs.width;
            copy.dstMemoryType = CUmemorytype.CU_MEMORYTYPE_HOST;
            copy.dstHost = host;
            copy.dstPitch = copy.WidthInBytes;
        }
        return copy;
    }
}
