package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Tool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Tells settings from further results by where they stand. Tools and people keep the two in blocks, and the objective
 * is in the block of results, so the question is where that block ends. Ax puts it first, and the others last. Ax,
 * MLflow and Weights &amp; Biases sort their metrics by name, so a name out of order starts a block.
 */
final class Blocks {
    /** A clock gives this many digits, and a person who chooses a time does not. */
    private static final int CLOCK_DIGITS = 4;

    private final TrialTable trials;
    private final List<Signs> before = new ArrayList<>();
    private final List<Signs> after = new ArrayList<>();
    private final Map<Column, Verdict> verdicts = new HashMap<>();

    private Blocks(List<Column> columns, TrialTable trials) {
        this.trials = trials;
        for (Column column : columns) {
            Signs signs = Signs.of(column, columns, trials);
            (column.followsObjective ? after : before).add(signs);
            if (signs.result()) {
                verdicts.put(column, Verdict.RESULT);
            }
        }
    }

    /** Returns the verdicts on those of the columns that are not plainly settings. */
    static Map<Column, Verdict> judge(List<Column> columns, TrialTable trials) {
        if (columns.stream().noneMatch(Column::isOpen)) {
            return Map.of();
        }
        Blocks blocks = new Blocks(columns, trials);
        Tool tool = columns.get(0).tool;
        if (tool == Tool.AX && !blocks.after.isEmpty() && blocks.before.stream().noneMatch(Signs::isSetting)) {
            blocks.judgeAx();
        } else if (blocks.before.stream().allMatch(Signs::result)) {
            blocks.judgeResultsFirst();
        } else if (tool.writesMetricsLast()) {
            blocks.judgeMetricsLast();
        } else {
            blocks.judgeBeforeObjective();
            blocks.judgeAfterObjective();
        }
        return blocks.verdicts;
    }

    private void judgeAx() {
        before.forEach(signs -> give(signs, Verdict.RESULT));
        int settings = 0;
        while (settings < after.size() && !after.get(settings).isSetting()) {
            settings++;
        }
        int results = Math.min(settings, after.size() - 1);
        while (results > 0 && !after.get(results - 1).result() && !failsWithObjective(after.get(results - 1))) {
            results--;
        }
        after.subList(0, results).forEach(signs -> give(signs, Verdict.RESULT));
        if (hasFailuresWithSettings()) {
            return;
        }
        int sorted = 0;
        String last = trials.names().objective();
        while (sorted < after.size() && name(after, sorted).compareTo(last) > 0) {
            last = name(after, sorted++);
        }
        boolean blockStarts = settings < after.size()
                && (sorted == settings
                        || (sorted > settings && after.get(settings).numbered()));
        for (int i = results; i < Math.min(Math.min(sorted, settings), after.size() - 1); i++) {
            give(
                    after.get(i),
                    blockStarts && after.get(i).irregular() ? Verdict.LIKELY_RESULT : Verdict.LIKELY_SETTING);
        }
    }

    /** A trial that did not finish has its parameters and no metric. */
    private boolean failsWithObjective(Signs signs) {
        return hasFailuresWithSettings()
                && IntStream.range(0, trials.rows())
                        .allMatch(
                                row -> trials.hasResult(row) == (signs.column().value(row) != null));
    }

    private boolean hasFailuresWithSettings() {
        Column last = after.get(after.size() - 1).column();
        return IntStream.range(0, trials.rows()).anyMatch(row -> !trials.hasResult(row) && last.value(row) != null);
    }

    private void judgeResultsFirst() {
        for (int i = 0; i < after.size() - 1 && !after.get(i).isSetting(); i++) {
            if (Names.isSettingOrResult(name(after, i))) {
                give(after.get(i), after.get(i).irregular() ? Verdict.LIKELY_RESULT : Verdict.LIKELY_SETTING);
            }
        }
    }

    private void judgeMetricsLast() {
        after.forEach(signs -> give(signs, signs.isNamedSetting() ? Verdict.LIKELY_RESULT : Verdict.RESULT));
        // The order of the names shows only with the constant columns among them.
        List<Column> all =
                trials.columns().stream().filter(c -> !c.followsObjective).toList();
        List<String> names =
                new ArrayList<>(all.stream().map(column -> column.name).toList());
        names.add(all.get(0).tool.bare(trials.names().objective()));
        List<Integer> descents = descents(names, Comparator.naturalOrder());
        descents = descents.size() == 1 ? descents : descents(names, String.CASE_INSENSITIVE_ORDER);
        if (descents.size() == 1 && descents.get(0) > 1) {
            int start = descents.get(0);
            List<Signs> metrics = before.stream()
                    .filter(signs -> all.indexOf(signs.column()) >= start)
                    .toList();
            // Columns that a user has moved can fall into two sorted runs by chance.
            if (metrics.size() < before.size()
                    && metrics.stream()
                            .noneMatch(s -> s.isSetting() && !s.column().name.equals("epoch"))) {
                metrics.forEach(signs -> give(signs, Verdict.LIKELY_RESULT));
            }
        }
        judgeBeforeObjective();
    }

    /** Goes back from the objective for as long as the columns could have been measured. */
    private void judgeBeforeObjective() {
        int start = before.size();
        while (start > 0 && couldBeMeasured(before.get(start - 1))) {
            start--;
        }
        boolean inResults = false;
        for (int i = start; i < before.size(); i++) {
            Signs signs = before.get(i);
            inResults |= signs.result() && i > 0;
            boolean clocked = Names.isSettingOrResult(signs.column().name)
                    && i > 0
                    && Arrays.stream(signs.column().distinctNumbers()).anyMatch(x -> Grids.digits(x) >= CLOCK_DIGITS);
            if (inResults || clocked) {
                give(signs, Verdict.LIKELY_RESULT);
            } else if (start > 0) { // Where every column looks alike, as after a random search, none stands out.
                give(signs, Verdict.LIKELY_SETTING);
            }
        }
    }

    private static boolean couldBeMeasured(Signs signs) {
        return signs.result() || (signs.irregular() && !signs.isSetting());
    }

    /** What follows the objective is a result, unless the settings go on after it. */
    private void judgeAfterObjective() {
        int start = after.size();
        while (start > 0 && !after.get(start - 1).isNamedSetting()) {
            start--;
        }
        boolean inResults = false;
        for (int i = 0; i < after.size(); i++) {
            Signs signs = after.get(i);
            if (signs.result() || (signs.irregular() && Names.isSettingOrResult(signs.column().name))) {
                give(signs, Verdict.RESULT);
                inResults = true;
            } else if (!signs.isSetting()) {
                inResults = i >= start && (inResults || signs.irregular());
                give(signs, inResults ? Verdict.LIKELY_RESULT : Verdict.LIKELY_SETTING);
            }
        }
    }

    /** The first verdict on a column stands. */
    private void give(Signs signs, Verdict verdict) {
        verdicts.putIfAbsent(signs.column(), verdict);
    }

    private static String name(List<Signs> columns, int index) {
        return columns.get(index).column().name;
    }

    private static List<Integer> descents(List<String> names, Comparator<String> order) {
        return IntStream.range(1, names.size())
                .filter(i -> order.compare(names.get(i), names.get(i - 1)) < 0)
                .boxed()
                .toList();
    }
}
