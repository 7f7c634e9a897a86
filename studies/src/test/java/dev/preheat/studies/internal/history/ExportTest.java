package dev.preheat.studies.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.studies.internal.trial.Measured;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExportTest extends HistoryTestBase {
    private static final Map<String, Measured> NONE = Map.of();

    private String export(Export.Entry... trials) {
        StringWriter text = new StringWriter();
        Export.write(text, space, columns, List.of(trials));
        return text.toString();
    }

    @Test
    void writesEveryTrialAndKeepsFormulasAsText() {
        Point point = Point.of(Map.of("servers", 3, "kernel", "rbf", "gamma", 0.5));
        String text = export(
                new Export.Entry("=1+1", 1, "complete", point, Map.of("profit", new Measured(-2.5, 0.25))),
                new Export.Entry("<script>", 2, "failed", point, NONE),
                new Export.Entry("a;=b", 3, "pending", point.with("lost", "@x"), NONE));
        assertThat(text).isEqualTo("""
                task,trial,state,servers,kernel,gamma,lost,profit,variance
                "'=1+1",1,complete,3,rbf,0.5,,-2.5,0.25
                <script>,2,failed,3,rbf,0.5,,,
                "a;=b",3,pending,3,rbf,0.5,"'@x",,
                """);
        assertThat(read(text)).containsExactly("=1+1 {servers=3, kernel=rbf, gamma=0.5} -2.5 ~0.25");
    }

    @Test
    void readsBackWhenParametersHaveTheNamesOfItsOwnColumns() {
        space = Space.builder()
                .choice("state", "failed", "fine")
                .integer("task", 0, 9)
                .real("variance", -9, 9)
                .integer("trial", 0, 9)
                .build();
        Point point = Point.of(Map.of("state", "failed", "task", 4, "variance", -1.0, "trial", 5));
        String text = export(new Export.Entry("may", 1, "complete", point, Map.of("profit", new Measured(2, 3.0))));
        assertThat(read(text)).containsExactly("may {state=failed, task=4, variance=-1.0, trial=5} 2.0 ~3.0");
        assertThat(notes).isEmpty();
    }
}
