package dev.preheat;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A bound on a measured outcome.
 *
 * @param outcome its name
 * @param atMost whether the bound is an upper one
 * @param bound a value that is still allowed
 */
public record Limit(String outcome, boolean atMost, double bound) implements Serializable {
    private static final Pattern FORM =
            Pattern.compile("\\s*([^<>]*[^<>\\s])\\s*([<>])=\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*");

    /** Checks that the bound is one that a value could have. */
    public Limit {
        if (!(Math.abs(bound) <= 1e150)) {
            throw new IllegalArgumentException(
                    "the limit on \"" + outcome + "\" is " + bound + "; expected a number within ±1e150");
        }
    }

    /** Reads {@code latency <= 20} or {@code recall >= 0.9}. */
    public static Limit parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || !Double.isFinite(Double.parseDouble(parts.group(3)))) {
            throw new IllegalArgumentException(
                    "the limit is \"" + text + "\"; expected an outcome, <= or >=, and a number");
        }
        return new Limit(parts.group(1), parts.group(2).equals("<"), Double.parseDouble(parts.group(3)));
    }

    /** Returns whether a value of the outcome is allowed. */
    public boolean holds(double value) {
        return atMost ? value <= bound : value >= bound;
    }

    @Override
    public String toString() {
        return outcome + (atMost ? " <= " : " >= ") + bound;
    }
}
