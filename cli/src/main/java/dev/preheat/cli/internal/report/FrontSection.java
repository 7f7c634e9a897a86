package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Assessment;
import dev.preheat.Parameter;
import dev.preheat.Prediction;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** With several objectives: the settings that no other beats in all of them, drawn for each pair and listed. */
final class FrontSection {
    private FrontSection() {}

    static Html of(Subject subject, List<Assessment> front) {
        List<String> objectives = List.copyOf(subject.outcomes().objectives().keySet());
        List<Html> panels = new ArrayList<>();
        for (int up = 0; up < objectives.size(); up++) {
            for (int across = up + 1; across < objectives.size(); across++) {
                panels.add(OutcomePlot.of(subject, front, objectives.get(across), objectives.get(up)));
            }
        }
        boolean feasible = front.get(0).isLikelyFeasible();
        return Page.section(
                feasible ? "Best trade-offs" : "Closest setting",
                Page.note(
                        feasible
                                ? "The front: " + Text.count(front.size(), "setting")
                                        + ", none of which is predicted to beat another in every objective."
                                : LimitSection.NOTHING_FEASIBLE),
                panels.size() == 1 ? panels.get(0) : SliceSection.panels(panels),
                OutcomePlot.legend(subject, feasible ? "the front" : "the closest setting"),
                table(subject, front));
    }

    private static Html table(Subject subject, List<Assessment> front) {
        List<String> outcomes = subject.outcomes().names();
        List<Parameter> parameters = subject.space().parameters();
        boolean limited = !subject.outcomes().limits().isEmpty();
        List<String> headings = new ArrayList<>(outcomes);
        if (limited) {
            headings.add("within limits");
        }
        parameters.forEach(parameter -> headings.add(parameter.name()));
        return Page.table(
                headings,
                front.stream()
                        .map(setting -> tag(
                                "tr",
                                outcomes.stream()
                                        .map(outcome -> cell(subject, setting, outcome))
                                        .toList(),
                                limited ? tag("td", subject.chance(setting).orElse("not known")) : Html.EMPTY,
                                TrialSection.cells(setting.point(), parameters)))
                        .toList());
    }

    static Html cell(Subject subject, Assessment setting, String outcome) {
        return subject.isMeasured(outcome)
                ? cell(OutcomePlot.prediction(setting, outcome))
                : tag("td", "not measured yet");
    }

    static Html cell(Prediction prediction) {
        return tag(
                "td",
                Figures.within(prediction.mean(), prediction.sd()),
                tag("small", " ± " + Figures.error(prediction.sd())));
    }
}
