package dev.preheat.studies.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.PastTask;
import dev.preheat.studies.internal.cache.DiskCache;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskOrderTest extends HistoryTestBase {
    private List<String> order(String... tasksAndDates) {
        columns = new Columns("profit", null, null, "date", List.of(), List.of());
        StringBuilder text = new StringBuilder("task,date,servers,kernel,profit\n");
        for (int i = 0; i < tasksAndDates.length; i += 2) {
            text.append(tasksAndDates[i] + ",\"" + tasksAndDates[i + 1] + "\",1,linéaire,1\n");
        }
        write("runs.csv", text.toString());
        return tasks("runs.csv").stream().map(PastTask::name).toList();
    }

    @Test
    void namesAreInNaturalOrderWhereNoTimeIsNamed() {
        List<String> names = List.of("7", "a", "week-1b", "Week-2", "week-003", "week-10", "week-99999999999999999999");
        names.forEach(name -> write(name + ".csv", "servers,kernel,profit\n1,linéaire,1\n"));
        assertThat(tasks("*.csv")).map(PastTask::name).isEqualTo(names);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            9                         | 10                     | 10.5
            2024-12-31                | 2025-1-2               | 2025-01-10
            2025-01-02T12:00:00+05:00 | 2025-01-02 08:00:00.5Z | 2025-01-02 08:00:01
            31/12/2024                | 02/01/2025             | 01/02/2025
            12/31/2024                | 01/02/2025             | 02/01/2025
            1/13/25 12:30 AM          | 1/13/25 9:00 AM        | 1/13/25 1:00 PM
            03.01.2025                | 02.02.2025             | 01.03.2025
            Dec 30, 2024              | 2-Jan-25               | 1 February 2025
            2024-11                   | Dec 2024               | 2025/01/01
            """)
    void theTimeColumnOverrulesNames(String first, String second, String third) {
        cache = DiskCache.beside(folder.resolve("study.toml"));
        for (int reading = 0; reading < 2; reading++) {
            assertThat(order("a", third, "c", first, "b", second)).containsExactly("c", "b", "a");
            assertThat(notes).isEmpty();
        }
    }

    @Test
    void aTaskIsAsOldAsItsEarliestRow() {
        assertThat(order("b", "2025-03-01", "a", "2025-02-01", "b", "2025-01-01", "b", "2025-04-01"))
                .containsExactly("b", "a");
    }

    @Test
    void datesThatReadTwoWaysAreNotGuessed() {
        assertThat(order("b", "01/02/2025", "a", "02/01/2025")).containsExactly("a", "b");
        assertThat(notes).singleElement().asString().contains("the day or the month first");
    }

    @Test
    void undatedTasksComeFirstWithANote() {
        assertThat(order("a", "2025-01-01", "b", "soon", "c", "")).containsExactly("b", "c", "a");
        assertThat(notes).anyMatch(note -> note.contains("(line 3: \"soon\")"));
        assertThat(notes).contains("2 tasks with no time, taken as the oldest: \"b\", \"c\"");
    }

    @ParameterizedTest
    @CsvSource({"may,may.,true", "week 1,week_1,true", "1.5,15,false", "t=-1,t=1,false", "C,C++,false"})
    void namesThatDifferByASlipAreNoted(String one, String other, boolean noted) {
        assertThat(order(one, "1", other, "2")).hasSize(2);
        assertThat(notes.stream().anyMatch(note -> note.contains("almost alike")))
                .isEqualTo(noted);
    }
}
