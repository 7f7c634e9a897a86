package dev.preheat.engine.cuda.internal;

import jcuda.driver.CUdeviceptr;

/** A column-major matrix in device memory, or a block of one, whose columns are {@code stride} entries apart. */
record View(long address, long rows, long columns, long stride) {
    static View whole(long address, long rows, long columns) {
        return new View(address, rows, columns, rows);
    }

    /** Saturates, so that an impossible size is reported as too large instead of wrapping around. */
    static long bytes(long rows, long columns) {
        long entries = Math.multiplyExact(rows, columns);
        return entries > Long.MAX_VALUE / Double.BYTES ? Long.MAX_VALUE : entries * Double.BYTES;
    }

    View block(long row, long column, long height, long width) {
        return new View(address + (row + column * stride) * Double.BYTES, height, width, stride);
    }

    View rows(long first, long count) {
        return block(first, 0, count, columns);
    }

    View columns(long first, long count) {
        return block(0, first, rows, count);
    }

    /** Returns this, or its one column repeated, to be read. */
    View repeatedTo(long count) {
        return columns == count ? this : new View(address, rows, count, 0);
    }

    long entries() {
        return rows * columns;
    }

    CUdeviceptr pointer() {
        return Memory.pointer(address);
    }

    /** Returns this as the kernels' {@code Matrix}. */
    long[] words() {
        return new long[] {address, rows, columns, stride};
    }
}
