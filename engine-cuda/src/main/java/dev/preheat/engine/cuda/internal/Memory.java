package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineMemoryException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * Device memory, pooled: an optimizer makes thousands of short-lived matrices a step, and returning one to the driver means
 * waiting for the device. A block may be reused while work on it is still queued, because there is only one stream.
 */
final class Memory {
    private static final long SMALLEST_BLOCK = 512;

    final long totalBytes;

    private final Context context;
    private final Map<Long, Deque<Long>> idle = new HashMap<>();
    private long idleBytes;
    private long idleLimit;

    /** Memory with one owner, who must free it. */
    record Block(long address, long bytes) {}

    Memory(Context context, double poolShare) {
        this.context = context;
        totalBytes = info()[1];
        idleLimit = (long) (totalBytes * poolShare);
    }

    static CUdeviceptr pointer(long address) {
        return new CUdeviceptr().withByteOffset(address);
    }

    /** Zeroes a matrix whose columns are adjacent. */
    static void zero(View whole) {
        long bytes = View.bytes(whole.rows(), whole.columns());
        Status.driver("cuMemsetD8", JCudaDriver.cuMemsetD8(whole.pointer(), (byte) 0, bytes));
    }

    long freeBytes() {
        return info()[0] + idleBytes;
    }

    /** Returns uninitialized memory; {@code what} names it if it does not fit. */
    Block allocate(long bytes, String what) {
        long size = isPooled(bytes) ? sizeClass(bytes) : bytes;
        Deque<Long> ready = idle.get(size);
        long address;
        if (ready != null && !ready.isEmpty()) {
            address = ready.pop();
            idleBytes -= size;
        } else {
            address = fromDriver(size, what);
        }
        context.hold();
        return new Block(address, size);
    }

    void free(Block block) {
        if (isPooled(block.bytes())) {
            if (idleBytes + block.bytes() > idleLimit) {
                drain();
            }
            idle.computeIfAbsent(block.bytes(), size -> new ArrayDeque<>()).push(block.address());
            idleBytes += block.bytes();
        } else {
            toDriver(List.of(block.address()));
        }
        context.letGo();
    }

    /** Gives the pool back to the driver. */
    void drain() {
        toDriver(idle.values().stream().flatMap(Deque::stream).toList());
        idle.clear();
        idleBytes = 0;
    }

    void stopPooling() {
        drain();
        idleLimit = 0;
    }

    private boolean isPooled(long bytes) {
        return bytes <= idleLimit / 4;
    }

    /** Eight sizes to each doubling, so at most an eighth is wasted. */
    private static long sizeClass(long bytes) {
        long step = Math.max(SMALLEST_BLOCK, Long.highestOneBit(bytes) / 8);
        return (bytes + step - 1) / step * step;
    }

    private long fromDriver(long bytes, String what) {
        Address address = new Address();
        int status = JCudaDriver.cuMemAlloc(address, bytes);
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY && idleBytes > 0) {
            drain();
            status = JCudaDriver.cuMemAlloc(address, bytes);
        }
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            throw new EngineMemoryException(what + " on the GPU", bytes, freeBytes());
        }
        Status.driver("cuMemAlloc", status);
        return address.value();
    }

    /** The driver does not promise to wait for queued work before it frees. */
    private void toDriver(List<Long> addresses) {
        if (!addresses.isEmpty()) {
            context.cleanUp(() -> Status.driver("cuCtxSynchronize", JCudaDriver.cuCtxSynchronize()));
        }
        for (long address : addresses) {
            context.cleanUp(() -> Status.driver("cuMemFree", JCudaDriver.cuMemFree(pointer(address))));
        }
    }

    /** Returns the free and the total bytes. */
    private static long[] info() {
        long[] free = new long[1];
        long[] total = new long[1];
        Status.driver("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, total));
        return new long[] {free[0], total[0]};
    }

    /** JCuda shows a pointer's value only to subclasses. */
    private static final class Address extends CUdeviceptr {
        long value() {
            return getNativePointer();
        }
    }
}
