package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Bookkeeping;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Row;
import dev.preheat.studies.internal.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the first rows of a table hold in one column. */
final class Glance {
    private static final int MOST_ROWS = 1000;

    private final Set<String> different = new HashSet<>();
    private int rows;
    private int numbers;
    private int dates;
    private int words;

    private Glance() {}

    static List<Glance> at(Table table) {
        List<Glance> columns = new ArrayList<>();
        table.header().names().forEach(name -> columns.add(new Glance()));
        table.forEach(row -> {
            for (int column = 0; column < columns.size() && columns.get(column).rows < MOST_ROWS; column++) {
                columns.get(column).add(row, column);
            }
        });
        return columns;
    }

    private void add(Row row, int column) {
        rows++;
        String text = row.text(column);
        double number = row.number(column);
        if (!Double.isNaN(number)) {
            numbers++;
        } else if (Cells.isNoResult(text) || Bookkeeping.isUnfinished(text)) {
            return;
        } else if (Moment.ofDate(text) != null) {
            dates++;
        } else {
            words++;
        }
        different.add(text);
    }

    boolean isText() {
        return words + dates > numbers;
    }

    /** Allows for a row of units. */
    boolean holdsDates() {
        return dates > words + numbers;
    }

    boolean holdsNumbers() {
        return numbers > words + dates;
    }

    /** Returns whether nearly every row has a value of its own. */
    boolean labelsRows() {
        return different.size() > 1 && different.size() > 0.75 * (numbers + dates + words);
    }
}
