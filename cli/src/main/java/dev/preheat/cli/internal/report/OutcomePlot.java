package dev.preheat.cli.internal.report;

import dev.preheat.Assessment;
import dev.preheat.Limit;
import dev.preheat.Prediction;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Plot;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** One outcome against another: the task's results, the recommended settings, and what the limits rule out. */
final class OutcomePlot {
    private static final int MOST_DOTS = 500;

    private OutcomePlot() {}

    static Html of(Subject subject, List<Assessment> front, String across, String up) {
        Measurements results = subject.measurements(subject.results());
        double[] xs = results.column(across);
        double[] ys = results.column(up);
        Axis x = axis(subject, front, across, xs);
        Axis y = axis(subject, front, up, ys);
        Plot plot = new Plot(x, y);
        for (Limit limit : subject.outcomes().limits()) {
            if (limit.outcome().equals(across)) {
                plot.shade(limit.bound(), limit.atMost() ? x.max() : x.min());
            } else if (limit.outcome().equals(up)) {
                double edge = limit.atMost() ? y.max() : y.min();
                plot.band(
                        new double[] {x.min(), x.max()},
                        new double[] {limit.bound(), limit.bound()},
                        new double[] {edge, edge},
                        Ink.MUTED);
            }
        }
        for (int i = Math.max(0, xs.length - MOST_DOTS); i < xs.length; i++) {
            if (!Double.isNaN(xs[i] + ys[i])) {
                plot.dot(xs[i], ys[i], results.counts(i) ? Ink.CONTRAST : Ink.MUTED, "result " + (i + 1));
            }
        }
        for (Assessment setting : front) {
            Prediction atX = prediction(setting, across);
            Prediction atY = prediction(setting, up);
            plot.whisker(atX.mean(), atY.mean() - Subject.Z95 * atY.sd(), atY.mean() + Subject.Z95 * atY.sd(), Ink.MAIN)
                    .crossbar(
                            atX.mean() - Subject.Z95 * atX.sd(),
                            atX.mean() + Subject.Z95 * atX.sd(),
                            atY.mean(),
                            Ink.MAIN)
                    .dot(atX.mean(), atY.mean(), Ink.MAIN, Sweeps.describe(setting.point()));
        }
        return SliceSection.panel(List.of(across, up), plot.labelled(across, up));
    }

    static Html legend(Subject subject, String recommended) {
        return Ink.legend(
                Ink.MAIN.key(recommended + ", with 95% intervals"),
                Ink.CONTRAST.key(
                        subject.results().size() > MOST_DOTS ? "the latest " + MOST_DOTS + " results" : "results"),
                subject.proviso().isEmpty() ? Html.EMPTY : Ink.MUTED.key("not" + subject.proviso()));
    }

    static Prediction prediction(Assessment setting, String outcome) {
        return Objects.requireNonNull(setting.outcomes().get(outcome));
    }

    private static Axis axis(Subject subject, List<Assessment> front, String outcome, double[] measured) {
        DoubleStream bounds = subject.outcomes().limits().stream()
                .filter(limit -> limit.outcome().equals(outcome))
                .mapToDouble(Limit::bound);
        DoubleStream means = front.stream()
                .mapToDouble(setting -> prediction(setting, outcome).mean());
        return Axis.around(
                DoubleStream.concat(DoubleStream.of(measured), DoubleStream.concat(bounds, means)), Axis.Scale.LINEAR);
    }
}
