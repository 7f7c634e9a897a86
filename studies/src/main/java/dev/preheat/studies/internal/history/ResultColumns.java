package dev.preheat.studies.internal.history;

import static dev.preheat.studies.internal.table.Cells.quoted;

import dev.preheat.studies.internal.table.Bookkeeping;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import dev.preheat.studies.internal.table.Tool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Reads what a row says besides its parameters: how its trial ended, and its outcomes and task. */
public final class ResultColumns {
    /** What a row is. */
    public enum Kind {
        /** It has a value of at least one outcome. */
        RESULT,
        /** Its trial broke down. The caller decides whether to keep it, and {@link #remarkOnFailure says so}. */
        FAILURE,
        /** Its trial was stopped or has not run, or it is no trial. */
        SKIPPED
    }

    /** Rows of units, types or descriptions stand within this many lines of the header. */
    private static final int LEGEND_LINES = 3;

    private final Header header;
    private final int width;
    private final OutcomeColumn[] outcomes;

    /** The first outcome that the table has. */
    private final OutcomeColumn leading;

    private final int task;
    private final int state;
    private final int time;
    private final int iteratedTrial;
    private final List<String> absences = new ArrayList<>();
    private String lastTask = "";
    private String lastFinishedState = "";
    private String lastTrial = "";
    private String cause = "";
    private int causeColumn;

    /** Finds the columns among those not {@code taken}, and takes them. */
    public ResultColumns(Header header, Columns names, Collection<Integer> taken) {
        this.header = header;
        width = header.names().size();
        List<String> wanted = names.outcomes();
        int[] found = new int[wanted.size()];
        for (int k = 0; k < found.length; k++) {
            found[k] = header.outcome(wanted.get(k), taken);
            taken.add(found[k]);
        }
        task = Columns.take(header, names.taskNames(), taken);
        outcomes = new OutcomeColumn[found.length];
        for (int k = 0; k < found.length; k++) {
            List<String> variances = names.varianceNames(wanted.get(k));
            outcomes[k] = new OutcomeColumn(
                    wanted.get(k), found[k], variances.get(0), Columns.take(header, variances, taken));
        }
        leading = Arrays.stream(outcomes)
                .filter(outcome -> outcome.column() >= 0)
                .findFirst()
                .orElseThrow(() -> header.lacks("the objective " + quoted(names.objective())));
        state = Columns.take(header, header.tool() == Tool.HYPEROPT ? List.of("status") : Columns.STATE, taken);
        // The time may be the task's name as well.
        time = names.time() == null ? -1 : header.other(names.time(), List.of());
        taken.add(time);
        iteratedTrial = header.tool() == Tool.RAY_TUNE ? header.other("trial_id", taken) : -1;
        noteAbsences(names);
    }

    private void noteAbsences(Columns names) {
        for (OutcomeColumn outcome : outcomes) {
            if (outcome.column() < 0) {
                absences.add("has no column " + quoted(outcome.name()) + ", so tells only of the other outcomes");
            }
        }
        if (time < 0 && names.time() != null) {
            absences.add("has no column " + quoted(names.time()) + " to date its rows");
        }
        if (task < 0 && !names.taskNames().equals(Columns.TASK)) {
            absences.add("has no column " + quoted(names.taskNames().get(0)) + ", so the file is one task");
        }
        if (outcomes[0].varianceColumn() < 0 && !names.varianceNames().equals(Columns.VARIANCE)) {
            absences.add("has no column " + quoted(names.varianceNames().get(0)) + ", so its noise is learned");
        }
    }

    /** Returns the column of the first outcome that the table has. */
    public int objectiveColumn() {
        return leading.column();
    }

    /** Returns the column with the trials' states, or −1. */
    public int stateColumn() {
        return state;
    }

    /** Returns the column with the tasks' names, or −1. */
    public int taskColumn() {
        return task;
    }

    /** Returns the column with the rows' times, or −1. */
    int timeColumn() {
        return time;
    }

    /** Starts on a table with the header that was given. */
    void begin(Remarks remarks) {
        absences.forEach(remarks::file);
        lastTrial = "";
    }

    /** Returns whether the row is one of units or types: it is right under the header, and has text and no number. */
    public boolean isLegend(Row row) {
        return row.line() <= header.line() + LEGEND_LINES
                && header.line() > 0
                && row.size() > leading.column()
                && row.hasNoNumber()
                && !Bookkeeping.isState(row.text(state))
                && !Bookkeeping.isUnfinished(row.text(leading.column()));
    }

