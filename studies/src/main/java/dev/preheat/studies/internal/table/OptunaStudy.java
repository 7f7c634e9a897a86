package dev.preheat.studies.internal.table;

import dev.preheat.Goal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One study of an Optuna storage, as a database or a journal fills it in. */
public final class OptunaStudy {
    static final String METRIC_NAMES = "study:metric_names";

    /** A trial's cells, by the names of Optuna's own CSV export, and its objectives' values by position. */
    final class Trial {
        final Map<String, String> cells = new HashMap<>(4);
        final List<String> values = new ArrayList<>(1);

        void setValue(int objective, double value) throws IOException {
            if (objective < 0 || objective >= goals.size()) {
                throw new IOException("a trial has more values than its study has objectives");
            }
            while (values.size() <= objective) {
                values.add("");
            }
            values.set(objective, Double.toString(value));
        }

        void setParameter(String parameter, double stored, OptunaDistribution distribution) throws IOException {
            String column = put("params_" + parameter, distribution.cell(stored));
            distributions.computeIfAbsent(column, key -> new LinkedHashSet<>()).add(distribution);
        }

        void setAttribute(String key, String text) throws IOException {
            put("user_attrs_" + key, text);
        }

        /** Returns the one copy of the column's name that all trials share. */
        private String put(String column, String text) throws IOException {
            String shared = columns.computeIfAbsent(column, key -> key);
            if (columns.size() > Limits.COLUMNS) {
                throw new IOException("it " + Limits.exceeded(Limits.COLUMNS, "parameters and attributes"));
            }
            cells.put(shared, text);
            return shared;
        }
    }

    final String name;
    final List<Goal> goals = new ArrayList<>();
    final List<String> metrics = new ArrayList<>();
    final List<Trial> trials = new ArrayList<>();
    final Map<String, String> columns = new LinkedHashMap<>();
    final Map<String, Set<OptunaDistribution>> distributions = new LinkedHashMap<>();

    OptunaStudy(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** Returns the direction of each objective. */
    public List<Goal> goals() {
        return List.copyOf(goals);
    }

    /** Returns the objectives' names, if the study gave them any. */
    public List<String> metrics() {
        return metrics.size() == goals.size() ? List.copyOf(metrics) : List.of();
    }

    /** Returns the columns of the parameters. */
    public Set<String> parameters() {
        return Set.copyOf(distributions.keySet());
    }

    Trial addTrial() {
        Trial trial = new Trial();
        trials.add(trial);
        return trial;
    }
}
