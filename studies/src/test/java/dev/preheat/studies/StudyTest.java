package dev.preheat.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Method;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Progress;
import dev.preheat.Trial;
import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.LiveStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StudyTest {
    private static final String X = "x = { type = \"real\", min = 0, max = 1 }\n";

    @TempDir
    Path folder;

    private Path write(String name, String keys, String parameters) throws IOException {
        return Files.writeString(
                folder.resolve(name + ".toml"),
                "objective = \"y\"\ngoal = \"maximize\"\n" + keys + "\n[parameters]\n" + parameters);
    }

    private static Point at(double x) {
        return Point.of(Map.of("x", x));
    }

    private static double objective(Point point) {
        return -Math.pow(point.real("x") - 0.3, 2);
    }

    /** Returns the sizes of the past tasks, then that of the current one. */
    private static List<String> known(Path file, String task) {
        try (LiveStudy study =
                new LiveStudy(LiveStudy.read(file).with(task, null, null), Backend.LOCAL, Progress.NONE, o -> {})) {
            List<PastTask> tasks = new ArrayList<>(study.history().tasks());
            tasks.add(study.query(optimizer -> optimizer.results("own")));
            return tasks.stream().map(each -> each.name() + ":" + each.size()).toList();
        }
    }

    /** Leaves trial 1 pending, tells the others late and out of order, and fails one. */
    private static void step(Study study, List<Trial> trials) {
        trials.add(study.ask(1).get(0));
        int count = trials.size();
        if (count % 2 == 1 && count > 1) {
            study.tell(count, objective(trials.get(count - 1).point()));
            if (count == 5) {
                study.fail(count - 1, "crashed");
            } else {
                study.tell(count - 1, objective(trials.get(count - 2).point()), 1e-4);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "WSKG", "EI", "RANDOM"})
    void tenStepsEqualFiveARestartAndFive(Method method) throws IOException {
        Files.writeString(
                folder.resolve("old.csv"), "task,x,y\na,.1,-.1\na,.4,0\na,.9,-.4\nb,.2,0\nb,.7,-.2\ncurrent,1,-.49\n");
        List<List<Trial>> outcomes = new ArrayList<>();
        for (int sittings = 1; sittings <= 2; sittings++) {
            Path file = write("in" + sittings, "history = \"old.csv\"", X);
            List<Trial> trials = new ArrayList<>();
            for (int sitting = 0; sitting < sittings; sitting++) {
                try (Study study = Study.builder(file).method(method).seed(3).open()) {
                    for (int i = 0; i < 10 / sittings; i++) {
                        step(study, trials);
                    }
                }
            }
            outcomes.add(trials);
        }
        assertThat(outcomes.get(1)).hasSize(10).isEqualTo(outcomes.get(0));
    }

    @Test
    void todaysRunIsTomorrowsHistory() throws IOException {
        Path file = write("study", "", X);
        try (Study monday = Study.builder(file).task("monday").open()) {
            for (int i = 0; i <= 10; i++) {
                monday.tell(at(i / 10.0), objective(at(i / 10.0)));
            }
        }
        try (Study tuesday = Study.builder(file).task("tuesday").open()) {
            assertThat(tuesday.best().point().real("x")).isBetween(0.2, 0.4);
            assertThat(tuesday.trust()).containsOnlyKeys("monday");
        }
    }

    @Test
    void aRowInBothAFileAndTheStoreCountsOnce() throws IOException {
        Path file = write("study", "history = \"old.csv\"", X);
        try (Study study = Study.builder(file).task("a").open()) {
            study.tell(at(0.1), 1);
            study.tell(at(0.2), 2, 0.5);
            study.tell(at(0.3), 3);
        }
        // The second row is a replicate that the store lacks, and the fourth is new.
        Files.writeString(
                folder.resolve("old.csv"), "task,x,y,variance\na,.1,1,\na,.1,1,\na,.2,2,.5\na,.9,9,\nb,.1,1,\n");

        assertThat(known(file, "now")).containsExactly("b:1", "a:5", "own:0");
        assertThat(known(file, "a")).containsExactly("b:1", "own:5");
    }

    @Test
    void storedResultsOutliveChangesToTheSpace() throws IOException {
        String choice = "c = { type = \"choice\", values = [\"p\", \"q\"] }\n";
        Path file = write("study", "", X + choice);
        try (Study study = Study.open(file)) {
            study.tell(at(0.9).with("c", "p"), 1);
            study.tell(at(0.1).with("c", "q"), 2);
            study.ask(1);
        }
        write("study", "", X.replace("max = 1", "max = 0.5") + choice);
        assertThat(known(file, "current")).containsExactly("own:2");
        write("study", "", X + choice.replace("q", "r"));
        assertThat(known(file, "current")).containsExactly("current (earlier space):1", "own:1");
        write("study", "", X);
        assertThat(known(file, "current")).containsExactly("current (earlier space):2", "own:0");
        write("study", "", X + choice + X.replaceFirst("x", "w"));
        assertThat(known(file, "next")).containsExactly("current:2", "own:0");
        try (Study study = Study.open(file)) {
            assertThat(study.ask(1).get(0).point().asMap()).containsOnlyKeys("x", "c", "w");
        }
    }

    @Test
    void followsWhatAnotherStudyTells() throws IOException {
        Path file = write("study", "", X);
        try (Study first = Study.open(file);
                Study second = Study.open(file)) {
            Trial trial = first.ask(1).get(0);
            second.tell(trial.id(), 42, 0);

            assertThat(first.predict(List.of(trial.point())).get(0).mean()).isBetween(41.9, 42.1);
        }
    }

    @Test
    void studiesThatAskAtOnceShareOutAFiniteSpace() throws Exception {
        Path file = write("study", "method = \"random\"", "n = { type = \"int\", min = 1, max = 24 }");
        Callable<List<Point>> worker = () -> {
            List<Point> points = new ArrayList<>();
            try (Study study = Study.open(file)) {
                for (List<Trial> trials = study.ask(1); !trials.isEmpty(); trials = study.ask(1)) {
                    points.add(trials.get(0).point());
                    study.tell(trials.get(0).id(), 1);
                }
            }
            return points;
        };
        ExecutorService threads = Executors.newFixedThreadPool(4);
        List<Point> all = new ArrayList<>();
        for (Future<List<Point>> points : threads.invokeAll(Collections.nCopies(4, worker))) {
            all.addAll(points.get());
        }
        threads.shutdown();

        assertThat(all).hasSize(24).doesNotHaveDuplicates();
        assertThat(known(file, "current")).containsExactly("own:24");
    }

    @Test
    void storesNothingThatAModelWouldRefuse() throws IOException {
        try (Study study = Study.open(write("study", "", X))) {
            assertThatThrownBy(() -> study.tell(at(0.5), Double.NaN)).hasMessageContaining("finite");
            assertThatThrownBy(() -> study.tell(at(0.5), 1e200)).hasMessageContaining("1e150");
            assertThatThrownBy(() -> study.tell(at(0.5), 1, -1)).hasMessageContaining("variance");
            assertThatThrownBy(() -> study.tell(at(0.5).with("w", 1), 1)).hasMessageContaining("not a parameter");
        }
        assertThat(folder.resolve("study.db")).doesNotExist();
    }
}
