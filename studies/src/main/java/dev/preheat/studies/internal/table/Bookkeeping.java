package dev.preheat.studies.internal.table;

import java.util.Set;
import java.util.stream.Stream;

/** The columns and states with which tools keep track of their trials. Names here are {@link Cells#loose}. */
public final class Bookkeeping {
    private static final Set<String> ANY_TOOL = words("""
            id index unnamed:0 trial trialid trialindex trialnumber run runid runname timestamp date datetime starttime
            endtime datetimestart datetimecomplete createdat comment comments note notes""");

    private static final Set<String> AX = words("""
            armname generationmethod generationnode generationstep isfeasible reason statusreason failreason runtime
            programstring exitcode signal hostname""");

    /** A table downloaded from MLflow's web page has these, and no prefix on its parameters. */
    private static final Set<String> MLFLOW_PAGE = words("duration name sourcetype sourcename user");

    /** Weights &amp; Biases capitalizes these, which tells them from a config's "group" or "name". */
    private static final Set<String> WANDB = words("""
            name user tags created updated runtime sweep group jobtype hostname description commit github gpucount
            gputype agent""");

    private static final Set<String> FINISHED =
            words("complete completed finished terminated ok success succeeded done");

    private static final Set<String> FAILED =
            words("fail failed failure error errored crashed timeout timedout oom memout memoryout diverged");

    private static final Set<String> UNFINISHED = words("""
            pruned earlystopped stopped stop killed abandoned abort aborted cancelled canceled capped preempted running
            inprogress waiting pending queued scheduled staged candidate paused suspended stale planned todo tbd notrun
            skipped""");

    private Bookkeeping() {}

    /** Returns whether a column that no study names is there to identify or date the trials. */
    public static boolean is(String column, Tool tool) {
        String key = Cells.loose(column);
        return key.isEmpty()
                || key.equals("#")
                || ANY_TOOL.contains(key)
                || (tool == Tool.AX && AX.contains(key))
                || (tool == Tool.MLFLOW_PAGE && MLFLOW_PAGE.contains(key))
                || (tool == Tool.WANDB && isWandbs(column, key));
    }

    private static boolean isWandbs(String column, String key) {
        return (WANDB.contains(key) && Character.isUpperCase(column.charAt(0)))
                || column.equals("name")
                || column.startsWith("_")
                || column.startsWith("gradients/")
                || column.startsWith("parameters/");
    }

    /** Returns whether a state says that the row's value, if it has one, is not a result. */
    public static boolean isUnfinished(String state) {
        return UNFINISHED.contains(key(state)) || isFailed(state);
    }

    /** Returns whether a state says that the trial broke down, and was not just stopped or never run. */
    public static boolean isFailed(String state) {
        return FAILED.contains(key(state));
    }

    /** Returns whether a state of the user's own, such as "CompileError", speaks of a failure. */
    public static boolean mentionsFailure(String state) {
        String key = Cells.loose(state);
        return Stream.of("fail", "error", "crash", "timeout", "invalid").anyMatch(key::contains);
    }

    /** Returns whether text is any known state of a trial. */
    public static boolean isState(String text) {
        return isUnfinished(text) || FINISHED.contains(key(text));
    }

    /** Python prints an enum's member as in {@code TrialState.PRUNED}. */
    private static String key(String state) {
        return Cells.loose(state.substring(state.lastIndexOf('.') + 1));
    }

    private static Set<String> words(String text) {
        return Set.of(text.replace('\n', ' ').split(" "));
    }
}
