package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.Inputs;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Sets of points that stay on the device from their second use on. {@link Inputs} never change, and are equal only if
 * they share their arrays, so a model's points cross twice however many operations read them, and candidates once.
 */
final class ResidentPoints {
    /** Room for the points of any one model, or of a batch of small ones. */
    private static final long MOST_BYTES = 64L << 20;

    private static final int MOST_SETS = 2_048;

    private final Memory memory;
    private final Transfers transfers;
    private final Set<Inputs> seen = Collections.newSetFromMap(new WeakHashMap<>());
    private final Map<Inputs, Memory.Block> kept = new LinkedHashMap<>(16, 0.75f, true);
    private final long limit;
    private long keptBytes;

    ResidentPoints(Memory memory, Transfers transfers) {
        this.memory = memory;
        this.transfers = transfers;
        limit = Math.min(MOST_BYTES, memory.totalBytes / 64);
    }

    /** Returns the kernels' {@code Points}, which are valid while {@code scratch} is and nothing is let go. */
    long[] words(Inputs x, Scratch scratch) {
        long coordinateBytes = View.bytes(x.size(), x.dimension());
        long bytes = coordinateBytes + (long) x.size() * Integer.BYTES;
        Memory.Block block = kept.get(x);
        long address = block != null ? block.address() : seen.add(x) ? write(scratch.bytes(bytes), x) : keep(x, bytes);
        return new long[] {address, address + coordinateBytes, x.size()};
    }

    /** Lets go of the sets that were used longest ago, if there are too many. Call it between operations. */
    void trim() {
        Iterator<Memory.Block> eldest = kept.values().iterator();
        while (keptBytes > limit || kept.size() > MOST_SETS) {
            Memory.Block block = eldest.next();
            eldest.remove();
            keptBytes -= block.bytes();
            memory.free(block);
        }
    }

    void clear() {
        kept.values().forEach(memory::free);
        kept.clear();
        keptBytes = 0;
    }

    private long keep(Inputs x, long bytes) {
        Memory.Block block = memory.allocate(bytes, "a set of " + x.size() + " points");
        try {
            write(block.address(), x);
        } catch (RuntimeException e) {
            memory.free(block);
            throw e;
        }
        kept.put(x, block);
        keptBytes += block.bytes();
        return block.address();
    }

    private long write(long address, Inputs x) {
        transfers.write(View.whole(address, x.dimension(), x.size()), x.coordinates());
        transfers.write(address + View.bytes(x.size(), x.dimension()), x.tasks());
        return address;
    }
}
