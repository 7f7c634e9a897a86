package dev.preheat.studies.internal.table;

import java.util.Locale;

/** The largest inputs that are read. Anything larger is far more likely the wrong file than a real study. */
public final class Limits {
    public static final int PARAMETERS = 1_000;
    public static final int COLUMNS = 10_000;

    /** Bytes in a line, as UTF-8. */
    public static final int LINE = 500_000;

    /** Results in all history files together. */
    public static final int HISTORY_ROWS = 20_000_000;

    /** Rows in a file of candidates, points or samples. */
    public static final int POINTS = 1_000_000;

    /** Bytes in a file that must be held whole: a JSON array, a SMAC run history, or other text. */
    public static final int WHOLE_FILE = 64_000_000;

    /** Bytes in an Optuna journal, which is held whole. */
    static final int JOURNAL = 100_000_000;

    static final int JOURNAL_TRIALS = 1_000_000;

    /** Bytes in a workbook, packed or unpacked. */
    static final int WORKBOOK = 100_000_000;

    /** Cells in a sheet, with the empty ones that stand before a row's last. */
    static final int SHEET_CELLS = 50_000_000;

    private Limits() {}

    /** Returns the complaint about input past a limit. */
    public static String exceeded(long limit, String units) {
        return String.format(Locale.ROOT, "has more than %,d %s, which is the limit", limit, units);
    }
}
