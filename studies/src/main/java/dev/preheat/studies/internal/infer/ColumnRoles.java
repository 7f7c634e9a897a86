package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.history.Columns;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.OptunaTable;
import dev.preheat.studies.internal.table.SmacTable;
import dev.preheat.studies.internal.table.Table;
import dev.preheat.studies.internal.table.Tool;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the objective, task, variance and time columns of a table. */
final class ColumnRoles {
    private static final int MOST_OBJECTIVES = 4;

    private final Table table;
    private final Header header;
    private final Tool tool;
    private final List<Glance> glances;
    private final List<Integer> taken = new ArrayList<>();

    private ColumnRoles(Table table, Hints hints) {
        this.table = table;
        header = table.header();
        tool = header.tool();
        glances = Glance.at(table);
        IntStream.range(0, glances.size())
                .filter(column -> tool.marks(header.names().get(column)))
                .forEach(taken::add);
        for (List<String> named : List.of(hints.parameters(), hints.confirmed(), hints.ignored())) {
            taken.addAll(Hints.columns(named, header));
        }
    }

    static Columns of(Table table, Hints hints) {
        return new ColumnRoles(table, hints).choose(hints);
    }

    /** Returns whether a sheet of a workbook could hold the trials. */
    static boolean couldHoldTrials(Header header, Hints hints) {
        if (hints.objective() == null) {
            return header.names().stream().anyMatch(Names::isObjective);
        }
        String first = Cells.loose(hints.objective().split(",", -1)[0]);
        return header.names().stream()
                .map(Cells::loose)
                .anyMatch(name -> name.equals(first) || name.startsWith(first + ","));
    }

    private Columns choose(Hints hints) {
        List<String> objectives = new ArrayList<>();
        for (String wanted : hints.objective() == null ? guessObjectives() : hints.objectives(header)) {
            int column = header.outcome(wanted, taken);
            if (column < 0) {
                int named = header.outcome(wanted, List.of());
                throw named < 0 || tool.marks(header.names().get(named))
                        ? header.lacks("the objective " + Cells.quoted(wanted))
                        : header.error(Cells.quoted(wanted) + " is the objective, so cannot be named again");
            }
            taken.add(column);
            objectives.add(header.names().get(column));
        }
        if (objectives.size() > MOST_OBJECTIVES) {
            throw header.error("a study has at most " + MOST_OBJECTIVES
                    + " objectives. Choose with --objective A,B among " + Cells.listed(objectives));
        }
        String objective = objectives.remove(0);
        String task = Columns.take(header, Columns.TASK, taken) >= 0
                ? null
                : only(name -> Names.isTask(tool.bare(name)) && !glance(name).labelsRows());
        String variance = Columns.take(header, Columns.VARIANCE, taken) >= 0
                ? null
                : only(name -> Names.isVarianceOf(tool.bare(name), tool.bare(objective)));
        return new Columns(objective, task, variance, time(), hints.parts(), List.copyOf(objectives));
    }

    /** Takes all that a tool optimized; or else the first rule that finds any column, and asks if that finds several. */
    private List<String> guessObjectives() {
        List<String> free = free(name -> true);
        List<String> numeric = free(name -> !glance(name).isText());
        List<String> declared = table instanceof OptunaTable optuna
                ? optuna.objectives()
                : table instanceof SmacTable smac ? smac.objectives() : List.of();
        List<String> optimized = free(name -> declared.isEmpty()
                ? tool == Tool.OPTUNA && Names.words(name).matches("value|values? .*")
                : declared.contains(name));
        if (!optimized.isEmpty()) {
            return optimized;
        }
        List<Predicate<String>> rules = List.of(
                name -> tool == Tool.SCIKIT_LEARN && Names.words(name).startsWith("mean test "),
                name -> tool == Tool.HYPEROPT && tool.bare(name).equals("loss"),
                name -> !tool.writesMetricsLast() && Names.words(name).startsWith("metrics "),
                name -> Names.words(name).matches("objective|value|result"),
                name -> free.stream().anyMatch(other -> Names.isVarianceOf(other, name)),
                Names::isObjective,
                name -> free.get(free.size() - 1).equals("variance") && free.indexOf(name) == free.size() - 2,
                name -> Names.words(name).equals("y") && free.indexOf(name) == free.size() - 1);
        // A result that is spoilt in most rows is still the result, and reading it will say what is wrong.
        for (List<String> candidates : List.of(numeric, free)) {
            for (Predicate<String> rule : rules) {
                List<String> found = candidates.stream().filter(rule).toList();
                if (found.size() == 1) {
                    return found;
                } else if (!found.isEmpty()) {
                    throw whichOf(found);
                }
            }
        }
        throw whichOf(numeric.isEmpty() ? free : numeric);
    }

    private RuntimeException whichOf(List<String> names) {
        return header.error("which column is the result? Name it with --objective: one of " + Cells.listed(names));
    }

    private @Nullable String time() {
        return free(name -> glance(name).holdsDates()
                        || (Names.isStart(name) && glance(name).holdsNumbers()))
                .stream()
                .min(Comparator.comparing(name -> !Names.isStart(name)))
                .orElse(null);
    }

    private Glance glance(String name) {
        return glances.get(header.names().indexOf(name));
    }

    private List<String> free(Predicate<String> test) {
        return IntStream.range(0, glances.size())
                .filter(column -> !taken.contains(column))
                .mapToObj(header.names()::get)
                .filter(name -> !name.isEmpty() && test.test(name))
                .toList();
    }

    private @Nullable String only(Predicate<String> test) {
        List<String> found = free(test);
        return found.size() == 1 ? found.get(0) : null;
    }
}
