package dev.preheat.cli.internal.page;

import static dev.preheat.cli.internal.page.Html.attribute;
import static dev.preheat.cli.internal.page.Html.tag;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A chart in inline SVG. Text and dots are placed by percentage, and paths are stretched with strokes that do not scale,
 * so it fills any width without a script and its labels keep their size.
 */
public final class Plot {
    /** The characters of tick labels that fit side by side in the narrowest panel. */
    private static final int LABEL_ROOM = 26;

    private final Axis x;
    private final Axis y;
    private final List<Html> bands = new ArrayList<>();
    private final List<Html> lines = new ArrayList<>();
    private final List<Html> dots = new ArrayList<>();

    public Plot(Axis x, Axis y) {
        this.x = x;
        this.y = y;
    }

    /** Joins points, leaving a gap at any NaN. The label appears on hover. */
    public Plot line(double[] xs, double[] ys, Ink ink, String label) {
        lines.add(tag("path.line." + ink.style(), attribute("d", path(xs, ys)), tag("title", label)));
        return this;
    }

    /** As {@link #line}, holding each value until the next. */
    public Plot steps(double[] xs, double[] ys, Ink ink, String label) {
        double[] cornersX = new double[2 * xs.length - 1];
        double[] cornersY = new double[cornersX.length];
        for (int i = 0; i < cornersX.length; i++) {
            cornersX[i] = xs[(i + 1) / 2];
            cornersY[i] = ys[i / 2];
        }
        return line(cornersX, cornersY, ink, label);
    }

    /** Shades between two curves, wherever both are numbers. */
    public Plot band(double[] xs, double[] lows, double[] highs, Ink ink) {
        List<String> outline = new ArrayList<>();
        for (int i = 0; i < xs.length; i++) {
            if (!Double.isNaN(lows[i] + highs[i])) {
                outline.add(0, vertex(xs[i], lows[i]));
                outline.add(vertex(xs[i], highs[i]));
            }
        }
        bands.add(tag("polygon.band." + ink.style(), attribute("points", String.join(" ", outline))));
        return this;
    }

    /** Shades the whole height between two positions. */
    public Plot shade(double from, double to) {
        double[] bottom = {y.min(), y.min()};
        double[] top = {y.max(), y.max()};
        return band(new double[] {from, to}, bottom, top, Ink.MUTED);
    }

    /** Draws a dashed straight line. */
    public Plot guide(double x1, double y1, double x2, double y2, Ink ink) {
        lines.add(tag("path.guide." + ink.style(), attribute("d", "M" + vertex(x1, y1) + "L" + vertex(x2, y2))));
        return this;
    }

    /** Draws a vertical interval. */
    public Plot whisker(double at, double low, double high, Ink ink) {
        lines.add(tag("path.whisker." + ink.style(), attribute("d", "M" + vertex(at, low) + "L" + vertex(at, high))));
        return this;
    }

    /** Draws a horizontal interval. */
    public Plot crossbar(double low, double high, double at, Ink ink) {
        lines.add(tag("path.whisker." + ink.style(), attribute("d", "M" + vertex(low, at) + "L" + vertex(high, at))));
        return this;
    }

    /** Marks a point. The label appears on hover. */
    public Plot dot(double atX, double atY, Ink ink, String label) {
        dots.add(tag(
                "circle.dot." + ink.style(),
                attribute("cx", percent(x.share(atX))),
                attribute("cy", percent(1 - y.share(atY))),
                attribute("r", 4),
                tag("title", label)));
        return this;
    }

    /** Returns the chart between its axes' names. */
    public Html labelled(String xLabel, String yLabel) {
        return tag("div", tag("p.axis", yLabel), bare(yLabel + " against " + xLabel), tag("p.axis.x", xLabel));
    }

    /** Returns the chart alone, with a description for those who cannot see it. */
    public Html bare(String description) {
        List<Html> marks = new ArrayList<>();
        List<BigDecimal> levels = y.ticks(5);
        for (BigDecimal tick : levels) {
            String at = percent(1 - y.share(tick.doubleValue()));
            marks.add(segment("line.grid", "0", at, "100%", at));
            marks.add(label(tick, "-7", at, 4, "end"));
        }
        marks.add(segment("line.grid", "0", "100%", "100%", "100%"));
        for (BigDecimal tick : fitting(x.ticks(5))) {
            marks.add(label(tick, percent(x.share(tick.doubleValue())), "100%", 18, "middle"));
        }
        Html stretched =
                tag("svg", attribute("viewBox", "0 0 100 100"), attribute("preserveAspectRatio", "none"), bands, lines);
        return tag(
                "div.plot",
                attribute("style", "padding-left:" + (Math.max(3, widest(levels)) + 1) + "ch"),
                tag("svg", attribute("role", "img"), attribute("aria-label", description), marks, stretched, dots));
    }

    static Html segment(String selector, String x1, String y1, String x2, String y2) {
        return tag(selector, attribute("x1", x1), attribute("y1", y1), attribute("x2", x2), attribute("y2", y2));
    }

    static String percent(double share) {
        return coordinate(share) + "%";
    }

    /** Drops every other tick until the labels cannot collide. */
    private static List<BigDecimal> fitting(List<BigDecimal> ticks) {
        if (ticks.size() <= 2 || (ticks.size() - 1) * (widest(ticks) + 1) <= LABEL_ROOM) {
            return ticks;
        }
        List<BigDecimal> kept = new ArrayList<>();
        for (int i = 0; i < ticks.size(); i += 2) {
            kept.add(ticks.get(i));
        }
        return fitting(kept);
    }

    private static int widest(List<BigDecimal> ticks) {
        return ticks.stream().mapToInt(t -> Figures.text(t).length()).max().orElse(0);
    }

    private static Html label(BigDecimal tick, String atX, String atY, int drop, String anchor) {
        return tag(
                "text",
                attribute("x", atX),
                attribute("y", atY),
                attribute("dy", drop),
                attribute("text-anchor", anchor),
                Figures.text(tick));
    }

    private String path(double[] xs, double[] ys) {
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            if (!Double.isNaN(ys[i])) {
                path.append(i == 0 || Double.isNaN(ys[i - 1]) ? 'M' : 'L').append(vertex(xs[i], ys[i]));
            }
        }
        return path.toString();
    }

    private String vertex(double atX, double atY) {
        return coordinate(x.share(atX)) + "," + coordinate(1 - y.share(atY));
    }

    private static String coordinate(double share) {
        return String.format(Locale.ROOT, "%.2f", 100 * share);
    }
}
