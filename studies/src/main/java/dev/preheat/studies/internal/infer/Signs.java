package dev.preheat.studies.internal.infer;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What a column's own name and cells say about whether it was chosen or measured.
 *
 * @param numeric it has numbers only
 * @param irregular its numbers are mostly different, and not round
 * @param numbered it is one of a family such as x1, x2
 * @param result its name or its cells leave little doubt that it was measured
 */
record Signs(Column column, boolean numeric, boolean irregular, boolean numbered, boolean result) {
    /** Fewer rows than this show no correlation. */
    private static final int ENOUGH_ROWS = 8;

    /** A setting rarely decides the result so completely when other settings vary too. */
    private static final double ECHO = 0.99;

    static Signs of(Column column, List<Column> all, TrialTable trials) {
        double[] numbers = column.distinctNumbers();
        boolean numeric = column.firstWord() == null && numbers.length > 1;
        boolean round = numeric && Grids.areRound(numbers);
        boolean different = numbers.length > Math.min(column.numberCount() / 2, Column.MOST_CHOICES);
        String stem = Names.stem(column.name);
        boolean numbered = !stem.isEmpty()
                && !Names.isResult(stem)
                && all.stream()
                        .anyMatch(other ->
                                other != column && Names.stem(other.name).equals(stem));
        boolean named = column.name.startsWith("metrics.")
                || (Names.isResult(column.name) && !numbered && (different || !round));
        boolean echo = different && column.followsObjective && !all.get(0).followsObjective && echoes(column, trials);
        return new Signs(column, numeric, numeric && different && !round, numbered, numeric && (named || echo));
    }

    /** Returns whether the name is one that settings have. */
    boolean isNamedSetting() {
        return !result && (numbered || Names.isSetting(column.name));
    }

    boolean isSetting() {
        return !numeric || isNamedSetting();
    }

    /** Returns whether the column moves in step with the objective. */
    private static boolean echoes(Column column, TrialTable trials) {
        int[] rows = IntStream.range(0, trials.rows())
                .filter(row -> trials.hasResult(row) && !Double.isNaN(column.number(row)))
                .toArray();
        if (rows.length < ENOUGH_ROWS) {
            return false;
        }
        double meanX = IntStream.of(rows).mapToDouble(column::number).average().orElseThrow();
        double meanY = IntStream.of(rows).mapToDouble(trials::value).average().orElseThrow();
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int row : rows) {
            double x = column.number(row) - meanX;
            double y = trials.value(row) - meanY;
            xx += x * x;
            xy += x * y;
            yy += y * y;
        }
        return Math.abs(xy) > ECHO * Math.sqrt(xx) * Math.sqrt(yy);
    }
}
