package dev.preheat.studies.internal.table;

import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Optuna studies with the columns of Optuna's own CSV export. An objective with a name is there twice, as in "value"
 * and "value_sharpe". If the storage holds several studies, a column "task" has their names.
 */
public final class OptunaTable implements Table {
    private final Path file;
    private final List<OptunaStudy> studies;
    private final boolean multiObjective;
    private final Set<String> names = new LinkedHashSet<>();

    private OptunaTable(Path file, List<OptunaStudy> studies, boolean named) {
        this.file = file;
        this.studies = studies;
        multiObjective = studies.stream().anyMatch(study -> study.goals.size() > 1);
        if (named) {
            names.add("task");
        }
        names.addAll(List.of("number", "state", "datetime_start"));
        studies.forEach(study -> names.addAll(valueColumns(study).keySet()));
        studies.forEach(study -> names.addAll(study.columns.keySet()));
        if (names.size() > Limits.COLUMNS) {
            throw new InputException(file, Limits.exceeded(Limits.COLUMNS, "parameters and attributes"));
        }
    }

    /** Hands over the table of the wanted studies, if any of them has trials. */
    static void read(Path file, Collection<OptunaStudy> all, Wanted wanted, Remarks remarks, Consumer<Table> action) {
        List<OptunaStudy> tried =
                all.stream().filter(study -> !study.trials.isEmpty()).toList();
        List<OptunaStudy> chosen =
                tried.stream().filter(study -> wanted.parts().test(study.name)).toList();
        if (chosen.stream().map(OptunaStudy::goals).distinct().count() > 1) {
            remarks.file("has studies with different goals, all read alike; choose among them with history_only");
        }
        if (!chosen.isEmpty()) {
            action.accept(new OptunaTable(file, chosen, tried.size() > 1));
        }
    }

    @Override
    public Header header() {
        return new Header(file, 0, List.copyOf(names));
    }

    @Override
    public void forEach(Consumer<Row> action) {
        Row row = Row.withDecimalPoint(file);
        for (OptunaStudy study : studies) {
            Map<String, Integer> objectives = valueColumns(study);
            for (int number = 0; number < study.trials.size(); number++) {
                OptunaStudy.Trial trial = study.trials.get(number);
                row.begin("trial " + number + " of " + Cells.quoted(study.name));
                for (String name : names) {
                    int objective = objectives.getOrDefault(name, Integer.MAX_VALUE);
                    row.add(
                            switch (name) {
                                case "task" -> study.name;
                                case "number" -> Integer.toString(number);
                                default ->
                                    objective < trial.values.size()
                                            ? trial.values.get(objective)
                                            : trial.cells.getOrDefault(name, "");
                            });
                }
                action.accept(row);
            }
        }
    }

    public List<OptunaStudy> studies() {
        return studies;
    }

    /** Returns a column for each objective: by its name where all the studies agree on that. */
    public List<String> objectives() {
        boolean agree = studies.stream().map(OptunaStudy::metrics).distinct().count() == 1;
        List<String> columns = List.copyOf(valueColumns(studies.get(0)).keySet());
        int count = studies.get(0).goals.size();
        return agree ? columns.subList(columns.size() - count, columns.size()) : columns.subList(0, count);
    }

    /** Returns the distinct distributions from which a column was drawn. */
    public List<OptunaDistribution> distributions(String column) {
        return studies.stream()
                .flatMap(study -> study.distributions.getOrDefault(column, Set.of()).stream())
                .distinct()
                .toList();
    }

    /** Returns the directions in which the studies optimized a column. */
    public Set<Goal> goals(String column) {
        Set<Goal> goals = new HashSet<>();
        for (OptunaStudy study : studies) {
            Integer objective = valueColumns(study).get(column);
            if (objective != null) {
                goals.add(study.goals.get(objective));
            }
        }
        return goals;
    }

    /** Returns the position of the objective in each column: first by number, and then by name. */
    private Map<String, Integer> valueColumns(OptunaStudy study) {
        Map<String, Integer> columns = new LinkedHashMap<>();
        for (int i = 0; i < study.goals.size(); i++) {
            columns.put(multiObjective ? "values_" + i : "value", i);
        }
        for (int i = 0; i < study.metrics().size(); i++) {
            columns.putIfAbsent((multiObjective ? "values_" : "value_") + study.metrics.get(i), i);
        }
        return columns;
    }
}
