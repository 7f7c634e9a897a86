package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Assessment;
import dev.preheat.Limit;
import dev.preheat.Outcomes;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import java.util.List;
import java.util.stream.Collectors;

/** With one objective: the other outcomes at the best setting, and how sure it is to keep the limits. */
final class LimitSection {
    static final String NOTHING_FEASIBLE = "No setting is known that is likely to keep the limits.";

    private LimitSection() {}

    static Html of(Subject subject, Assessment best) {
        Outcomes outcomes = subject.outcomes();
        List<String> shown = outcomes.names().stream()
                .filter(outcome -> !wanted(outcomes, outcome).isEmpty())
                .toList();
        List<Html> rows = shown.stream()
                .map(outcome -> tag(
                        "tr",
                        tag("td", outcome),
                        tag("td", wanted(outcomes, outcome)),
                        FrontSection.cell(subject, best, outcome)))
                .toList();
        String objective = outcomes.names().get(0);
        List<Html> panels = shown.stream()
                .filter(outcome -> subject.isComparable() && subject.isMeasured(outcome) && !outcome.equals(objective))
                .map(outcome -> OutcomePlot.of(subject, List.of(best), outcome, objective))
                .toList();
        String limits = outcomes.limits().size() == 1 ? "the limit" : "all the limits";
        String chance = subject.chance(best)
                .map(percent -> percent + " likely to keep " + limits)
                .orElse("Not known whether it keeps " + limits);
        return Page.section(
                outcomes.limits().isEmpty() ? "Cost" : "Limits",
                outcomes.limits().isEmpty() ? Html.EMPTY : tag("p.verdict", chance),
                Page.table(List.of("outcome", "wanted", "predicted at this setting"), rows),
                panels.isEmpty()
                        ? List.of()
                        : List.of(SliceSection.panels(panels), OutcomePlot.legend(subject, "this setting")));
    }

    /** Returns a phrase such as "≥ 2, ≤ 20". */
    private static String wanted(Outcomes outcomes, String outcome) {
        String bounds = outcomes.limits().stream()
                .filter(limit -> limit.outcome().equals(outcome))
                .map(LimitSection::bound)
                .collect(Collectors.joining(", "));
        return bounds.isEmpty() && outcomes.cost().filter(outcome::equals).isPresent() ? "a trial's cost" : bounds;
    }

    static String bound(Limit limit) {
        return (limit.atMost() ? "≤ " : "≥ ") + Sweeps.text(limit.bound());
    }
}
