package dev.preheat.cli.internal.report;

import static dev.preheat.cli.internal.page.Html.tag;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Prediction;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.cli.internal.page.Axis;
import dev.preheat.cli.internal.page.Bars;
import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.page.Html;
import dev.preheat.cli.internal.page.Ink;
import dev.preheat.cli.internal.page.Page;
import dev.preheat.cli.internal.page.Plot;
import dev.preheat.cli.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The posterior along each parameter, with the others held at the best setting. All panels share one scale. */
final class SliceSection {
    private static final int MOST_CHOICES = 12;

    /** The characters that fit across the narrowest panel. */
    private static final int LONGEST_WORD = 22;

    private final Subject subject;
    private final Space space;
    private final Point best;

    /** The best setting, with typical values for the parameters that it leaves open or inactive. */
    private final Point anchor;

    /**
     * The predictions along one parameter.
     *
     * @param activation the parents that had to change for it to be active
     */
    private record Slice(
            Parameter parameter,
            Point activation,
            List<Object> values,
            List<Point> points,
            List<Prediction> predictions) {
        /** Returns the mean plus a number of standard deviations, at each value. */
        double[] curve(double sds) {
            return predictions.stream()
                    .mapToDouble(p -> p.mean() + sds * p.sd())
                    .toArray();
        }
    }

    SliceSection(Subject subject, Point best) {
        this.subject = subject;
        this.best = best;
        space = subject.space();
        anchor = Sweeps.overlay(Sweeps.typical(space.parameters()), best);
    }

    Html html() {
        List<Slice> slices = space.parameters().stream()
                .filter(parameter -> !parameter.isFixed())
                .map(this::slice)
                .toList();
        if (slices.isEmpty()) {
            return Html.EMPTY;
        }
        Axis scale = Axis.around(
                slices.stream()
                        .flatMapToDouble(slice -> DoubleStream.concat(
                                DoubleStream.of(slice.curve(-Subject.Z95)), DoubleStream.of(slice.curve(Subject.Z95)))),
                Axis.Scale.LINEAR);
        String explanation = "The predicted " + subject.objective()
                + " and its 95% interval as one parameter moves and the others stay at the best setting.";
        if (subject.has(Role.ENVIRONMENT)) {
            explanation += " The environment is held at "
                    + Sweeps.describe(Sweeps.typical(subject.parameters(Role.ENVIRONMENT))) + ".";
        }
        if (hasLimits()) {
            explanation += " Grey marks what breaks a constraint or is likely to break a limit.";
        } else if (!space.constraints().isEmpty()) {
            explanation += " Grey stretches break a constraint.";
        }
        return Page.section(
                "Along each parameter",
                Page.note(explanation),
                panels(slices.stream().map(slice -> panel(slice, scale)).toList()));
    }

    /** Lays small charts out in a grid; a few get more room each. */
    static Html panels(List<Html> panels) {
        return tag(panels.size() <= 3 ? "div.panels.few" : "div.panels", panels);
    }

    /** Returns one of the {@link #panels}. It takes a whole row if a word of its labels would not fit in less. */
    static Html panel(List<String> labels, Object... contents) {
        boolean wide = labels.stream()
                .flatMap(label -> Arrays.stream(label.split(" ")))
                .anyMatch(word -> word.length() > LONGEST_WORD);
        return tag(wide ? "div.wide" : "div", contents);
    }

    private Slice slice(Parameter parameter) {
        Point activation = Sweeps.activation(space, parameter, anchor);
        Point base = Sweeps.overlay(anchor, activation);
        List<Object> values = new ArrayList<>(Sweeps.values(parameter));
        Object chosen = best.asMap().get(parameter.name());
        if (chosen instanceof Number && !values.contains(chosen)) {
            values.add(chosen);
            values.sort(Comparator.comparingDouble(value -> ((Number) value).doubleValue()));
        }
        List<Point> points = values.stream()
                .map(value -> space.normalize(base.with(parameter.name(), value)))
                .toList();
        return new Slice(
                parameter, activation, values, points, subject.optimizer().predict(points));
    }

