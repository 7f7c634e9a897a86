package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.trial.Evaluation;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.util.ArrayList;
import java.util.List;

/** The current task's results in order, then its pending and failed trials. */
final class TrialSection {
    /** Of each kind. A browser slows down on much longer tables. */
    private static final int MOST_ROWS = 1_000;

    private TrialSection() {}

    static Html of(Subject subject) {
        PastTask results = subject.results();
        List<StoredTrial> unfinished = subject.unfinished();
        List<Parameter> parameters = subject.space().parameters();
        int best = subject.outcomes().objectives().size() == 1 ? subject.bestResult() : -1;
        List<String> others = subject.outcomes().names().stream().skip(1).toList();
        Measurements measurements = subject.measurements(results);
        List<Html> rows = new ArrayList<>();
        for (int i = Math.max(0, results.size() - MOST_ROWS); i < results.size(); i++) {
            int row = i;
            rows.add(tag(
                    i == best ? "tr.best" : "tr",
                    tag("td", i + 1),
                    value(results, i),
                    others.stream()
                            .map(name -> outcome(subject, name, measurements.column(name)[row]))
                            .toList(),
                    cells(results.point(i), parameters)));
        }
        for (StoredTrial trial : unfinished.subList(Math.max(0, unfinished.size() - MOST_ROWS), unfinished.size())) {
            rows.add(tag(
                    "tr.idle",
                    tag("td", "–"),
                    tag("td", "trial " + trial.id() + " " + trial.state()),
                    others.stream()
                            .map(name -> outcome(subject, name, measured(trial, name)))
                            .toList(),
                    cells(trial.point(), parameters)));
            if (trial.evaluation() instanceof Evaluation.Failure failure
                    && !failure.cause().isBlank()) {
                rows.add(tag(
                        "tr.idle",
                        tag(
                                "td.cause",
                                Html.attribute("colspan", others.size() + parameters.size() + 2),
                                failure.cause())));
            }
        }
        if (rows.isEmpty()) {
            return Html.EMPTY;
        }
        List<String> headings = new ArrayList<>(List.of("result", subject.objective()));
        headings.addAll(others);
        parameters.forEach(parameter -> headings.add(parameter.name()));
        int hidden = Math.max(0, results.size() - MOST_ROWS) + Math.max(0, unfinished.size() - MOST_ROWS);
        String explanation = "Results in the order they arrived, with a standard error where one was given."
                + (hidden > 0 ? " Left out: " + Text.count(hidden, "earlier trial") + ", which export lists." : "");
        return Page.section("Trials", Page.note(explanation), Page.table(headings, rows));
    }

    static List<Html> cells(Point point, List<Parameter> parameters) {
        return parameters.stream().map(p -> tag("td", Sweeps.text(point, p))).toList();
    }

    private static double measured(StoredTrial trial, String outcome) {
        Measured measured = trial.outcomes().get(outcome);
        return measured == null ? Double.NaN : measured.value();
    }

    private static Html outcome(Subject subject, String name, double value) {
        if (Double.isNaN(value)) {
            return tag("td", "–");
        }
        boolean breaks = subject.outcomes().limits().stream()
                .anyMatch(limit -> limit.outcome().equals(name) && !limit.holds(value));
        return breaks
                ? tag("td.breaks", Html.attribute("title", "beyond its limit"), "✗ ", Sweeps.text(value))
                : tag("td", Sweeps.text(value));
    }

    private static Html value(PastTask results, int i) {
        double error = Math.sqrt(results.variance(i).orElse(0));
        return tag(
                "td",
                Figures.within(results.value(i), error),
                error > 0 ? tag("small", " ± " + Figures.error(error)) : Html.EMPTY);
    }
}
