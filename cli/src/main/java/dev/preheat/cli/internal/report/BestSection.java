package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.cli.internal.page.Bars;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.text.Text;
import java.util.List;
import java.util.stream.IntStream;

/** The recommendation and how sure it is. */
final class BestSection {
    private BestSection() {}

    static Html of(Subject subject, Recommendation best, Point context, boolean feasible) {
        double reach = Subject.Z95 * best.sd();
        Html headline = tag(
                "p.headline",
                Figures.within(best.mean(), best.sd()),
                tag("span", " ± " + Figures.error(best.sd()) + " " + subject.objective()));
        String meaning = (subject.has(Role.ENVIRONMENT) ? "Averaged over the environment: the" : "The")
                + " model's mean and standard deviation; its 95% interval is "
                + Figures.within(best.mean() - reach, best.sd()) + " to "
                + Figures.within(best.mean() + reach, best.sd()) + ". ";
        Point point = best.point();
        List<Parameter> active = subject.parameters(Role.DECISION).stream()
                .filter(parameter -> point.has(parameter.name()))
                .toList();
        return Page.section(
                (feasible ? "Best setting" : "Closest setting")
                        + (subject.has(Role.CONTEXT) ? " where " + Sweeps.describe(context) : ""),
                feasible ? Html.EMPTY : tag("p.verdict", LimitSection.NOTHING_FEASIBLE),
                headline,
                Page.note(meaning + support(subject, point)),
                tag(
                        "dl.setting",
                        active.stream().map(parameter -> tile(parameter, point)).toList()));
    }

    /** Says how far the results themselves back the recommendation. */
    private static String support(Subject subject, Point point) {
        PastTask results = subject.results();
        if (results.size() == 0) {
            return "This task has no results yet, so that rests on past tasks alone.";
        }
        if (subject.bestResult() < 0) {
            return "";
        }
        long visits = IntStream.range(0, results.size())
                .filter(i -> results.point(i).equals(point))
                .count();
        return (visits == 0
                        ? "This setting has not been evaluated in this task."
                        : "This setting has " + Text.count(visits, "result") + " in this task.")
                + " The best value observed" + subject.proviso() + " is "
                + Text.number(results.value(subject.bestResult())) + ".";
    }

    private static Html tile(Parameter parameter, Point point) {
        List<Html> range = parameter.isFixed()
                ? List.of(tag("span.limits", "fixed"))
                : !Sweeps.isNumeric(parameter)
                        ? List.of()
                        : List.of(
                                Bars.gauge(Sweeps.axis(parameter).share(point.real(parameter.name()))),
                                tag(
                                        "span.limits",
                                        tag("span", Sweeps.text(parameter.min())),
                                        tag("span", Sweeps.text(parameter.max()))));
        return tag("div", tag("dt", parameter.name()), tag("dd", Sweeps.text(point, parameter), range));
    }
}
