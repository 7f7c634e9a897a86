package dev.preheat.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.internal.Ranks;
import dev.preheat.internal.data.Costs;
import dev.preheat.internal.data.Digest;
import dev.preheat.internal.data.Samples;
import dev.preheat.internal.data.Survey;
import dev.preheat.internal.data.Survey.Drawn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SurveyTest {
    private static Drawn task(int seed, int size) {
        Random random = new Random(seed);
        return Drawn.whole(
                "t" + seed,
                new Samples(
                        1, random.doubles(size).toArray(), random.doubles(size).toArray(), new double[size]));
    }

    private static List<Drawn> tasks(int count, int size) {
        return new ArrayList<>(
                IntStream.range(0, count).mapToObj(seed -> task(seed, size)).toList());
    }

    private static String sampleKey(Survey survey) {
        return Digest.of("sample").add(survey.kept()).key();
    }

    @Test
    void mergingInAnyOrderGivesTheSurveyOfTheWhole() {
        Random random = new Random(1);
        List<Drawn> tasks = tasks(300, 40);
        for (int size : new int[] {1, 513, 3000, 9000, 20_000, 40_000}) {
            tasks.add(task(1000 + size, size));
        }
        Survey whole = Survey.of(tasks);
        for (int round = 0; round < 10; round++) {
            Collections.shuffle(tasks, random);
            Survey merged = Survey.of(List.of());
            for (int from = 0, to; from < tasks.size(); from = to) {
                to = Math.min(tasks.size(), from + random.nextInt(150));
                merged = Survey.of(tasks.subList(from, to)).plus(merged);
            }

            assertThat(sampleKey(merged)).isEqualTo(sampleKey(whole));
            assertThat(merged)
                    .usingRecursiveComparison()
                    .ignoringFields("sample")
                    .isEqualTo(whole);
        }
    }

    @Test
    void theSampleDoesNotGrowWithTheHistory() {
        for (int[] shape : new int[][] {{20_000, 3}, {1000, 100}, {40, 5000}, {3, 50_000}, {1, 100_000}}) {
            Survey survey = Survey.of(tasks(shape[0], shape[1]));

            assertThat(survey.rows()).isEqualTo((long) shape[0] * shape[1]);
            assertThat(survey.kept().stream().mapToInt(Samples::size).sum()).isBetween(8192, 9216);
        }
    }

    @Test
    void aHugeTaskAmongTinyOnesIsSampledWithItsBestRow() {
        List<Drawn> tasks = tasks(5000, 10);
        Drawn huge = task(-1, 50_000);
        tasks.add(huge);

        assertThat(Survey.of(tasks).sample())
                .filteredOn(drawn -> drawn.hash() == huge.hash())
                .singleElement()
                .satisfies(drawn -> {
                    assertThat(drawn.kept().size()).isGreaterThan(4000);
                    assertThat(drawn.kept().values())
                            .contains(Ranks.quantile(huge.kept().values(), 1));
                    assertThat(drawn.kept().values()).doesNotHaveDuplicates();
                });
    }

    @Test
    void oneMoreTaskAmongManySeldomChangesTheSample() {
        Survey survey = Survey.of(tasks(4000, 100));

        long changes = IntStream.range(4000, 4500)
                .filter(seed -> !survey.plus(Survey.of(List.of(task(seed, 100))))
                        .sample()
                        .equals(survey.sample()))
                .count();

        // Each has a chance of 82 in 4,001.
        assertThat(changes).isBetween(2L, 22L);
    }

    @Test
    void oneMoreTaskDisturbsOnlyTheGroupItFallsIn() {
        List<Drawn> tasks = tasks(2000, 100);
        List<List<Drawn>> before = Groups.of(tasks, 1024);
        tasks.add(0, task(-1, 100));

        List<List<Drawn>> after = Groups.of(tasks, 1024);

        assertThat(before).hasSizeGreaterThan(8);
        assertThat(before.stream().filter(group -> !after.contains(group)).count())
                .isOne();
        assertThat(after.stream().mapToInt(List::size).sum()).isEqualTo(2001);
    }

    @Test
    void largerHistoriesAndLessMemoryGetFewerPoints() {
        Survey small = Survey.of(tasks(200, 100));
        Survey large = small;
        for (int i = 1; i < 50; i++) {
            large = large.plus(small);
        }

        assertThat(Costs.points(small, 1, Long.MAX_VALUE)).isEqualTo(3072);
        assertThat(Costs.points(large, 1, Long.MAX_VALUE)).isEqualTo(768);
        assertThat(Costs.points(large, 64, Long.MAX_VALUE)).as("on an A100").isEqualTo(3072);
        assertThat(Costs.points(small, 1, 100_000_000)).isEqualTo(1024);
    }
}
