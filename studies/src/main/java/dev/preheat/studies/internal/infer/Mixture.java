package dev.preheat.studies.internal.infer;

import dev.preheat.internal.space.Values;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Columns that add up to the same total in every row, as the parts of a recipe do.
 *
 * @param error the mean distance of a row's sum from the total, as a share of it
 */
record Mixture(List<Column> parts, double total, double error) {
    /** Recipes are rounded. The last term allows for 0.33 + 0.33 + 0.33 falling just short of 0.99. */
    private static final double TOLERANCE = 0.01 + 1e-9;

    /** One row in so many may be mistyped. */
    private static final int ROWS_PER_SLIP = 20;

    private static final int MOST_ROWS = 200;

    /** Up to so many columns every subset is tried, and beyond that only neighbours, up to the second number. */
    private static final int MOST_FOR_SUBSETS = 12;

    private static final int MOST_NEIGHBOURS = 40;

    /** Returns the mixtures among some numeric columns, no two of which share a part. */
    static List<Mixture> among(List<Column> columns, TrialTable trials) {
        int count = Math.min(trials.rows(), MOST_ROWS);
        int[] rows = IntStream.range(0, count)
                .map(i -> (int) ((long) i * trials.rows() / count))
                .toArray();
        List<Column> amounts = columns.stream()
                .filter(column -> IntStream.of(rows).allMatch(row -> column.number(row) >= 0))
                .toList();
        List<Mixture> found = new ArrayList<>();
        candidates(amounts).forEach(parts -> of(parts, rows).ifPresent(found::add));
        // A trace part can be left out or a small setting put in within the tolerance, but either adds to the error.
        found.sort(Comparator.comparingDouble(Mixture::error).thenComparingInt(mixture -> mixture.parts.size()));
        List<Mixture> chosen = new ArrayList<>();
        for (Mixture mixture : found) {
            if (chosen.stream().noneMatch(other -> other.parts.stream().anyMatch(mixture.parts::contains))) {
                chosen.add(mixture);
            }
        }
        return chosen;
    }

    String constraint() {
        return parts.stream().map(part -> part.name).collect(Collectors.joining(" + ")) + " == " + Values.text(total);
    }

    private static List<List<Column>> candidates(List<Column> columns) {
        List<List<Column>> candidates = new ArrayList<>();
        int size = columns.size();
        if (size <= MOST_FOR_SUBSETS) {
            IntStream.range(1, 1 << size)
                    .filter(set -> Integer.bitCount(set) > 1)
                    .forEach(set -> candidates.add(IntStream.range(0, size)
                            .filter(i -> (set >> i & 1) == 1)
                            .mapToObj(columns::get)
                            .toList()));
            return candidates;
        }
        for (int start = 0; start < size; start++) {
            for (int end = start + 2; end <= Math.min(size, start + MOST_NEIGHBOURS); end++) {
                candidates.add(columns.subList(start, end));
            }
        }
        return candidates;
    }

    private static Optional<Mixture> of(List<Column> parts, int[] rows) {
        double[] sums = new double[rows.length];
        for (Column part : parts) {
            Arrays.setAll(sums, i -> sums[i] + part.number(rows[i]));
        }
        Arrays.sort(sums);
        int slips = rows.length / ROWS_PER_SLIP;
        double median = sums[sums.length / 2];
        if (!(median > 0 && median < Double.POSITIVE_INFINITY)) {
            return Optional.empty();
        }
        // The total is the roundest number that fits.
        for (int digits = 1; digits <= 4; digits++) {
            double total =
                    BigDecimal.valueOf(median).round(new MathContext(digits)).doubleValue();
            double[] errors = Arrays.stream(sums)
                    .map(sum -> Math.abs(sum / total - 1))
                    .filter(error -> error <= TOLERANCE)
                    .toArray();
            if (errors.length >= sums.length - slips && isNoAccident(parts, rows, total)) {
                double slipped = TOLERANCE * (sums.length - errors.length);
                return Optional.of(
                        new Mixture(parts, total, (Arrays.stream(errors).sum() + slipped) / sums.length));
            }
        }
        return Optional.empty();
    }

    /**
     * A sum is also steady if its parts hardly vary, and a few rows can agree by chance, though seldom on 1 or 100.
     */
    private static boolean isNoAccident(List<Column> parts, int[] rows, double total) {
        long varying = parts.stream()
                .map(part -> IntStream.of(rows).mapToDouble(part::number).summaryStatistics())
                .filter(range -> range.getMax() - range.getMin() > 5 * TOLERANCE * total)
                .count();
        long recipes = IntStream.of(rows)
                .mapToObj(row -> parts.stream().map(part -> part.number(row)).toList())
                .distinct()
                .count();
        return varying > 1 && recipes >= (total == 1 || total == 100 ? 3 : parts.size() + 4);
    }
}
