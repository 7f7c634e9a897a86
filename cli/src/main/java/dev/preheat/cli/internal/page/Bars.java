package dev.preheat.cli.internal.page;

import static dev.preheat.cli.internal.page.Html.attribute;
import static dev.preheat.cli.internal.page.Html.tag;

import java.util.ArrayList;
import java.util.List;

/** A chart of labelled rows, for names of any length. Positions are shares of the width, from 0 to 1. */
public final class Bars {
    private static final String MIDDLE = "50%";

    /** A longer label would not fit beside its bar in a narrow panel, so then all stand above theirs. */
    private static final int SHORT_LABEL = 12;

    private final List<Html> cells = new ArrayList<>();
    private boolean stacked;

    /** Returns a rail with a dot on it. */
    public static Html gauge(double position) {
        return track(dot(position, Ink.MAIN));
    }

    /** Adds a row with a bar that starts at the left. */
    public void bar(String label, double length, Ink ink, String figure) {
        row(label, track(stroke("line.bar." + ink.style(), 0, length)), figure);
    }

    /** Adds a row with a dot inside an interval. */
    public void interval(String label, double low, double centre, double high, Ink ink, String figure) {
        row(label, track(stroke("line.whisker." + ink.style(), low, high), dot(centre, ink)), figure);
    }

    public Html html() {
        return tag(stacked ? "div.bars.stacked" : "div.bars", cells);
    }

    private void row(String label, Html track, String figure) {
        stacked |= label.length() > SHORT_LABEL;
        cells.addAll(List.of(tag("span.label", label), track, tag("span.figure", figure)));
    }

    private static Html track(Html... marks) {
        return tag("svg.track", attribute("aria-hidden", true), stroke("line.rail", 0, 1), List.of(marks));
    }

    private static Html stroke(String selector, double from, double to) {
        return Plot.segment(selector, place(from), MIDDLE, place(to), MIDDLE);
    }

    private static Html dot(double position, Ink ink) {
        return tag(
                "circle.dot." + ink.style(),
                attribute("cx", place(position)),
                attribute("cy", MIDDLE),
                attribute("r", 5));
    }

    private static String place(double position) {
        return Plot.percent(Math.max(0, Math.min(1, position)));
    }
}
