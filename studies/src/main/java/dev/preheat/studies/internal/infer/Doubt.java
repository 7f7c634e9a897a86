package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Cells;
import java.util.ArrayList;
import java.util.List;

/**
 * A column that the table does not show to be a setting, or not to be one.
 *
 * @param kept whether it was taken as a parameter
 */
public record Doubt(String column, boolean kept) {
    /** Returns what to ask a person, whose answer is yes for a setting. */
    public String question() {
        return "Is " + Cells.quoted(column) + " a setting that you choose before a trial?";
    }

    /** Returns sentences that name the doubtful columns, and say how to decide them. */
    public static List<String> notes(List<Doubt> doubts) {
        List<String> notes = new ArrayList<>();
        List<String> kept = columns(doubts, true);
        List<String> dropped = columns(doubts, false);
        if (!kept.isEmpty()) {
            notes.add("doubtful, and taken as parameters: " + Cells.listed(kept) + ". Leave out any that is measured,"
                    + " and not chosen, as in --ignore "
                    + Cells.quoted(String.join(",", kept.stream().limit(2).toList())));
        }
        if (!dropped.isEmpty()) {
            notes.add("doubtful, and left out: " + Cells.listed(dropped)
                    + ". If any is a setting, list the settings with --parameters; --ignore confirms that it is not");
        }
        return notes;
    }

    private static List<String> columns(List<Doubt> doubts, boolean kept) {
        return doubts.stream()
                .filter(doubt -> doubt.kept == kept)
                .map(Doubt::column)
                .toList();
    }
}
