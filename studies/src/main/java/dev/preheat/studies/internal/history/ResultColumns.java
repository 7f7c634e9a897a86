package dev.preheat.studies.internal.history;

import static dev.preheat.studies.internal.table.Cells.quoted;

import dev.preheat.studies.internal.table.Bookkeeping;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import dev.preheat.studies.internal.table.Tool;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Reads what a row says besides its parameters: whether it is a result, and its value, variance and task. */
public final class ResultColumns {
    /** The models square values, and {@link dev.preheat.PastTask} refuses what would overflow. */
    private static final double LARGEST_VALUE = 1e150;

    /** Rows of units, types or descriptions stand within this many lines of the header. */
    private static final int LEGEND_LINES = 3;

    private final Columns names;
    private final int width;
    private final long headerLine;
    private final int objective;
    private final int task;
    private final int variance;
    private final int state;
    private final int time;
    private final int iteratedTrial;
    private final List<String> absences = new ArrayList<>();
    private String lastTask = "";
    private String lastFinishedState = "";
    private String lastTrial = "";

    /** Finds the columns among those not {@code taken}, and takes them. */
    public ResultColumns(Header header, Columns names, Collection<Integer> taken) {
        this.names = names;
        width = header.names().size();
        headerLine = header.line();
        objective = header.outcome(names.objective(), taken);
        if (objective < 0) {
            throw header.lacks("the objective " + quoted(names.objective()));
        }
        taken.add(objective);
        task = Columns.take(header, names.taskNames(), taken);
        variance = Columns.take(header, names.varianceNames(), taken);
        state = Columns.take(header, header.tool() == Tool.HYPEROPT ? List.of("status") : Columns.STATE, taken);
        // The time may be the task's name as well.
        time = names.time() == null ? -1 : header.other(names.time(), List.of());
        if (time >= 0) {
            taken.add(time);
        } else if (names.time() != null) {
            absences.add("has no column " + quoted(names.time()) + " to date its rows");
        }
        iteratedTrial = header.tool() == Tool.RAY_TUNE ? header.other("trial_id", taken) : -1;
        if (task < 0 && !names.taskNames().equals(Columns.TASK)) {
            absences.add("has no column " + quoted(names.taskNames().get(0)) + ", so the file is one task");
        }
        if (variance < 0 && !names.varianceNames().equals(Columns.VARIANCE)) {
            absences.add("has no column " + quoted(names.varianceNames().get(0)) + ", so its noise is learned");
        }
    }

    public int objectiveColumn() {
        return objective;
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
        return row.line() <= headerLine + LEGEND_LINES
                && headerLine > 0
                && row.size() > objective
                && row.hasNoNumber()
                && !Bookkeeping.isState(row.text(state))
                && !Bookkeeping.isUnfinished(row.text(objective));
    }

    /** Returns the row's result, or NaN with a remark if it has none. */
    public double value(Row row, Remarks remarks) {
        if (row.size() <= objective) {
            if (row.size() > 1 || !Double.isNaN(row.number(0))) {
                throw row.error(
                        "ends after " + row.size() + " of " + width + " cells, before " + quoted(names.objective()));
            }
            remarks.row("skipped, with only a line of text", row, 0);
            return Double.NaN;
        }
        refuseIterations(row);
        if (!row.is(state, lastFinishedState)) {
            if (Bookkeeping.isUnfinished(row.text(state))) {
                remarks.row("skipped, in the state " + quoted(row.text(state)), row, -1);
                return Double.NaN;
            }
            lastFinishedState = row.text(state);
        }
        double value = row.number(objective);
        if (Double.isNaN(value) && !Cells.isNoResult(row.text(objective))) {
            if (Bookkeeping.isUnfinished(row.text(objective))) {
                remarks.row("skipped, in the state " + quoted(row.text(objective)), row, -1);
            } else if (isLegend(row)) {
                remarks.row("skipped as the columns' units or types", row, objective);
            } else {
                throw row.notANumber(objective, names.objective());
            }
            return Double.NaN;
        }
        if (!(Math.abs(value) <= LARGEST_VALUE)) {
            String lack = Double.isNaN(value) ? "no finite value of " : "a value beyond ±1e150 for ";
            remarks.row("skipped, with " + lack + quoted(names.objective()), row, objective);
            return Double.NaN;
        }
        if (row.size() < width) {
            remarks.row("kept, with fewer cells than the header; the last are taken as empty", row, -1);
        }
        return value;
    }

    /** Returns the variance of the row's result, or NaN if it has none. */
    double variance(Row row) {
        double number = row.number(variance);
        if (Double.isNaN(number) && !row.isEmpty(variance) && !Cells.isAbsent(row.text(variance))) {
            throw row.notANumber(variance, names.varianceNames().get(0));
        }
        if (number < 0 || number > LARGEST_VALUE * LARGEST_VALUE) {
            throw row.error(quoted(names.varianceNames().get(0)) + " is " + quoted(row.text(variance))
                    + "; expected a variance from 0 to 1e300");
        }
        return number;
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
