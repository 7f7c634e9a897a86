package dev.preheat.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.Goal;
import dev.preheat.History;
import dev.preheat.Limit;
import dev.preheat.Optimizer;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Role;
import dev.preheat.Space;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OutcomesReportTest {
    private static final Space LINE = Space.builder().real("x", 0, 1).build();
    private static final Outcomes GAIN = Outcomes.of("gain", Goal.MAXIMIZE);

    /** Both outcomes rise with x: the gain is x and the load 100 x², told at the eighths. */
    private static Optimizer told(Space space, Outcomes outcomes, Point rest) {
        Optimizer optimizer = Optimizer.builder(space, outcomes).build();
        for (int i = 0; i <= 8; i++) {
            double x = i / 8.0;
            optimizer.tell(rest.with("x", x), Map.of("gain", x, "<load>", 100 * x * x));
        }
        return optimizer;
    }

    private static Optimizer told(Outcomes outcomes) {
        return told(LINE, outcomes, Point.of(Map.of()));
    }

    private static String html(Optimizer optimizer) {
        try (optimizer) {
            PastTask results = optimizer.results("today");
            String html = Report.of(new Subject(
                            "study",
                            "gain",
                            Goal.MAXIMIZE,
                            optimizer,
                            results,
                            History.of(),
                            false,
                            List.of(),
                            context -> ReportTest.front(optimizer, context)))
                    .html();
            assertThat(html).doesNotContain("NaN", "Infinity", "<load>");
            return html;
        }
    }

    @Test
    void onlyResultsWithinTheLimitsCountAsBest() {
        String html = html(told(GAIN.limit(new Limit("<load>", true, 30))));
        assertThat(html)
                .contains("maximize gain, &lt;load&gt; ≤ 30", "likely to keep the limit")
                .contains("The best value observed within the limits is 0.5.", "<tr class=\"best\"><td>5<");
        assertThat(html.split("<td class=\"breaks\"")).hasSize(1 + 4);
    }

    @Test
    void saysPlainlyWhenNothingIsLikelyToBeFeasible() {
        assertThat(html(told(GAIN.limit(new Limit("<load>", true, -500)))))
                .contains("Closest setting", LimitSection.NOTHING_FEASIBLE)
                .doesNotContain("<h2>Best setting", "<tr class=\"best\">", "Will more evaluations help?");
    }

    @Test
    void claimsNothingAboutAnOutcomeThatWasNeverMeasured() {
        Optimizer optimizer =
                Optimizer.builder(LINE, GAIN.limit("latency <= 20")).build();
        optimizer.tell(Point.of(Map.of("x", 0.5)), Map.of("gain", 1.0));
        assertThat(html(optimizer))
                .contains("Not known whether it keeps the limit", "not measured yet")
                .doesNotContain("% likely");
    }

    @Test
    void everySettingOfTheFrontIsDrawnAndListed() {
        Optimizer optimizer = told(GAIN.and("<load>", Goal.MINIMIZE));
        int size = optimizer.front().size();
        String html = html(optimizer);
        String section = html.substring(html.indexOf("<h2>Best trade-offs"), html.indexOf("</section>"));
        assertThat(size).isGreaterThan(5);
        assertThat(section.split("<circle class=\"dot c0\"")).hasSize(1 + size);
        assertThat(section.split("<tr>")).hasSize(2 + size);
    }

    @Test
    void limitsAreShownForAContextAndForAnAverage() {
        for (Role role : List.of(Role.CONTEXT, Role.ENVIRONMENT)) {
            Space space = Space.builder()
                    .real("x", 0, 1)
                    .add(Parameter.integer("w", 0, 1).role(role))
                    .build();
            assertThat(html(told(space, GAIN.limit(new Limit("<load>", true, 30)), Point.of(Map.of("w", 0)))))
                    .contains("<h2>Limits", "≤ 30");
        }
    }

    @Test
    void rowsAreMatchedWhereSomeLackAnOutcomeOrTheFullFidelity() {
        Space space = Space.builder()
                .add(Parameter.integer("epochs", 1, 9).fidelity())
                .real("x", 0, 1)
                .build();
        PastTask task = PastTask.builder("past", space)
                .add(new double[] {9, 0.1}, 1, Double.NaN)
                .add(new double[] {9, 0.2}, 2, Double.NaN)
                .add(new double[] {3, 0.2}, 3, Double.NaN)
                .add(new double[] {9, 0.2}, "load", 20, Double.NaN)
                .add(new double[] {3, 0.2}, "load", 10, Double.NaN)
                .build();
        Measurements measurements = new Measurements(task, GAIN.limit("load <= 30"));
        assertThat(measurements.column("load")).containsExactly(Double.NaN, 20, 10);
        assertThat(List.of(0, 1, 2)).filteredOn(measurements::counts).containsExactly(1);
    }
}
