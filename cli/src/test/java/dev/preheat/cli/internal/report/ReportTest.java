package dev.preheat.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.preheat.Assessment;
import dev.preheat.Distribution;
import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Method;
import dev.preheat.Optimizer;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.Trial;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final Space LINE = Space.builder().real("x", 0, 1).build();

    @Test
    void showsTheRecommendationAndEveryResult() {
        try (Optimizer optimizer = optimizer(LINE, Method.WSKG, History.of(past("monday")), 5, ReportTest::bowl)) {
            String html = html(optimizer, History.of(past("monday")), "today");
            assertThat(html)
                    .contains("Progress", "Trust in past tasks", "Calibration", "monday", "trial 9 failed", "status 3")
                    .contains("\"headline\">"
                            + Figures.within(
                                    optimizer.best().mean(), optimizer.best().sd()))
                    .containsOnlyOnce("<tr class=\"best\">")
                    .doesNotContain("NaN", "Infinity", "://", "<h2>Policy");
            assertThat(html.substring(html.indexOf("<h2>Trials")).split("<tr")).hasSize(1 + 1 + 5 + 2);
        }
    }

    @Test
    void namesStayText() {
        Space space = Space.builder().choice("<img>", "<b>", "\"'").build();
        History history = History.of(PastTask.builder("<script>", space)
                .add(Point.of(Map.of("<img>", "<b>")), 1)
                .build());
        try (Optimizer optimizer = optimizer(space, Method.WSKG, history, 2, point -> 1)) {
            assertThat(html(optimizer, history, "=1+1</title>"))
                    .contains("&lt;script&gt;", "=1+1&lt;/title&gt;", "&lt;img&gt;")
                    .doesNotContain("<script", "<img", "<b>", "NaN");
        }
    }

    @Test
    void studyWithNothingInItSaysSo() {
        assertThat(report(LINE, Method.AUTO, History.of(), 0, ReportTest::bowl))
                .contains("No results yet")
                .doesNotContain("<svg");
    }

    @Test
    void newTaskIsDescribedFromItsHistory() {
        assertThat(report(LINE, Method.WSKG, History.of(past("monday")), 0, ReportTest::bowl))
                .contains("rests on past tasks alone", "Along each parameter")
                .doesNotContain("Calibration", "NaN");
    }

    @Test
    void thousandsOfPastTasksMakeASmallPage() {
        History history = History.of(
                IntStream.range(0, 10_000).mapToObj(i -> past("task " + i)).toList());
        assertThat(report(LINE, Method.KG, history, 3, ReportTest::bowl))
                .contains("10,000 past tasks: median and middle 80%", "which this method ignores")
                .hasSizeLessThan(30_000);
        Map<String, Double> trust = history.tasks().stream().collect(Collectors.toMap(PastTask::name, task -> 5e-5));
        trust.put("task 77", 0.25);
        assertThat(TrustSection.of(trust).toString())
                .containsSubsequence("this task", "25.0%", "task 77", "25.0%", "9,990 other tasks");
    }

    @Test
    void inactiveParameterIsShownUnderTheConditionThatActivatesIt() {
        Space space = Space.builder()
                .choice("kernel", "linear", "rbf")
                .add(Parameter.integer("layers", 1, 2).when("kernel", "rbf"))
                .add(Parameter.real("gamma", 0.01, 10).log().when("layers", 2))
                .build();
        try (Optimizer optimizer = optimizer(space, Method.KG, History.of(), 0, ReportTest::bowl)) {
            optimizer.tell(Point.of(Map.of("kernel", "linear")), 0, 0.01);
            optimizer.tell(Point.of(Map.of("kernel", "rbf", "layers", 1)), 5, 0.01);
            optimizer.tell(Point.of(Map.of("kernel", "rbf", "layers", 2, "gamma", 1.0)), 6, 0.01);
            assertThat(html(optimizer, History.of(), "today"))
                    .contains("if kernel = rbf<", "if kernel = rbf, layers = 2<")
                    .doesNotContain("<dt>gamma");
        }
    }

    @Test
    void stretchThatBreaksAConstraintIsShaded() {
        Space space = Space.builder().real("x", 0, 1).constraint("x <= 0.51").build();
        assertThat(report(space, Method.KG, History.of(), 3, ReportTest::bowl))
                .contains("<polygon class=\"band past\" points=\"100.00,100.00 51.25,100.00 51.25,0.00 100.00,0.00\"");
    }

    @Test
    void contextStudyShowsItsPolicy() {
        Space space = Space.builder()
                .real("x", 0, 1)
                .add(Parameter.real("load", 0, 100).role(Role.CONTEXT))
                .build();
        assertThat(report(space, Method.AUTO, History.of(), 6, ReportTest::bowl))
                .contains("Best setting where load = 50", "best x against load")
                .doesNotContain("NaN", "<tr class=\"best\">");
    }

    @Test
    void environmentStudySaysWhatIsAveragedAndWhatIsHeld() {
        Space space = Space.builder()
                .real("x", 0, 1)
                .add(Parameter.environment("demand", new Distribution.Poisson(7)))
                .build();
        assertThat(report(space, Method.AUTO, History.of(), 6, ReportTest::bowl))
                .contains("Averaged over the environment", "held at demand = 7")
                .doesNotContain("NaN", "<dt>demand");
    }

    @Test
    void importanceIsTheShareOfEachTotalEffect() {
        Space space = Space.builder()
                .real("a", -1, 1)
                .real("b", -1, 1)
                .real("c", -1, 1)
                .choice("idle", "on", "off")
                .real("held", 2, 2)
                .build();
        // var(a) = 1/3 and var(3bc) = 1, which counts for both b and c.
        Map<String, Double> shares = ImportanceSection.shares(
                space,
                points -> points.stream()
                        .map(p -> new Prediction(p.real("a") + 3 * p.real("b") * p.real("c"), 1))
                        .toList());
        assertThat(shares).containsOnlyKeys("a", "b", "c", "idle").containsEntry("idle", 0.0);
        assertThat(shares.get("a")).isCloseTo(1.0 / 7, within(0.03));
        assertThat(shares.get("b")).isCloseTo(3.0 / 7, within(0.05));
        assertThat(ImportanceSection.shares(space, points -> Collections.nCopies(points.size(), new Prediction(7, 1))))
                .isEmpty();
    }

    @Test
    void driftListsEachTasksBestInOrder() {
        PastTask later = PastTask.builder("tuesday", LINE)
                .add(new double[] {0.9}, 3, Double.NaN)
                .add(new double[] {0.625}, 1, Double.NaN)
                .build();
        assertThat(report(LINE, Method.WSKG, History.of(past("monday"), later), 0, ReportTest::bowl))
                .containsSubsequence("How the best setting moved", "monday: 0.35", "tuesday: 0.625", "today: ");
    }

    @Test
    void outlookTellsAnOpenQuestionFromASettledOne() {
        assertThat(report(LINE, Method.KG, History.of(), 2, ReportTest::bowl)).contains(">Too early to tell<");
        assertThat(report(LINE, Method.KG, History.of(), 15, ReportTest::bowl)).contains(">Probably not<");
        try (Optimizer optimizer = optimizer(LINE, Method.KG, History.of(), 0, ReportTest::bowl)) {
            // A wave, seen on a third of the range.
            for (int i = 0; i < 10; i++) {
                optimizer.tell(Point.of(Map.of("x", i / 30.0)), Math.sin(i), 0.01);
            }
            assertThat(html(optimizer, History.of(), "today")).contains(">Probably<");
        }
    }

    @Test
    void stepsOrdinalsAndFixedParametersAreDrawnOnTheirOwnValues() {
        Space space = Space.builder()
                .add(Parameter.real("x", 0, 0.55).step(0.1))
                .ordinal("size", List.of("small", "a_name_too_long_for_a_narrow_panel", "large"))
                .add(Parameter.ordinal("batch", List.of(16, 32, 128)).log())
                .real("held", 0.5, 0.5)
                .build();
        assertThat(report(space, Method.KG, History.of(), 6, ReportTest::bowl))
                .containsSubsequence("<dt>held", ">fixed<", "<title>0.3<", "div class=\"wide\"><h3>size")
                .containsSubsequence("<h3>size", ">small<", ">a_name_too", ">large<", "<h3>batch", "<title>128<")
                .doesNotContain("NaN", "<h3>held", "band past");
    }

    static List<Assessment> front(Optimizer optimizer, Point context) {
        return context.asMap().isEmpty() ? optimizer.front() : optimizer.front(context);
    }

    private static double bowl(Point point) {
        return Math.pow(point.real("x") - 0.3, 2);
    }

    private static PastTask past(String name) {
        PastTask.Builder task = PastTask.builder(name, LINE);
        for (double x : new double[] {0.9, 0.1, 0.5, 0.35}) {
            task.add(new double[] {x}, (x - 0.3) * (x - 0.3), 1e-4);
        }
        return task.build();
    }

    private static Optimizer optimizer(
            Space space, Method method, History history, int results, ToDoubleFunction<Point> objective) {
        Optimizer optimizer =
                Optimizer.minimizing(space).method(method).history(history).build();
        for (int i = 0; i < results; i++) {
            Trial trial = optimizer.ask();
            optimizer.tell(trial, objective.applyAsDouble(trial.point()));
        }
        return optimizer;
    }

    private static String report(
            Space space, Method method, History history, int results, ToDoubleFunction<Point> objective) {
        try (Optimizer optimizer = optimizer(space, method, history, results, objective)) {
            return html(optimizer, history, "today");
        }
    }

    private static String html(Optimizer optimizer, History history, String task) {
        List<StoredTrial> failed = List.of(new StoredTrial(
                9, task, Point.of(Map.of("x", 0.5)), new Evaluation.Failure("<b>status 3"), 1, Map.of(), false));
        return Report.of(new Subject(
                        "study",
                        "loss",
                        Goal.MINIMIZE,
                        optimizer,
                        optimizer.results(task),
                        history,
                        false,
                        failed,
                        context -> front(optimizer, context)))
                .html();
    }
}
