package dev.preheat.studies.internal.table;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * When a row was measured: a plain number, or a date as seconds since 1970. A date such as 01/02/2024 has two readings,
 * and only other dates can tell which is meant. A reading that cannot be right is NaN.
 */
public record Moment(double dayFirst, double monthFirst) implements Serializable {
    private static final String CLOCK = "(?:(?:T|,? +|_)(?<h>\\d\\d?):(?<min>\\d\\d)(?::(?<s>\\d\\d(?:\\.\\d+)?))?"
            + " ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zh>\\d\\d):?(?<zm>\\d\\d)?)?)?";
    private static final String MONTH = "(?<m>\\d\\d?|[A-Z]{3,9})";
    private static final Pattern YEAR_FIRST =
            date("(?<y>\\d{4})(?<mark>[-/.])" + MONTH + "(?:\\k<mark>(?<d>\\d\\d?))?");
    private static final Pattern YEAR_LAST =
            date("(?<d>\\d\\d?)(?<mark>[-/. ])" + MONTH + "\\k<mark>(?<y>\\d{4}|\\d\\d)");
    private static final Pattern MONTH_FIRST = date("(?<m>[A-Z]{3,9})\\.? (?:(?<d>\\d\\d?),? )?(?<y>\\d{4})");

    /** As in POSIX, a year of two digits is from 1969 to 2068. */
    private static final int FIRST_SHORT_YEAR = 69;

    /** Returns the number or date in a cell, or null if it has neither. */
    public static @Nullable Moment of(Row row, int column) {
        double number = row.number(column);
        return Double.isNaN(number) ? ofDate(row.text(column)) : new Moment(number, number);
    }

    /** Returns the date in some text, or null if it is none. */
    public static @Nullable Moment ofDate(String text) {
        Matcher date = YEAR_FIRST.matcher(text);
        boolean eitherWay = false;
        if (!date.matches()) {
            if (date.usePattern(YEAR_LAST).matches()) {
                // No country that writes the month first puts points between the parts.
                eitherWay = !date.group("mark").equals(".")
                        && Character.isDigit(date.group("m").charAt(0));
            } else if (!date.usePattern(MONTH_FIRST).matches()) {
                return null;
            }
        }
        int year = Integer.parseInt(date.group("y"));
        year += year >= 100 ? 0 : year >= FIRST_SHORT_YEAR ? 1900 : 2000;
        int month = month(date.group("m"));
        int day = date.group("d") == null ? 1 : Integer.parseInt(date.group("d"));
        double clock = clock(date);
        double asWritten = midnight(year, month, day) + clock;
        double swapped = eitherWay ? midnight(year, day, month) + clock : asWritten;
        return Double.isNaN(asWritten) && Double.isNaN(swapped) ? null : new Moment(asWritten, swapped);
    }

    /** Returns the earlier moment under each reading. A reading that either rules out stays ruled out. */
    public Moment earlier(Moment other) {
        return new Moment(Math.min(dayFirst, other.dayFirst), Math.min(monthFirst, other.monthFirst));
    }

    private static Pattern date(String day) {
        return Pattern.compile(day + CLOCK, Pattern.CASE_INSENSITIVE);
    }

    /** Returns 0 for a word that starts no month's English name. */
    private static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        for (Month month : Month.values()) {
            if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static double midnight(int year, int month, int day) {
        try {
            return 86_400.0 * LocalDate.of(year, month, day).toEpochDay();
        } catch (DateTimeException noSuchDay) {
            return Double.NaN;
        }
    }

    private static double clock(Matcher date) {
        double hours = part(date, "h");
        if (date.group("half") != null) {
            hours = hours % 12 + (date.group("half").equalsIgnoreCase("PM") ? 12 : 0);
        }
        double zone = (60 * part(date, "zh") + part(date, "zm")) * ("-".equals(date.group("sign")) ? -1 : 1);
        return 60 * (60 * hours + part(date, "min") - zone) + part(date, "s");
    }

    private static double part(Matcher date, String name) {
        return date.group(name) == null ? 0 : Double.parseDouble(date.group(name));
    }
}
