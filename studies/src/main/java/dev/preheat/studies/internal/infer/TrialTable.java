package dev.preheat.studies.internal.infer;

import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.history.Doubles;
import dev.preheat.studies.internal.history.ResultColumns;
import dev.preheat.studies.internal.table.Bookkeeping;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.Limits;
import dev.preheat.studies.internal.table.OptunaTable;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import dev.preheat.studies.internal.table.SmacTable;
import dev.preheat.studies.internal.table.Table;
import dev.preheat.studies.internal.table.Tool;
import dev.preheat.studies.internal.table.Wanted;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All the trials in some files, by column. Failed and pruned ones count too, since they show what was searched. */
final class TrialTable {
    private final Hints hints;
    private final Parts parts;
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final Set<String> outsideDictionary = new LinkedHashSet<>();
    private final Doubles values = new Doubles();
    private final BitSet taskStarts = new BitSet();
    private final Map<String, Set<Goal>> goals = new HashMap<>();
    private final Set<Header> headers = new LinkedHashSet<>();
    private @Nullable Columns names;
    private String lastSheet = "";
    private String lastTask = "";

    /** Reads the files quietly: reading them as history makes the same remarks. */
    TrialTable(List<Path> files, Hints hints) {
        this.hints = hints;
        parts = new Parts(hints.parts());
        Set<String> expected = new HashSet<>();
        Optional.ofNullable(hints.objective()).map(Cells::loose).ifPresent(expected::add);
        Wanted wanted = new Wanted(
                expected,
                parts::admits,
                header -> ColumnRoles.couldHoldTrials(header, names == null ? hints : Hints.of(names.objective())));
        for (Path file : files) {
            taskStarts.set(rows());
            Table.read(file, wanted, note -> {}, (table, remarks) -> add(file, table, remarks));
        }
        parts.requireAllFound(files.get(0));
        if (names == null) {
            throw new InputException(files.get(0), "has no trials");
        }
        requireColumns(hints.parameters(), "--parameters");
        requireColumns(hints.ignored(), "--ignore");
    }

    Columns names() {
        return Objects.requireNonNull(names);
    }

    /** Returns the columns that may be parameters, in order of appearance. */
    List<Column> columns() {
        return List.copyOf(columns.values());
    }

    /** Returns the columns of tables that keep their settings in a dictionary, and these outside it. */
    Set<String> outsideDictionary() {
        return outsideDictionary;
    }

    int rows() {
        return values.length();
    }

    /** Returns a row's result, or NaN. */
    double value(int row) {
        return values.array()[row];
    }

    boolean hasResult(int row) {
        return !Double.isNaN(value(row));
    }

    /** Returns whether the row's task, sheet or file is not that of the row before. */
    boolean startsTask(int row) {
        return taskStarts.get(row);
    }

    /** Returns the goal of each objective for which some file states one and none contradicts it. */
    Map<String, Goal> goals() {
        Map<String, Goal> agreed = new HashMap<>();
        goals.forEach((objective, stated) -> {
            if (stated.size() == 1) {
                agreed.put(objective, stated.iterator().next());
            }
        });
        return agreed;
    }

    private void add(Path file, Table table, Remarks remarks) {
        Header header = table.header();
        if (table instanceof OptunaTable optuna) {
            optuna.studies().forEach(study -> parts.addStudy(file, study));
        }
        names = names == null ? ColumnRoles.of(table, hints) : names;
        if (!table.sheet().isEmpty() && header.outcome(names.objective(), List.of()) < 0) {
            return;
        }
        headers.add(header);
        Set<Integer> named = new HashSet<>(Hints.columns(hints.parameters(), header));
        named.addAll(Hints.columns(hints.confirmed(), header));
        Set<Integer> taken = new HashSet<>(named);
        for (int column = 0; column < header.names().size(); column++) {
            if (header.tool().marks(header.names().get(column))) {
                taken.add(column);
            }
        }
        Set<Integer> parameters = Set.copyOf(taken);
        ResultColumns results = new ResultColumns(header, names, taken);
        // Only its cells can tell whether a column called "state" is about the trial.
        taken.remove(header.tool().marksParameters() ? -1 : results.stateColumn());

        Map<Integer, Column> targets = targets(table, named, taken, results.objectiveColumn());
        if (!table.sheet().isEmpty()) {
            Set<String> keys = targets.values().stream().map(c -> c.name).collect(Collectors.toSet());
            parts.addSheet(file, table.sheet(), keys);
        }
        for (String objective : names.outcomes()) {
            int column = header.outcome(objective, parameters);
            goals.computeIfAbsent(objective, key -> EnumSet.noneOf(Goal.class))
                    .addAll(
                            column < 0
                                    ? Set.of()
                                    : statedGoals(table, header.names().get(column)));
        }
        double[] outcomes = new double[2 * names.outcomes().size()];
        table.forEach(row -> {
            double value =
                    results.read(row, outcomes, 0, remarks) == ResultColumns.Kind.RESULT ? outcomes[0] : Double.NaN;
            if (results.isLegend(row)) {
                targets.forEach((position, column) -> column.describe(row.text(position)));
            } else if (!Double.isNaN(value) || row.size() > results.objectiveColumn()) {
                if (!row.is(results.taskColumn(), lastTask) || !table.sheet().equals(lastSheet)) {
                    taskStarts.set(rows());
                    lastTask = row.text(results.taskColumn());
                    lastSheet = table.sheet();
                }
                addRow(row, value, targets);
            }
        });
    }

