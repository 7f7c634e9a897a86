package dev.preheat.studies.internal.history;

import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import org.jspecify.annotations.Nullable;

/** The earliest time among the rows of one task. */
final class TaskStart {
    private @Nullable Moment earliest;
    private String parsed = "";

    void add(Row row, int column, Remarks remarks) {
        if (row.is(column, parsed) || isLaterIsoDate(row.text(column)) || Cells.isAbsent(row.text(column))) {
            return;
        }
        Moment moment = Moment.of(row, column);
        if (moment == null) {
            remarks.row("kept, with a time that is neither a number nor a date such as 2025-01-31", row, column);
        } else {
            earliest = earliest == null ? moment : earliest.earlier(moment);
            parsed = row.text(column);
        }
    }

    @Nullable
    Moment earliest() {
        return earliest;
    }

    /** Most logs have ISO dates that ascend, and comparing those as text is far quicker than parsing them. */
    private boolean isLaterIsoDate(String text) {
        return text.length() == parsed.length()
                && text.startsWith("-", 4)
                && text.startsWith("-", 7)
                && parsed.startsWith("-", 4)
                && text.compareTo(parsed) > 0;
    }
}
