package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Prediction;
import dev.preheat.Recommendation;
import dev.preheat.Role;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.page.Plot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The best setting as each context parameter moves: charts where both are numbers, and a table otherwise. */
final class PolicySection {
    private static final int MOST_CHOICES = 50;

    private PolicySection() {}

    static Html of(Subject subject, Policy policy, Point typical) {
        List<Html> parts = new ArrayList<>();
        List<Parameter> contexts = Sweeps.varying(subject.parameters(Role.CONTEXT));
        for (Parameter context : contexts) {
            List<Object> all = Sweeps.values(context);
            List<Object> values = all.subList(0, Math.min(MOST_CHOICES, all.size()));
            Point base = Sweeps.overlay(typical, Sweeps.activation(subject.space(), context, typical));
            List<Recommendation> answers = values.stream()
                    .map(value -> policy.best(base.with(context.name(), value)))
                    .toList();
            if (Sweeps.isNumeric(context)) {
                parts.add(charts(subject, context, Sweeps.numbers(values), answers));
            }
            if (!Sweeps.isNumeric(context)
                    || !subject.parameters(Role.DECISION).stream().allMatch(Sweeps::isNumeric)) {
                parts.add(table(subject, context, values, answers));
            }
            if (values.size() < all.size()) {
                parts.add(Page.note("These are the first " + values.size() + " of " + all.size() + " values."));
            }
        }
        if (parts.isEmpty()) {
            return Html.EMPTY;
        }
        String others = contexts.size() > 1 ? " One moves at a time, from " + Sweeps.describe(typical) + "." : "";
        return Page.section(
                "Policy", Page.note("The best setting for each context, and what it should achieve." + others), parts);
    }

    private static Html charts(Subject subject, Parameter context, double[] xs, List<Recommendation> answers) {
        List<Html> panels = new ArrayList<>();
        for (Parameter decision : subject.parameters(Role.DECISION)) {
            if (Sweeps.isNumeric(decision) && !decision.isFixed()) {
                String name = decision.name();
                double[] ys = answers.stream()
                        .mapToDouble(a -> a.point().has(name) ? a.point().real(name) : Double.NaN)
                        .toArray();
                Axis range = Axis.around(
                        DoubleStream.of(decision.min(), decision.max()),
                        Sweeps.axis(decision).scale());
                panels.add(panel(
                        "best " + name, context, new Plot(Sweeps.axis(context), range).line(xs, ys, Ink.MAIN, name)));
            }
        }
        double[] lows = values(answers, -Subject.Z95);
        double[] highs = values(answers, Subject.Z95);
        Axis range = Axis.around(DoubleStream.concat(DoubleStream.of(lows), DoubleStream.of(highs)), Axis.Scale.LINEAR);
        Plot achieved = new Plot(Sweeps.axis(context), range)
                .band(xs, lows, highs, Ink.CONTRAST)
                .line(xs, values(answers, 0), Ink.CONTRAST, subject.objective());
        panels.add(panel(subject.objective() + ", with its 95% interval", context, achieved));
        return SliceSection.panels(panels);
    }

    private static Html panel(String title, Parameter context, Plot plot) {
        return SliceSection.panel(
                List.of(title),
                tag("h3", title),
                plot.bare(title + " against " + context.name()),
                tag("p.axis.x", context.name()));
    }

    private static double[] values(List<Recommendation> answers, double sds) {
        return answers.stream().mapToDouble(a -> a.mean() + sds * a.sd()).toArray();
    }

    private static Html table(Subject subject, Parameter context, List<Object> values, List<Recommendation> answers) {
        List<Parameter> decisions = subject.parameters(Role.DECISION);
        List<String> headings = new ArrayList<>(List.of(context.name(), subject.objective()));
        decisions.forEach(decision -> headings.add(decision.name()));
        List<Html> rows = new ArrayList<>();
        // Charts already show a numeric context in full, so a few rows do.
        int stride = Sweeps.isNumeric(context) ? Math.max(1, values.size() / 10) : 1;
        for (int i = 0; i < values.size(); i += stride) {
            Recommendation answer = answers.get(i);
            rows.add(tag(
                    "tr",
                    tag("td", Sweeps.text(values.get(i))),
                    FrontSection.cell(new Prediction(answer.mean(), answer.sd())),
                    TrialSection.cells(answer.point(), decisions)));
        }
        return Page.table(headings, rows);
    }
}
