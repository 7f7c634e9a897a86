package dev.preheat.problems.internal.outcomes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Point;
import dev.preheat.problems.internal.experiment.Experiment;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomesExperimentTest {
    private final Experiment experiment = new OutcomesExperiment();

    @TempDir
    Path folder;

    private Result run(String problem, String csv) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(problem + ".csv.gz")))) {
            out.write(csv.getBytes(StandardCharsets.UTF_8));
        }
        return experiment.run(
                Settings.of(experiment, 2).withOption("problems", problem).withOption("data", folder.toString()));
    }

    @Test
    void theHypervolumeIsTheAreaOfTheStaircase() {
        List<Map<String, Double>> results = List.of(
                Map.of("f", 2.0, "g", 1.0),
                Map.of("f", 1.0, "g", 3.0),
                Map.of("f", 3.0, "g", 2.0),
                Map.of("f", 9.0, "g", 0.0));
        assertThat(Scores.hypervolume(Formula.DTLZ2.outcomes(), results, 4, 4)).isEqualTo(7);
    }

    /** A grid this fine comes within a few percent of the optimum, and nothing may pass it. */
    @ParameterizedTest
    @CsvSource({"BRANIN_CURRIN, 1.5", "GRAMACY, 0.005"})
    void aFineGridNearlyReachesTheStatedOptimum(Formula formula, double within) {
        List<Map<String, Double>> results = IntStream.range(0, 301 * 301)
                .mapToObj(i -> formula.evaluate(
                        Point.of(Map.of("x0", i % 301 / 300.0, "x1", Math.floorDiv(i, 301) / 300.0)), new double[2]))
                .toList();
        assertThat(formula.shortfall(results)).isBetween(0.0, within);
    }

    @Test
    void replaysLearningCurves() throws IOException {
        StringBuilder csv = new StringBuilder("task,x,y,checkpoint\n");
        for (int i = 0; i < 25 * 4; i++) {
            int x = i / 4;
            csv.append("a," + x + "," + ((x - 9) * (x - 9) + 10.0 / (i % 4 + 1)) + "," + (i % 4 + 1) + "\n");
        }
        assertThat(run("nmt_curves", csv.toString()).tables().get(0).rows())
                .hasSize(3)
                .allMatch(row -> row.cells().get(0).mean() == 0);
    }

    @Test
    void saysWhatIsWrongWithATable() {
        assertThatThrownBy(() -> run("gpu_conv", "task,x,y\na,1,2\na,2,n/a\n"))
                .hasMessageContaining("gpu_conv.csv.gz line 3: \"y\" is \"n/a\"");
        assertThatThrownBy(() -> run("nmt", "task,x,y\na,1,2\n")).hasMessageContaining("decode_seconds");
        assertThatThrownBy(() -> run("gpu_conv", "task,x,y\na,1,2\nb,2\n"))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> experiment.run(Settings.of(experiment, 2).withOption("problems", "nmt")))
                .hasMessageContaining("--data");
    }
}