    private void addRow(Row row, double value, Map<Integer, Column> targets) {
        targets.forEach((position, column) -> column.add(rows(), row, position));
        values.add(value);
        if (rows() > Limits.HISTORY_ROWS) {
            throw row.error("the history " + Limits.exceeded(Limits.HISTORY_ROWS, "rows"));
        }
    }

    /** Returns, by their positions in the table, the columns that may be parameters. */
    private Map<Integer, Column> targets(Table table, Set<Integer> named, Set<Integer> taken, int objective) {
        Header header = table.header();
        Tool tool = header.tool();
        List<Integer> ignored = Hints.columns(hints.ignored(), header);
        Map<Integer, Column> targets = new LinkedHashMap<>();
        for (int position = 0; position < header.names().size(); position++) {
            String name = header.names().get(position);
            boolean spare = !taken.contains(position) && !Bookkeeping.is(name, tool);
            if (named.contains(position) || (tool.marksParameters() ? tool.marks(name) : spare)) {
                Column column = column(name, tool, position > objective, List.copyOf(targets.values()));
                if (ignored.contains(position)) {
                    column.said = Column.Said.IGNORED;
                } else if (named.contains(position)) {
                    column.said = Column.Said.SETTING;
                } else if (!hints.parameters().isEmpty() && column.said == Column.Said.NOTHING) {
                    column.said = Column.Said.UNNAMED;
                }
                if (table instanceof OptunaTable optuna) {
                    column.declared.addAll(optuna.distributions(name));
                }
                targets.put(position, column);
            } else if (spare && tool == Tool.NESTED && !(table instanceof SmacTable)) {
                outsideDictionary.add(name);
            }
            if (columns.size() > Limits.PARAMETERS) {
                throw header.error(Limits.exceeded(Limits.PARAMETERS, "columns that may be parameters"));
            }
        }
        return targets;
    }

    /** Joins columns of different files that are spelled alike, but not two of one file, such as "C" and "c". */
    private Column column(String written, Tool tool, boolean followsObjective, List<Column> inSameFile) {
        String bare = tool.bare(written);
        boolean clashes =
                names().outcomes().contains(bare) || inSameFile.stream().anyMatch(c -> c.name.equals(bare));
        String name = clashes ? written : bare;
        Column column = columns.get(Cells.loose(name));
        String key = column != null && inSameFile.contains(column) ? " " + name : Cells.loose(name);
        return columns.computeIfAbsent(key, unused -> new Column(name, tool, followsObjective));
    }

    private static Set<Goal> statedGoals(Table table, String objective) {
        Tool tool = table.header().tool();
        if (table instanceof OptunaTable optuna) {
            return optuna.goals(objective);
        } else if (table instanceof SmacTable smac && smac.objectives().contains(objective)) {
            return Set.of(Goal.MINIMIZE);
        } else if (tool == Tool.HYPEROPT && tool.bare(objective).equals("loss")) {
            return Set.of(Goal.MINIMIZE);
        } else if (tool == Tool.SCIKIT_LEARN && Cells.loose(objective).startsWith("meantest")) {
            return Set.of(Goal.MAXIMIZE); // It negates its losses, so that every score is better when higher.
        }
        return Set.of();
    }

    private void requireColumns(List<String> entries, String option) {
        Header first = headers.iterator().next();
        for (String name : Hints.names(entries, first)) {
            if (headers.stream().allMatch(header -> header.parameter(name, List.of()) < 0)) {
                throw first.lacks(Cells.quoted(name) + ", which " + option + " names");
            }
        }
    }
}
