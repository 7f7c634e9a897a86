package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Parameter;
import dev.preheat.studies.internal.file.StudyFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;

/** Infers studies from files in a folder, and checks that the study file written for each says the same. */
abstract class InferenceTestBase {
    @TempDir
    Path folder;

    final List<String> notes = new ArrayList<>();

    Path sample(String name) throws IOException {
        try (InputStream in = InferenceTestBase.class.getResourceAsStream(name)) {
            return Files.write(folder.resolve(name), in.readAllBytes());
        }
    }

    /** A slash between spaces stands for a line end. */
    Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("runs"), text.replace(" / ", "\n"));
    }

    Inferred infer(Path file, String objective) throws IOException {
        return infer(file, Hints.of(objective));
    }

    Inferred infer(Path file, Hints hints) throws IOException {
        Inferred study = Inference.withHints(List.of(file), hints, notes::add);
        notes.addAll(Doubt.notes(study.doubts()));
        String text = StudyText.of(
                study, Collections.nCopies(study.columns().outcomes().size(), Goal.MINIMIZE), List.of("runs"));
        StudyFile written = StudyFile.read(Files.writeString(folder.resolve("s.toml"), text), notes::add);
        assertThat(written.space().parameters()).isEqualTo(study.space().parameters());
        assertThat(written.space().constraints()).isEqualTo(study.space().constraints());
        assertThat(written.columns()).isEqualTo(study.columns());
        return study;
    }

    static Hints only(String... parts) {
        return new Hints(null, List.of(), List.of(), List.of(), List.of(parts));
    }

    History history(Inferred study) {
        return History.of(study.tasks(notes::add));
    }

    static String parameters(Inferred study) {
        return study.space().parameters().stream().map(Parameter::name).collect(Collectors.joining(","));
    }

    static List<String> declarations(Inferred study) {
        return study.space().parameters().stream().map(StudyText::declaration).toList();
    }

    /** Returns each doubtful column after a plus if it was kept, and a minus if not. */
    static String doubts(Inferred study) {
        return study.doubts().stream()
                .map(doubt -> (doubt.kept() ? "+" : "-") + doubt.column())
                .collect(Collectors.joining(","));
    }
}
