package dev.preheat.studies.internal.infer;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Recognizes a column that numbers the rows: in order or shuffled, all through or afresh in each task. */
final class Numbering {
    /** Rows get deleted, so the numbers may fill only this share of their range, and take only so many steps of one. */
    private static final double NEARLY_ALL = 0.8;

    /** Any three or four settings may count up by chance, so few rows must count from 0 or 1, without a gap. */
    private static final int ENOUGH_ROWS = 8;

    private Numbering() {}

    static boolean holds(Column column, TrialTable trials) {
        if (!IntStream.range(0, trials.rows()).allMatch(row -> column.number(row) == Math.rint(column.number(row)))) {
            return false;
        }
        boolean named = Names.isCounter(column.name) || Names.isLabel(column.name);
        double[] all =
                IntStream.range(0, trials.rows()).mapToDouble(column::number).toArray();
        if (named && steps(all) >= NEARLY_ALL * (all.length - 1)) {
            return true;
        }
        if (column.distinctNumbers().length == all.length && isNumbering(all, named)) {
            return true;
        }
        for (int start = 0, end = 1; end <= all.length; end++) {
            if (end == all.length || trials.startsTask(end)) {
                if (!isNumbering(Arrays.copyOfRange(all, start, end), named)) {
                    return false;
                }
                start = end;
            }
        }
        return true;
    }

    private static boolean isNumbering(double[] numbers, boolean named) {
        double[] sorted = numbers.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        if (IntStream.range(1, count).anyMatch(i -> sorted[i] == sorted[i - 1])) {
            return false;
        } else if (named) {
            return true;
        }
        double range = sorted[count - 1] - sorted[0] + 1;
        boolean fromTheStart = sorted[0] == 0 || sorted[0] == 1;
        boolean inOrder = steps(numbers) >= NEARLY_ALL * (count - 1);
        return count >= ENOUGH_ROWS
                ? count >= NEARLY_ALL * range && (fromTheStart || inOrder)
                : count == range && fromTheStart && count >= (inOrder ? 3 : 4);
    }

    private static long steps(double[] numbers) {
        return IntStream.range(1, numbers.length)
                .filter(i -> Math.abs(numbers[i] - numbers[i - 1]) == 1)
                .count();
    }
}
