package dev.preheat.studies.internal.table;

import java.util.List;
import java.util.stream.Stream;

/** The programs whose tables are recognized, each with the marks that it puts before its parameters' names. */
public enum Tool {
    OPTUNA("params_"),
    SCIKIT_LEARN("param_"),
    RAY_TUNE("config/", "config."),
    MLFLOW("params."),
    /** What the download button on MLflow's web page saves. */
    MLFLOW_PAGE,
    /** A table of Weights &amp; Biases runs, from its web page or flattened from its API. */
    WANDB,
    /** The documents in Hyperopt's {@code trials.trials}. */
    HYPEROPT("misc.vals.", "vals."),
    /** Any table whose settings stood in a dictionary. */
    NESTED("params.", "parameters.", "hyperparameters.", "hparams."),
    AX,
    PLAIN;

    /** What goes before the names of results. */
    private static final List<String> RESULT_PREFIXES =
            List.of("metrics.", "values_", "user_attrs_", "result.", "summary.");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> prefixes;

    Tool(String... prefixes) {
        this.prefixes = List.of(prefixes);
    }

    /** Tells the tool from a header's {@linkplain Cells#loose loose} names and its names as written. */
    static Tool of(List<String> names, List<String> loose) {
        if (OPTUNA.marksAny(names) && (loose.contains("number") || loose.contains("state"))) {
            return OPTUNA;
        } else if (SCIKIT_LEARN.marksAny(names) && loose.stream().anyMatch(name -> name.startsWith("meantest"))) {
            return SCIKIT_LEARN;
        } else if (names.contains("Name")
                && Stream.of("State", "Runtime", "Created", "Sweep")
                                .filter(names::contains)
                                .count()
                        > 1) {
            return WANDB;
        } else if (HYPEROPT.marksAny(names)) {
            return HYPEROPT;
        } else if (RAY_TUNE.marksAny(names)) {
            return RAY_TUNE;
        } else if (MLFLOW.marksAny(names) && loose.contains("runid")) {
            return MLFLOW;
        } else if (loose.contains("runid") && loose.contains("sourcetype")) {
            return MLFLOW_PAGE;
        } else if (NESTED.marksAny(names)) {
            return NESTED;
        } else if (names.contains("_runtime") || names.contains("_wandb")) {
            return WANDB;
        }
        return loose.contains("armname") || loose.contains("trialindex") ? AX : PLAIN;
    }

    /** Returns a column's name without any tool's prefix. */
    static String withoutPrefix(String column) {
        for (Tool tool : values()) {
            if (tool.marks(column)) {
                return tool.bare(column);
            }
        }
        return strip(column, RESULT_PREFIXES);
    }

    /** Returns whether this tool's parameters are the columns with a prefix. */
    public boolean marksParameters() {
        return !prefixes.isEmpty();
    }

    /** Returns whether this tool writes all parameters and then all metrics, and lets the two share a name. */
    public boolean writesMetricsLast() {
        return this == MLFLOW_PAGE || this == WANDB;
    }

    /** Returns whether a column has the prefix of a parameter. */
    public boolean marks(String column) {
        return strip(column, prefixes).length() < column.length();
    }

    /** Returns a column's name without this tool's prefix for a parameter or a result. */
    public String bare(String column) {
        return marks(column) ? strip(column, prefixes) : strip(column, RESULT_PREFIXES);
    }

    private boolean marksAny(List<String> names) {
        return names.stream().anyMatch(this::marks);
    }

    private static String strip(String column, List<String> prefixes) {
        String joined = column.replace(' ', '_');
        for (String prefix : prefixes) {
            if (column.length() > prefix.length() && joined.regionMatches(true, 0, prefix, 0, prefix.length())) {
                return column.substring(prefix.length());
            }
        }
        return column;
    }
}