    /** Reads a row, and puts the values of a result or a failure in every second cell from {@code start}. */
    public Kind read(Row row, double[] cells, int start, Remarks remarks) {
        if (row.size() <= leading.column()) {
            if (row.size() > 1 || !Double.isNaN(row.number(0))) {
                throw row.error(
                        "ends after " + row.size() + " of " + width + " cells, before " + quoted(leading.name()));
            }
            remarks.row("skipped, with only a line of text", row, 0);
            return Kind.SKIPPED;
        }
        refuseIterations(row);
        if (!row.is(state, lastFinishedState)) {
            String text = row.text(state);
            if (Bookkeeping.isUnfinished(text)) {
                Arrays.fill(cells, start, cells.length, Double.NaN);
                return ended(Bookkeeping.isFailed(text), "in the state " + quoted(text), row, -1, remarks);
            }
            lastFinishedState = text;
        }
        int values = 0;
        for (int k = 0; k < outcomes.length; k++) {
            double value = row.number(outcomes[k].column());
            boolean usable = Math.abs(value) <= OutcomeColumn.LARGEST_VALUE;
            cells[start + 2 * k] = usable ? value : Double.NaN;
            values += usable ? 1 : 0;
        }
        if (values < outcomes.length) {
            if (!hasOnlyGaps(row, remarks)) {
                return Kind.SKIPPED;
            } else if (values == 0) {
                return withoutValue(row, remarks);
            }
            for (int k = 0; k < outcomes.length; k++) {
                if (Double.isNaN(cells[start + 2 * k]) && outcomes[k].column() >= 0) {
                    remarks.row(outcomes[k].lacking(), row, outcomes[k].column());
                }
            }
        }
        if (row.size() < width) {
            remarks.row("kept, with fewer cells than the header; the last are taken as empty", row, -1);
        }
        return Kind.RESULT;
    }

    /** Puts the variance of each value that {@link #read} found, or NaN, in the cell after it. */
    void readVariances(Row row, double[] cells, int start) {
        for (int k = 0; k < outcomes.length; k++) {
            cells[start + 2 * k + 1] = Double.isNaN(cells[start + 2 * k]) ? Double.NaN : outcomes[k].variance(row);
        }
    }

    /** Counts the row that was just read as a failure. */
    void remarkOnFailure(Row row, boolean kept, Remarks remarks) {
        remarks.row((kept ? "kept as failed, " : "skipped, ") + cause, row, causeColumn);
    }

    /** Returns the name of the row's task, which is empty if the file's name must serve. */
    String task(Row row, Remarks remarks) {
        if (!row.is(task, lastTask)) {
            lastTask = row.text(task);
        }
        if (task >= 0 && lastTask.isEmpty()) {
            remarks.row("kept, with no task, under the file's name", row, -1);
        }
        return lastTask;
    }

    /** Returns whether each outcome is a number or says that it has none. Other text is a legend or an error. */
    private boolean hasOnlyGaps(Row row, Remarks remarks) {
        for (OutcomeColumn outcome : outcomes) {
            String text = row.text(outcome.column());
            if (Double.isNaN(row.number(outcome.column()))
                    && !Cells.isNoResult(text)
                    && !Bookkeeping.isUnfinished(text)) {
                if (!isLegend(row)) {
                    throw row.notANumber(outcome.column(), outcome.name());
                }
                remarks.row("skipped as the columns' units or types", row, outcome.column());
                return false;
            }
        }
        return true;
    }

    /** An empty cell may be a trial that has not run, except in scikit-learn, which writes it for a fit that failed. */
    private Kind withoutValue(Row row, Remarks remarks) {
        int column = leading.column();
        String text = row.text(column);
        if (Bookkeeping.isUnfinished(text)) {
            return ended(Bookkeeping.isFailed(text), "in the state " + quoted(text), row, -1, remarks);
        } else if (Bookkeeping.mentionsFailure(row.text(state))) {
            return ended(true, "in a state of failure", row, state, remarks);
        } else if (!Double.isNaN(row.number(column))) {
            return ended(true, "with a value beyond ±1e150 for " + quoted(leading.name()), row, column, remarks);
        }
        boolean failed = Cells.isNotFinite(text) || header.tool() == Tool.SCIKIT_LEARN;
        return ended(failed, "with no finite value of " + quoted(leading.name()), row, column, remarks);
    }

    private Kind ended(boolean failed, String why, Row row, int column, Remarks remarks) {
        cause = why;
        causeColumn = column;
        if (!failed) {
            remarkOnFailure(row, false, remarks);
        }
        return failed ? Kind.FAILURE : Kind.SKIPPED;
    }

    /** Ray Tune also logs every iteration of a trial, and those are not results. */
    private void refuseIterations(Row row) {
        if (!row.isEmpty(iteratedTrial)) {
            if (row.is(iteratedTrial, lastTrial)) {
                throw row.error("is a second row of trial " + quoted(lastTrial) + ", as in a log of iterations;"
                        + " save one row a trial with Ray Tune's get_dataframe().to_csv()");
            }
            lastTrial = row.text(iteratedTrial);
        }
    }
}
