package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Recommendation;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.page.Plot;
import dev.preheat.cli.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How the best setting moved: each past task's best result, oldest first, and then today's recommendation. */
final class DriftSection {
    private static final int MOST_TASKS = 24;

    /** A task's place in the order, counted from 1, and its best. */
    private record Stop(int place, String task, Point point, String value) {}

    private DriftSection() {}

    static Html of(Subject subject, Recommendation best) {
        List<PastTask> tasks = subject.history().tasks();
        List<Stop> stops = new ArrayList<>();
        for (int t = Math.max(0, tasks.size() - MOST_TASKS); t < tasks.size(); t++) {
            PastTask task = tasks.get(t);
            int row = subject.bestResult(task);
            if (row >= 0) {
                stops.add(new Stop(t + 1, task.name(), task.point(row), Sweeps.text(task.value(row))));
            }
        }
        if (stops.isEmpty()) {
            return Html.EMPTY;
        }
        stops.add(new Stop(
                tasks.size() + 1, subject.results().name(), best.point(), Figures.within(best.mean(), best.sd())));
        List<Html> panels = Sweeps.varying(subject.space().parameters()).stream()
                .filter(parameter -> Sweeps.isNumeric(parameter)
                        && stops.stream().anyMatch(stop -> stop.point.has(parameter.name())))
                .map(parameter -> panel(parameter, stops))
                .toList();
        return Page.section(
                "How the best setting moved",
                Page.note("The best result of each past task" + subject.proviso()
                        + ", oldest first, and then this task's best setting. A task"
                        + " with few or noisy results may have missed its optimum."
                        + (tasks.size() > MOST_TASKS
                                ? " Left out: " + Text.count(tasks.size() - MOST_TASKS, "earlier task") + "."
                                : "")),
                panels.isEmpty() ? Html.EMPTY : SliceSection.panels(panels),
                table(subject, stops));
    }

    /** The axis covers the parameter's whole range, so that a small move looks small. */
    private static Html panel(Parameter parameter, List<Stop> stops) {
        String name = parameter.name();
        double[] places = stops.stream().mapToDouble(Stop::place).toArray();
        double[] values = stops.stream()
                .mapToDouble(stop ->
                        stop.point.asMap().get(name) instanceof Number number ? number.doubleValue() : Double.NaN)
                .toArray();
        Plot plot = new Plot(
                        Axis.around(DoubleStream.of(places), Axis.Scale.WHOLE),
                        Axis.around(
                                DoubleStream.concat(
                                        DoubleStream.of(values), DoubleStream.of(parameter.min(), parameter.max())),
                                Sweeps.axis(parameter).scale()))
                .line(places, values, Ink.MUTED, name);
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                String label = stops.get(i).task + ": " + Sweeps.text(stops.get(i).point, parameter);
                plot.dot(places[i], values[i], i == values.length - 1 ? Ink.MAIN : Ink.CONTRAST, label);
            }
        }
        return SliceSection.panel(
                List.of(name), tag("h3", name), plot.bare("best " + name + " by task"), tag("p.axis.x", "task"));
    }

    private static Html table(Subject subject, List<Stop> stops) {
        List<Parameter> parameters = subject.space().parameters();
        List<String> headings = new ArrayList<>(List.of("task", subject.objective()));
        parameters.forEach(parameter -> headings.add(parameter.name()));
        List<Html> rows = IntStream.range(0, stops.size())
                .mapToObj(i -> {
                    Stop stop = stops.get(i);
                    boolean today = i == stops.size() - 1;
                    return tag(
                            today ? "tr.today" : "tr",
                            tag("td", tag("small", stop.place + " "), stop.task),
                            tag("td", today ? tag("small", "predicted ") : Html.EMPTY, stop.value),
                            TrialSection.cells(stop.point, parameters));
                })
                .toList();
        return Page.table(headings, rows);
    }
}
