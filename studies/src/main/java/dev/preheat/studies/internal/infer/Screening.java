package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Bookkeeping;
import dev.preheat.studies.internal.table.Moment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds the columns that are not parameters, in tables that do not say. */
final class Screening {
    private static final Pattern CLOCK = Pattern.compile("(\\d+ days? )?\\d\\d?:\\d\\d:\\d\\d.*");

    /** Fewer rows than this show no pattern. */
    private static final int ENOUGH_ROWS = 8;

    private Screening() {}

    /** Returns a verdict on each column, in order, but for that of the trials' states. */
    static Map<Column, Verdict> of(TrialTable trials) {
        Map<Column, Verdict> verdicts = new LinkedHashMap<>();
        trials.columns().stream().filter(column -> !isState(column)).forEach(c -> verdicts.put(c, byKind(c, trials)));
        List<Column> open = new ArrayList<>(verdicts.keySet());
        open.removeIf(column -> !verdicts.getOrDefault(column, Verdict.SETTING).isSetting() || !column.varies());
        for (Column column : List.copyOf(open)) {
            // A sweep of one setting looks like a numbering too.
            boolean named = Names.isCounter(column.name) || Names.isLabel(column.name);
            if (column.isOpen() && (named || open.size() > 1) && Numbering.holds(column, trials)) {
                verdicts.put(column, new Verdict("it numbers the rows", Names.isSetting(column.name)));
                open.remove(column);
            }
        }
        Blocks.judge(open, trials).forEach((column, verdict) -> {
            if (column.isOpen()) {
                verdicts.put(column, verdict);
            }
        });
        return verdicts;
    }

    private static boolean isState(Column column) {
        return column.isOpen()
                && column.name.matches("(?i)(trial.?)?stat(e|us)")
                && column.words().stream().anyMatch(Bookkeeping::isState);
    }

    private static Verdict byKind(Column column, TrialTable trials) {
        if (column.said != Column.Said.NOTHING) {
            return switch (column.said) {
                case IGNORED -> Verdict.against("you said to ignore it");
                case UNNAMED -> Verdict.against("--parameters does not name it");
                default -> Verdict.SETTING;
            };
        }
        int words = column.words().size();
        if (Names.isSeed(column.name)) {
            return Verdict.against("it looks like a seed or a repeat");
        } else if (column.tool.marksParameters()) {
            return Verdict.SETTING;
        } else if (column.isMetadata()) {
            return Verdict.against("the row under the header calls it metadata");
        } else if (words > 0 && column.words().stream().allMatch(Screening::isDateOrTime)) {
            return Verdict.against("it holds dates or times");
        } else if (words > 1 && Names.isPath(column.name)) {
            return Verdict.against("it holds paths");
        } else if (words >= ENOUGH_ROWS && words == trials.rows()) {
            return Verdict.against("it has different text in every row");
        } else if (Names.isLabel(column.name) && words > 1 && words > 0.75 * trials.rows()) {
            return Verdict.against("it labels the rows");
        }
        return Verdict.SETTING;
    }

    private static boolean isDateOrTime(String word) {
        return Moment.ofDate(word) != null || CLOCK.matcher(word).matches();
    }
}