    private Html panel(Slice slice, Axis scale) {
        Html condition =
                slice.activation.asMap().isEmpty() ? Html.EMPTY : Page.note("if " + Sweeps.describe(slice.activation));
        Html chart = Sweeps.isNumeric(slice.parameter) ? curve(slice, scale) : intervals(slice, scale);
        List<String> labels = new ArrayList<>(List.of(slice.parameter.name()));
        slice.parameter.values().forEach(value -> labels.add(Sweeps.text(value)));
        return panel(labels, tag("h3", slice.parameter.name()), chart, condition);
    }

    private Html curve(Slice slice, Axis scale) {
        double[] xs = Sweeps.numbers(slice.values);
        double[] means = slice.curve(0);
        Plot plot = new Plot(Sweeps.axis(slice.parameter), scale);
        shadeInfeasible(plot, xs, allowed(slice));
        plot.band(xs, slice.curve(-Subject.Z95), slice.curve(Subject.Z95), Ink.CONTRAST)
                .line(xs, means, Ink.CONTRAST, "predicted " + subject.objective());
        int chosen = chosen(slice);
        for (int i = 0; xs.length <= MOST_CHOICES && i < xs.length; i++) {
            plot.dot(xs[i], means[i], Ink.CONTRAST, Sweeps.text(slice.values.get(i)));
        }
        if (chosen >= 0) {
            plot.dot(xs[chosen], means[chosen], Ink.MAIN, "best: " + Sweeps.text(slice.values.get(chosen)));
        }
        return plot.bare("predicted " + subject.objective() + " against " + slice.parameter.name());
    }

    /** A limit on an average over the environment says nothing about one value of it. */
    private boolean hasLimits() {
        return !subject.outcomes().limits().isEmpty() && !subject.has(Role.ENVIRONMENT);
    }

    private IntPredicate allowed(Slice slice) {
        double[] chances = subject.feasibility(hasLimits() ? slice.points : List.of());
        return i -> space.contains(slice.points.get(i)) && (!hasLimits() || chances[i] >= 0.5);
    }

    /** Shades each stretch of points that are not allowed, up to halfway to its feasible neighbours. */
    private void shadeInfeasible(Plot plot, double[] xs, IntPredicate allowed) {
        int last = xs.length - 1;
        for (int i = 0; i <= last; i++) {
            if (!allowed.test(i)) {
                double from = (xs[Math.max(0, i - 1)] + xs[i]) / 2;
                while (i < last && !allowed.test(i + 1)) {
                    i++;
                }
                plot.shade(from, (xs[i] + xs[Math.min(last, i + 1)]) / 2);
            }
        }
    }

    private Html intervals(Slice slice, Axis scale) {
        double[] means = slice.curve(0);
        int[] shown = IntStream.range(0, means.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -subject.goal().sign() * means[i]))
                .limit(MOST_CHOICES)
                .mapToInt(i -> i)
                .toArray();
        if (slice.parameter.isOrdinal()) {
            Arrays.sort(shown);
        }
        IntPredicate allowed = allowed(slice);
        Bars bars = new Bars();
        for (int i : shown) {
            double sd = slice.predictions.get(i).sd();
            bars.interval(
                    Sweeps.text(slice.values.get(i)),
                    scale.share(means[i] - Subject.Z95 * sd),
                    scale.share(means[i]),
                    scale.share(means[i] + Subject.Z95 * sd),
                    i == chosen(slice) ? Ink.MAIN : allowed.test(i) ? Ink.CONTRAST : Ink.MUTED,
                    Figures.within(means[i], sd));
        }
        int hidden = means.length - shown.length;
        return tag("div", bars.html(), hidden > 0 ? Page.note("and " + Text.count(hidden, "worse value")) : Html.EMPTY);
    }

    /** Returns the position of the recommended value, or −1 if there is none. */
    private int chosen(Slice slice) {
        return slice.parameter.role() == Role.DECISION && best.has(slice.parameter.name())
                ? slice.values.indexOf(best.asMap().get(slice.parameter.name()))
                : -1;
    }
}
