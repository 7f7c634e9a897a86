package dev.preheat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Archive;
import dev.preheat.PastTask;
import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.spark.internal.EmptyArchives;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ExecutorMemoryTest extends LocalSpark {
    private static final AtomicInteger FAILURES = new AtomicInteger();
    private static final AtomicInteger RUNS = new AtomicInteger();

    /** Counts the parts, once {@link #FAILURES} of them have run out of memory. */
    private record Counting() implements Archive.Pass<Integer> {
        @Override
        public String stage() {
            return "counting";
        }

        @Override
        public Integer over(Iterator<PastTask> tasks, Supplier<Engine> engine) {
            RUNS.incrementAndGet();
            if (FAILURES.getAndDecrement() > 0) {
                throw new EngineMemoryException("a test", 2, 1);
            }
            return 1;
        }

        @Override
        public Integer merge(Integer first, Integer second) {
            return first + second;
        }
    }

    @Test
    void aPassThatRunsOutOfMemoryIsRepeatedWholeOnCpusAndOnlyOnce() {
        FAILURES.set(1);
        RUNS.set(0);
        assertThat(EmptyArchives.of(SPARK, 3).reduce(new Counting())).isEqualTo(3);
        assertThat(RUNS).hasValue(6);

        FAILURES.set(1_000);
        assertThatThrownBy(() -> EmptyArchives.of(SPARK, 1).reduce(new Counting()))
                .hasMessageContaining("a test needs 2 bytes");
    }
}
