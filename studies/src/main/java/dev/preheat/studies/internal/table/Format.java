package dev.preheat.studies.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;

/** The kinds of file that hold a table, told apart by their content and never by their name. */
enum Format {
    DELIMITED(0, ""),
    JSON_LINES(0, ""),
    JSON_ARRAY(Limits.WHOLE_FILE, "a JSON array; use JSON Lines"),
    SMAC(Limits.WHOLE_FILE, "a SMAC run history"),
    JOURNAL(Limits.JOURNAL, "an Optuna journal; save study.trials_dataframe() as CSV"),
    WORKBOOK(Limits.WORKBOOK, "a workbook; save the table as CSV"),
    DATABASE(0, "");

    /** SMAC starts with its counts or its runs. Its origins come early in a short file, or one with sorted keys. */
    private static final Pattern SMAC_START = Pattern.compile("\\{(\"stats\":\\{\"(submitted|finished)\""
            + "|.*\"config_origins\":\\{|\"data\":\\[(\\],\"config|\\{\"config_id\"|\\[\\[?\\d+,(null|\")))");

    /** The most bytes in a file of a format that is held whole; 0 for the others. */
    final int limit;

    private final String subject;

    Format(int limit, String subject) {
        this.limit = limit;
        this.subject = subject;
    }

    static Format of(byte[] bytes, int length) {
        String start = new String(bytes, 0, Math.min(length, 1024), ISO_8859_1).stripLeading();
        if (start.startsWith("SQLite format 3\0")) {
            return DATABASE;
        } else if (start.startsWith("PK\3\4")) {
            return WORKBOOK;
        }
        while (start.startsWith("#") || start.startsWith("//") || start.startsWith("```")) {
            start = start.indexOf('\n') < 0
                    ? ""
                    : start.substring(start.indexOf('\n')).stripLeading();
        }
        if (start.startsWith("[") && start.substring(1).stripLeading().startsWith("{")) {
            return JSON_ARRAY;
        } else if (!start.startsWith("{")) {
            return DELIMITED;
        } else if (start.contains("\"op_code\"") && start.contains("\"worker_id\"")) {
            return JOURNAL;
        }
        return SMAC_START.matcher(start.replaceAll("\\s", "")).lookingAt() ? SMAC : JSON_LINES;
    }

    /** Returns the complaint about a file past the {@link #limit}. */
    String tooLarge() {
        return Limits.exceeded(limit, "bytes") + " for " + subject;
    }
}
