package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.Engines;
import dev.preheat.engine.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

class MemoryTest {
    /** Only the pages that are touched take any memory. */
    @Test
    void entriesPastTwoToTheThirtyFirstAndAcrossWindowsAreWhereTheyShouldBe() {
        Engines.open("openblas").close();
        Allocator allocator = new NativeAllocator(OpenBlasProvider.library().binding);
        Memory memory;
        try {
            memory = allocator.allocate((1L << 31) + 1000);
        } catch (EngineMemoryException e) {
            throw new TestAbortedException("this machine will not reserve 17 GB of addresses", e);
        }
        try {
            double[] entries = Reference.random(20, 1);
            Region source = new Region(memory, Memory.WINDOW - 3, 10, 2, 10);
            source.write(entries);
            Region far = new Region(memory, 0, 1 << 30, 3, 1 << 30).block((1 << 30) - 4, 0, 10, 2);
            far.copy(source);
            assertThat(memory.get((1L << 31) + 5)).isEqualTo(entries[19]);

            new OpenBlas(OpenBlasProvider.library(), allocator)
                    .addProduct(1, source.rows(0, 2), PLAIN, source.rows(2, 2), PLAIN, far.rows(8, 2));
            double[] result = new double[20];
            far.read(result);
            assertThat(result).startsWith(Arrays.copyOf(entries, 8));
            assertThat(result[19])
                    .isCloseTo(entries[19] + entries[1] * entries[12] + entries[11] * entries[13], within(1e-15));
        } finally {
            allocator.release(memory);
        }
    }

    @Test
    void releasedBlocksAreReusedAlignedAndKeptOnlyUpToALimit() {
        Engines.open("openblas").close();
        long before = NativeAllocator.takenBytes();
        Allocator allocator = new NativeAllocator(OpenBlasProvider.library().binding);
        Memory small = allocator.allocate(1000);
        allocator.release(small);
        List<Memory> blocks = LongStream.iterate(1, size -> size < 20_000_000, size -> size * 5 / 4 + 1)
                .mapToObj(size -> {
                    Memory block = allocator.allocate(size);
                    assertThat(block.size).isGreaterThanOrEqualTo(size);
                    assertThat(block.address % 64).isZero();
                    return block;
                })
                .toList();
        blocks.forEach(allocator::release);
        assertThat(NativeAllocator.takenBytes() - before).isBetween(1L, 128L << 20);
        Memory again = allocator.allocate(999);
        assertThat(again).isSameAs(small);
        allocator.close();
        allocator.release(again);
        assertThat(NativeAllocator.takenBytes()).isEqualTo(before);
    }
}
