package dev.preheat.studies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Point;
import dev.preheat.Trial;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each study is compared with one in which the mistake was never made. */
class CorrectionsTest {
    private static final String STUDY = """
            objective = "y"
            goal = "minimize"
            [parameters]
            x = { type = "real", min = 0, max = 1 }
            """;

    @TempDir
    Path folder;

    private Study open(String name, String task) throws IOException {
        Path file = folder.resolve(name + ".toml");
        if (!Files.exists(file)) {
            Files.writeString(file, STUDY);
        }
        return Study.builder(file).task(task).open();
    }

    private static void tell(Study study, double... values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                study.tell(Point.of(Map.of("x", i / 5.0)), values[i]);
            }
        }
    }

    private static void assertSame(Study study, Study control) {
        assertThat(study.best()).isEqualTo(control.best());
        assertThat(study.ask(1).get(0).point()).isEqualTo(control.ask(1).get(0).point());
    }

    @Test
    void anOpenStudyFollowsACorrectionAndAForgottenTrial() throws IOException {
        try (Study study = open("a", "t");
                Study other = open("a", "t");
                Study control = open("b", "t")) {
            tell(study, 9, -400, 1, 0, 1, 777);
            tell(control, 9, 4, 1, 0, 1);
            assertThat(study.best().mean()).isLessThan(control.best().mean() - 1);
            Trial pending = study.ask(1).get(0);

            other.replace(2, 4);
            other.forget(6);
            other.forget(pending.id());

            assertSame(study, control);
        }
    }

    @Test
    void anOpenStudyFollowsACorrectionToAPastTask() throws IOException {
        try (Study past = open("a", "past");
                Study rightPast = open("b", "past");
                Study study = open("a", "now");
                Study control = open("b", "now")) {
            tell(past, 9, -400, 1, 0, 1, 4);
            tell(rightPast, 9, 4, 1, 0, 1, 4);
            assertThat(study.best()).isNotEqualTo(control.best());

            past.replace(2, 4);

            assertSame(study, control);
        }
    }

    @Test
    void anOldExportDoesNotBringAMistakeBack() throws IOException {
        try (Study past = open("a", "past")) {
            tell(past, 9, -400, 1, 0, 1, 777);
            StringWriter csv = new StringWriter();
            past.live().export(csv);
            Files.writeString(folder.resolve("old.csv"), csv.toString());
            past.replace(2, 4);
            past.forget(6);
        }
        Files.writeString(folder.resolve("a.toml"), "history = \"old.csv\"\n" + STUDY);
        try (Study rightPast = open("b", "past");
                Study study = open("a", "now");
                Study control = open("b", "now")) {
            tell(rightPast, 9, 4, 1, 0, 1);
            assertSame(study, control);
        }
    }

    @Test
    void statusCountsATrackedTrialAsPendingUntilItIsToldOrForgotten() throws IOException {
        try (Study study = open("a", "t")) {
            tell(study, 3, 2);
            Trial told = study.track(Point.of(Map.of("x", 0.123456789)));
            Trial left = study.track(Point.of(Map.of("x", 0.5)));
            Trial dropped = study.track(Point.of(Map.of("x", 0.6)));
            study.tell(told.id(), 1);
            study.replaceWithFailure(1, "the sample was spoiled");
            study.forget(dropped.id());

            assertThat(told.point().real("x")).isEqualTo(0.123456789);
            assertThat(study.status().tasks())
                    .containsExactly(
                            new Status.Task("t", 2, 1, 1, List.of(left), Map.of("y", new Status.Best(told.id(), 1))));
        }
    }
}
