package dev.preheat.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DigestTest {
    private static Samples task(int size) {
        Random random = new Random(size);
        return new Samples(
                3,
                random.doubles(3L * size).toArray(),
                random.doubles(size).toArray(),
                random.doubles(size).toArray());
    }

    @Test
    void equalContentGivesEqualKeys() {
        String key = Digest.of("fit").add(List.of(task(300), task(2))).add("x").key();

        assertThat(key).matches("fit-[0-9a-f]{16}");
        assertThat(Digest.of("fit").add(List.of(task(300), task(2))).add("x").key())
                .isEqualTo(key);
        assertThat(Digest.hash(task(300))).isEqualTo(Digest.hash(task(300)));
    }

    @Test
    void theLastBitOfAnyNumberChangesTheKey() {
        Set<String> keys = new HashSet<>(Set.of(Digest.of("fit").add(task(100)).key()));
        for (int i = 0; i < 500; i++) {
            Samples task = task(100);
            double[] array = i < 300 ? task.coordinates() : i < 400 ? task.values() : task.variances();
            array[i % array.length] = Math.nextUp(array[i % array.length]);
            keys.add(Digest.of("fit").add(task).key());
        }
        assertThat(keys).hasSize(501);
    }

    @Test
    void neighbouringItemsDoNotRunTogether() {
        assertThat(Digest.of("a").add("ab").add("c").key())
                .isNotEqualTo(Digest.of("a").add("a").add("bc").key());
        assertThat(Digest.of("a").add(new double[2]).add(new double[1]).key())
                .isNotEqualTo(
                        Digest.of("a").add(new double[1]).add(new double[2]).key());
    }
}
