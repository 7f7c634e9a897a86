package dev.preheat.engine.cuda.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Device memory for the length of one operation. Methods return addresses. */
final class Scratch implements AutoCloseable {
    private final Memory memory;
    private final Transfers transfers;
    private final List<Memory.Block> blocks = new ArrayList<>();

    Scratch(Memory memory, Transfers transfers) {
        this.memory = memory;
        this.transfers = transfers;
    }

    long bytes(long count) {
        Memory.Block block = memory.allocate(Math.max(1, count), "a workspace");
        blocks.add(block);
        return block.address();
    }

    View matrix(long rows, long columns) {
        return View.whole(bytes(View.bytes(rows, columns)), rows, columns);
    }

    long upload(double[] values) {
        View column = matrix(values.length, 1);
        transfers.write(column, values);
        return column.address();
    }

    long upload(long[] values) {
        long address = bytes((long) values.length * Long.BYTES);
        transfers.write(address, values);
        return address;
    }

    long upload(int[] values) {
        long address = bytes((long) values.length * Integer.BYTES);
        transfers.write(address, values);
        return address;
    }

    /** Queues a copy to the host, whose result outlives this object. */
    Supplier<double[]> read(View from) {
        return transfers.read(from);
    }

    Supplier<int[]> readInts(long address, int count) {
        return transfers.readInts(address, count);
    }

    @Override
    public void close() {
        blocks.forEach(memory::free);
    }
}
