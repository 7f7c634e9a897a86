package dev.preheat.studies.internal.history;

import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Notes;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Puts the tasks of history files in order, oldest first. */
public final class TaskOrder {
    /** Compares names as people do: in any letter case, and with week-2 before week-10. */
    static final Comparator<String> NATURAL =
            ((Comparator<String>) TaskOrder::compareNaturally).thenComparing(Comparator.naturalOrder());

    private TaskOrder() {}

    /** Returns the names in the order of the tasks' {@code starts}, and then naturally. Those with none come first. */
    public static List<String> sort(Collection<String> names, Map<String, Moment> starts, Consumer<String> notes) {
        List<String> byName = names.stream().sorted(NATURAL).toList();
        if (starts.isEmpty()) {
            return byName;
        }
        List<String> undated =
                byName.stream().filter(name -> !starts.containsKey(name)).toList();
        boolean dayFirst = starts.values().stream().anyMatch(start -> Double.isNaN(start.monthFirst()));
        boolean monthFirst = starts.values().stream().anyMatch(start -> Double.isNaN(start.dayFirst()));
        List<String> sorted = byStart(byName, starts, !monthFirst);
        if (dayFirst == monthFirst && !sorted.equals(byStart(byName, starts, monthFirst))) {
            notes.accept("the history's dates could have the day or the month first, so its tasks are in the order of"
                    + " their names; write dates as 2025-01-31");
            return byName;
        }
        if (!undated.isEmpty()) {
            notes.accept(Notes.count(undated.size(), "task") + " with no time, taken as the oldest: "
                    + Cells.listed(undated));
        }
        return sorted;
    }

    private static List<String> byStart(List<String> byName, Map<String, Moment> starts, boolean dayFirst) {
        return byName.stream()
                .sorted(Comparator.comparingDouble(name -> {
                    Moment start = starts.get(name);
                    if (start == null) {
                        return Double.NEGATIVE_INFINITY;
                    }
                    boolean day = dayFirst ? !Double.isNaN(start.dayFirst()) : Double.isNaN(start.monthFirst());
                    return day ? start.dayFirst() : start.monthFirst();
                }))
                .toList();
    }

    private static int compareNaturally(String a, String b) {
        int i = 0;
        int j = 0;
        while (i < a.length() && j < b.length()) {
            int endA = afterDigits(a, i);
            int endB = afterDigits(b, j);
            if (endA > i && endB > j) {
                // Without leading zeros, the longer number is the larger, and equally long ones compare as text.
                i = afterZeros(a, i, endA);
                j = afterZeros(b, j, endB);
                if (endA - i != endB - j) {
                    return (endA - i) - (endB - j);
                }
            }
            do {
                int order = Character.toLowerCase(a.charAt(i++)) - Character.toLowerCase(b.charAt(j++));
                if (order != 0) {
                    return order;
                }
            } while (i < endA && j < endB);
        }
        return (a.length() - i) - (b.length() - j);
    }

    private static int afterDigits(String text, int start) {
        int at = start;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** Leaves at least one digit. */
    private static int afterZeros(String text, int start, int end) {
        int at = start;
        while (at < end - 1 && text.charAt(at) == '0') {
            at++;
        }
        return at;
    }
}
