package dev.preheat.studies.internal.trial;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A bound on a measured outcome. */
public record Limit(String outcome, boolean atMost, double bound) implements Serializable {
    private static final Pattern FORM =
            Pattern.compile("\\s*([^<>]*[^<>\\s])\\s*([<>])=\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*");

    /** Reads {@code latency <= 20} or {@code recall >= 0.9}. */
    public static Limit parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || !Double.isFinite(Double.parseDouble(parts.group(3)))) {
            throw new IllegalArgumentException(
                    "the limit is \"" + text + "\"; expected an outcome, <= or >=, and a number");
        }
        return new Limit(parts.group(1), parts.group(2).equals("<"), Double.parseDouble(parts.group(3)));
    }

    public boolean holds(double value) {
        return atMost ? value <= bound : value >= bound;
    }

    @Override
    public String toString() {
        return outcome + (atMost ? " <= " : " >= ") + bound;
    }
}
