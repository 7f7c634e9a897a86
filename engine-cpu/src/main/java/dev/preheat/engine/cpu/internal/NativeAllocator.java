package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.EngineMemoryException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Keeps matrices outside the heap, where OpenBLAS reads them in place.
 *
 * <p>Released blocks are kept for reuse, up to a limit. That saves small matrices three native calls, and larger ones a
 * page fault for every 4 KiB.
 */
final class NativeAllocator implements Allocator {
    /** A cache line. BLAS kernels may round differently at different alignments, so every block has the same. */
    private static final int ALIGNMENT = 64;

    private static final int SMALLEST = 64;
    private static final int LARGEST_KEPT = 1 << 23;
    private static final long MOST_KEPT = 1 << 24;

    /** Doubles that all engines have taken from malloc. */
    private static final AtomicLong TAKEN = new AtomicLong();

    private final Binding binding;
    private final List<ArrayDeque<Memory>> shelves = new ArrayList<>();
    private long kept;
    private boolean closed;

    NativeAllocator(Binding binding) {
        this.binding = binding;
        for (int i = 0; i <= shelf(LARGEST_KEPT); i++) {
            shelves.add(new ArrayDeque<>(2));
        }
    }

    @Override
    public Memory allocate(long size) {
        if (size > LARGEST_KEPT) {
            return take(size);
        }
        long step = Math.max(SMALLEST, Long.highestOneBit(size) / 4);
        long rounded = (size + step - 1) & -step;
        Memory reused = reuse(rounded);
        return reused != null ? reused : take(rounded);
    }

    @Override
    public void release(Memory memory) {
        if (!keep(memory)) {
            free(memory);
        }
    }

    @Override
    public long freeBytes() {
        return HostMemory.available(takenBytes() + Runtime.getRuntime().totalMemory());
    }

    @Override
    public synchronized void close() {
        closed = true;
        trim(0);
    }

    /** Returns the bytes that all engines hold, in use or kept for reuse. */
    static long takenBytes() {
        return TAKEN.get() * Double.BYTES;
    }

    /** Rounded sizes come four to each power of two. */
    private static int shelf(long size) {
        int log = 63 - Long.numberOfLeadingZeros(size);
        return 4 * (log - Integer.numberOfTrailingZeros(SMALLEST)) + (int) ((size >> (log - 2)) & 3);
    }

    private synchronized @Nullable Memory reuse(long size) {
        Memory memory = shelves.get(shelf(size)).poll();
        kept -= memory == null ? 0 : size;
        return memory;
    }

    private synchronized boolean keep(Memory memory) {
        if (closed || memory.size > LARGEST_KEPT) {
            return false;
        }
        trim(MOST_KEPT - memory.size);
        kept += memory.size;
        shelves.get(shelf(memory.size)).push(memory);
        return true;
    }

    /** Frees the largest blocks until no more than {@code limit} doubles are kept. */
    private void trim(long limit) {
        for (int i = shelves.size() - 1; kept > limit; ) {
            Memory memory = shelves.get(i).poll();
            if (memory == null) {
                i--;
            } else {
                kept -= memory.size;
                free(memory);
            }
        }
    }

    /** What malloc returned is noted just before the aligned start. Padding that is never touched takes no memory. */
    private Memory take(long size) {
        long alignment = size * Double.BYTES >= HugePages.BYTES ? HugePages.BYTES : ALIGNMENT;
        long bytes = (size * Double.BYTES + alignment - 1) & -alignment;
        long block = binding.malloc(bytes + alignment);
        if (block == 0) {
            throw new EngineMemoryException("a matrix", Allocator.bytes(size), freeBytes());
        }
        TAKEN.addAndGet(size);
        long start = (block + alignment) & -alignment;
        if (alignment == HugePages.BYTES) {
            HugePages.advise(start, bytes);
        }
        binding.bytes(start - Long.BYTES, Long.BYTES).putLong(0, block);
        return new Memory(
                size,
                start,
                (first, length) -> binding.bytes(start + first * Double.BYTES, length * Double.BYTES)
                        .asDoubleBuffer());
    }

    private void free(Memory memory) {
        TAKEN.addAndGet(-memory.size);
        binding.free(binding.bytes(memory.address - Long.BYTES, Long.BYTES).getLong(0));
    }
}
