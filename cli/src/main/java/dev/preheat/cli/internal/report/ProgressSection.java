package dev.preheat.cli.internal.report;

import dev.preheat.Goal;
import dev.preheat.PastTask;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.page.Plot;
import dev.preheat.cli.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The best value so far against the number of results, beside the same for past tasks. */
final class ProgressSection {
    /** More past tasks than this are drawn as a median and a band. */
    private static final int MOST_LINES = 12;

    /** Past tasks are followed this far, or twice as far as the current one if that is more. */
    private static final int PAST_HORIZON = 50;

    /** Curves are read at no more positions than this, which bounds the page's size and the work per past task. */
    private static final int MOST_POSITIONS = 300;

    private static final int MOST_DOTS = 1_000;

    private ProgressSection() {}

    /** Also draws a level at the value predicted for the best setting, unless that is NaN. */
    static Html of(Subject subject, double predicted) {
        PastTask results = subject.results();
        List<PastTask> past = subject.isComparable() ? subject.history().tasks() : List.of();
        int longest = past.stream().mapToInt(PastTask::size).max().orElse(0);
        int horizon = Math.max(results.size(), Math.min(longest, Math.max(PAST_HORIZON, 2 * results.size())));
        if (horizon == 0) {
            return Html.EMPTY;
        }
        double[] counts = counts(horizon);
        List<double[]> curves =
                past.stream().map(task -> bestSoFar(subject, task, counts)).toList();
        boolean summarized = past.size() > MOST_LINES;
        List<double[]> drawn =
                summarized ? List.of(quantile(curves, 0.1), quantile(curves, 0.5), quantile(curves, 0.9)) : curves;
        DoubleStream values = DoubleStream.concat(
                DoubleStream.concat(
                        IntStream.range(0, results.size()).mapToDouble(results::value), DoubleStream.of(predicted)),
                drawn.stream().flatMapToDouble(Arrays::stream));
        Plot plot = new Plot(new Axis(0, horizon + 0.5, Axis.Scale.WHOLE), Axis.around(values, Axis.Scale.LINEAR));
        List<Html> keys = new ArrayList<>();
        if (summarized) {
            plot.band(counts, drawn.get(0), drawn.get(2), Ink.MUTED).line(counts, drawn.get(1), Ink.MUTED, "median");
            keys.add(Ink.MUTED.key(Text.count(past.size(), "past task") + ": median and middle 80%"));
        } else if (!past.isEmpty()) {
            for (int task = 0; task < past.size(); task++) {
                plot.steps(counts, drawn.get(task), Ink.MUTED, past.get(task).name());
            }
            keys.add(Ink.MUTED.key(past.size() == 1 ? past.get(0).name() : Text.count(past.size(), "past task")));
        }
        if (results.size() > 0) {
            drawCurrent(subject, plot);
            keys.add(0, Ink.MAIN.key(results.name()));
        }
        if (!Double.isNaN(predicted)) {
            plot.guide(0, predicted, horizon + 0.5, predicted, Ink.CONTRAST);
            keys.add(Ink.CONTRAST.key("predicted for the best setting"));
        }
        return Page.section(
                "Progress",
                Page.note(explanation(subject, longest > horizon)),
                plot.labelled("results, in order", subject.objective()),
                Ink.legend(keys));
    }

    private static void drawCurrent(Subject subject, Plot plot) {
        PastTask results = subject.results();
        if (subject.isComparable()) {
            double[] counts = counts(results.size());
            plot.steps(counts, bestSoFar(subject, results, counts), Ink.MAIN, results.name());
        }
        Measurements measurements = subject.measurements(results);
        for (int i = Math.max(0, results.size() - MOST_DOTS); i < results.size(); i++) {
            Ink ink = measurements.counts(i) ? Ink.MAIN : Ink.MUTED;
            plot.dot(i + 1, results.value(i), ink, "result " + (i + 1) + ": " + Sweeps.text(results.value(i)));
        }
    }

    private static String explanation(Subject subject, boolean cut) {
        String dots = subject.results().size() > MOST_DOTS
                ? "Dots are the latest " + Text.count(MOST_DOTS, "result") + ". "
                : subject.results().size() > 0 ? "Dots are this task's results. " : "";
        if (!subject.isComparable()) {
            return dots + "Each met its own environment or context, so they are not ranked.";
        }
        return dots + "Lines follow the best value observed so far" + subject.proviso() + ", noise included."
                + (subject.proviso().isEmpty() ? "" : " Grey dots do not count.")
                + (cut ? " Longer past tasks are cut off at the right." : "");
    }

    /** Returns ascending numbers of results from 1 to the last. */
    private static double[] counts(int last) {
        return IntStream.rangeClosed(0, MOST_POSITIONS)
                .mapToLong(i -> 1 + (long) i * (last - 1) / MOST_POSITIONS)
                .distinct()
                .asDoubleStream()
                .toArray();
    }

    /** Returns the best of a task's first results for each count, or NaN where it has fewer or none counts. */
    private static double[] bestSoFar(Subject subject, PastTask task, double[] counts) {
        Goal goal = subject.goal();
        Measurements measurements = subject.measurements(task);
        double[] curve = new double[counts.length];
        double best = Double.NEGATIVE_INFINITY;
        int seen = 0;
        for (int i = 0; i < counts.length; i++) {
            for (; seen < Math.min(counts[i], task.size()); seen++) {
                best = measurements.counts(seen) ? Math.max(best, goal.sign() * task.value(seen)) : best;
            }
            curve[i] = counts[i] <= task.size() && Double.isFinite(best) ? goal.sign() * best : Double.NaN;
        }
        return curve;
    }

    /** Returns a quantile at each position, over the curves that reach it. */
    private static double[] quantile(List<double[]> curves, double level) {
        double[] quantiles = new double[curves.get(0).length];
        Arrays.setAll(quantiles, i -> {
            double[] sorted = curves.stream()
                    .mapToDouble(curve -> curve[i])
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(level * (sorted.length - 1))];
        });
        return quantiles;
    }
}
