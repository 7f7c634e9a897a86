package dev.preheat.studies.internal.history;

import static dev.preheat.studies.internal.table.Cells.quoted;

import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Row;

/**
 * Where a table has one outcome and its variance. A column that it lacks is −1.
 *
 * @param lacking the remark on a row that has other outcomes and not this one
 */
record OutcomeColumn(String name, int column, String varianceName, int varianceColumn, String lacking) {
    /** The models square values, and {@link dev.preheat.PastTask} refuses what would overflow. */
    static final double LARGEST_VALUE = 1e150;

    OutcomeColumn(String name, int column, String varianceName, int varianceColumn) {
        this(name, column, varianceName, varianceColumn, "kept, with no finite value of " + quoted(name));
    }

    /** Returns the variance of the row's value, or NaN if it has none. */
    double variance(Row row) {
        double number = row.number(varianceColumn);
        if (Double.isNaN(number) && !row.isEmpty(varianceColumn) && !Cells.isAbsent(row.text(varianceColumn))) {
            throw row.notANumber(varianceColumn, varianceName);
        }
        if (number < 0 || number > LARGEST_VALUE * LARGEST_VALUE) {
            throw row.error(quoted(varianceName) + " is " + quoted(row.text(varianceColumn))
                    + "; expected a variance from 0 to 1e300");
        }
        return number;
    }
}
