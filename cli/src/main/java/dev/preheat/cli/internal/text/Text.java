package dev.preheat.cli.internal.text;

import dev.preheat.Point;
import dev.preheat.studies.internal.run.CommandTemplate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Formats values for people. Programs get full precision from {@code --json}. */
public final class Text {
    private static final MathContext SHOWN = new MathContext(6);

    private Text() {}

    /** Returns a number to six significant digits, but with every digit before the point. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        if (Math.abs(value) >= 1e6 && Math.abs(value) < 1e15) {
            return Long.toString(Math.round(value));
        }
        BigDecimal rounded = new BigDecimal(value).round(SHOWN).stripTrailingZeros();
        return Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6
                ? rounded.toPlainString()
                : rounded.toString().toLowerCase(Locale.ROOT);
    }

    /** Returns a point as {@code a=3 kernel=rbf}, rounded as by {@link #number}. */
    public static String point(Point point) {
        return point.asMap().entrySet().stream()
                .map(entry -> entry.getKey() + "="
                        + (entry.getValue() instanceof Double real ? number(real) : entry.getValue()))
                .collect(Collectors.joining(" "));
    }

    /** Returns a point with every digit, to be copied. */
    public static String exactPoint(Point point) {
        return point.asMap().entrySet().stream()
                .map(entry -> entry.getKey() + "=" + CommandTemplate.text(entry.getValue()))
                .collect(Collectors.joining(" "));
    }

    /** Returns a count with its noun, such as {@code 1 trial} or {@code 1,200 trials}. */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Returns a span as {@code 42 s}, {@code 3 min 5 s} or {@code 2 h 10 min}. */
    public static String duration(double seconds) {
        long whole = (long) Math.ceil(seconds);
        if (whole < 60) {
            return whole + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole % 3600 / 60 + " min";
    }

    /** Returns one line for each row, with the columns lined up. */
    public static List<String> aligned(List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        List<String> lines = new ArrayList<>();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                line.append(cell).append(" ".repeat(widths[column] - cell.length() + 2));
            }
            lines.add(printable(line.toString().stripTrailing()));
        }
        return lines;
    }

    /** Replaces the control characters with which text from a file or a command could drive the terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }
}
