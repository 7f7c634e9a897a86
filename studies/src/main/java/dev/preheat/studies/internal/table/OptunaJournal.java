package dev.preheat.studies.internal.table;

import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.table.OptunaStudy.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Replays the file of an Optuna JournalStorage, which has an operation on each line. Studies and trials are numbered in
 * order of creation. Workers write without checking first, so an operation that lost a race is there but has no effect:
 * a second study of one name, a trial of a deleted study, a change to a finished trial.
 */
final class OptunaJournal {
    private static final List<String> STATES = List.of("RUNNING", "COMPLETE", "PRUNED", "FAIL", "WAITING");
    private static final Set<String> OPEN_STATES = Set.of("RUNNING", "WAITING");

    // Optuna's JournalOperation.
    private static final int CREATE_STUDY = 0;
    private static final int DELETE_STUDY = 1;
    private static final int STUDY_USER_ATTRIBUTE = 2;
    private static final int STUDY_SYSTEM_ATTRIBUTE = 3;
    private static final int CREATE_TRIAL = 4;
    private static final int TRIAL_PARAMETER = 5;
    private static final int TRIAL_STATE_AND_VALUES = 6;
    private static final int TRIAL_INTERMEDIATE_VALUE = 7;
    private static final int TRIAL_USER_ATTRIBUTE = 8;
    private static final int TRIAL_SYSTEM_ATTRIBUTE = 9;

    private final Map<Integer, OptunaStudy> studies = new LinkedHashMap<>();
    private final Set<String> names = new HashSet<>();
    private final List<Trial> trials = new ArrayList<>();
    private final Map<String, OptunaDistribution> distributions = new HashMap<>();
    private int created;

    private OptunaJournal() {}

    static Collection<OptunaStudy> read(Path file, String text, Remarks remarks) {
        OptunaJournal journal = new OptunaJournal();
        Iterator<String> lines = text.lines().iterator();
        for (long number = 1; lines.hasNext(); number++) {
            String line = lines.next().strip();
            try {
                if (line.length() > Limits.LINE) {
                    throw new InputException(file, number, Limits.exceeded(Limits.LINE, "bytes"));
                } else if (!lines.hasNext() && !text.endsWith("\n") && !isWhole(line)) {
                    remarks.file("skipped a last line that its writer had not finished", number, "");
                } else if (!line.isEmpty()) {
                    journal.apply(new JsonObject(Json.parseObject(line)));
                }
            } catch (IllegalArgumentException | IOException e) {
                throw new InputException(file, number, "cannot be read as an Optuna journal: " + e.getMessage(), e);
            }
            if (journal.trials.size() + journal.created > Limits.JOURNAL_TRIALS) {
                throw new InputException(file, Limits.exceeded(Limits.JOURNAL_TRIALS, "trials") + " for a journal");
            }
        }
        return journal.studies.values();
    }

    private static boolean isWhole(String line) {
        try {
            Json.parseObject(line);
            return true;
        } catch (IllegalArgumentException cutShort) {
            return line.isEmpty();
        }
    }

    private void apply(JsonObject log) throws IOException {
        int operation = log.whole("op_code");
        switch (operation) {
            case CREATE_STUDY -> createStudy(log);
            case DELETE_STUDY, STUDY_SYSTEM_ATTRIBUTE, CREATE_TRIAL -> {
                int id = log.whole("study_id");
                if (id < 0 || id >= created) {
                    throw new IOException("study " + id + " was never created; is the start of the file missing?");
                } else if (studies.get(id) != null) {
                    changeStudy(operation, id, studies.get(id), log);
                }
            }
            case TRIAL_PARAMETER, TRIAL_STATE_AND_VALUES, TRIAL_USER_ATTRIBUTE -> {
                int id = log.whole("trial_id");
                if (id < 0 || id >= trials.size()) {
                    throw new IOException("trial " + id + " was never created; is a line missing?");
                } else if (OPEN_STATES.contains(trials.get(id).cells.get("state"))) {
                    changeTrial(operation, trials.get(id), log);
                }
            }
            case STUDY_USER_ATTRIBUTE, TRIAL_INTERMEDIATE_VALUE, TRIAL_SYSTEM_ATTRIBUTE -> {}
            default ->
                throw new IOException("operation " + operation + " is unknown; save study.trials_dataframe() as CSV");
        }
    }

    private void createStudy(JsonObject log) throws IOException {
        OptunaStudy study = new OptunaStudy(log.text("study_name"));
        for (Object direction : log.list("directions")) {
            switch (JsonObject.whole(direction, "directions")) {
                case 1 -> study.goals.add(Goal.MINIMIZE);
                case 2 -> study.goals.add(Goal.MAXIMIZE);
                default -> throw new IOException("the direction " + direction + " is neither 1 nor 2");
            }
        }
        if (names.add(study.name)) {
            studies.put(created++, study);
        }
    }

    private void changeStudy(int operation, int id, OptunaStudy study, JsonObject log) throws IOException {
        if (operation == DELETE_STUDY) {
            studies.remove(id);
            names.remove(study.name);
        } else if (operation == CREATE_TRIAL) {
            Trial trial = study.addTrial();
            trials.add(trial);
            // A trial that was added whole, and not run here, comes with all its parts.
            JsonObject parameters = log.objectOrEmpty("params");
            for (String name : parameters.keys()) {
                String distribution = log.object("distributions").text(name);
                trial.setParameter(name, parameters.number(name), distribution(distribution));
            }
            setAttributes(trial, log.objectOrEmpty("user_attrs"));
            setState(trial, log.has("state") ? log.whole("state") : 0, log);
        } else if (log.object("system_attr").has(OptunaStudy.METRIC_NAMES)) {
            study.metrics.clear();
            log.object("system_attr")
                    .list(OptunaStudy.METRIC_NAMES)
                    .forEach(name -> study.metrics.add(JsonObject.cell(name)));
        }
    }

    private void changeTrial(int operation, Trial trial, JsonObject log) throws IOException {
        if (operation == TRIAL_PARAMETER) {
            trial.setParameter(
                    log.text("param_name"), log.number("param_value_internal"), distribution(log.text("distribution")));
        } else if (operation == TRIAL_USER_ATTRIBUTE) {
            setAttributes(trial, log.object("user_attr"));
        } else {
            setState(trial, log.whole("state"), log);
        }
    }

    private static void setState(Trial trial, int state, JsonObject log) throws IOException {
        if (state < 0 || state >= STATES.size()) {
            throw new IOException("the state " + state + " is unknown");
        }
        trial.cells.put("state", STATES.get(state));
        if (log.has("datetime_start")) {
            trial.cells.put("datetime_start", log.text("datetime_start"));
        }
        if (log.has("values")) {
            List<? extends @Nullable Object> values = log.list("values");
            for (int i = 0; i < values.size(); i++) {
                trial.setValue(i, JsonObject.number(values.get(i), "values"));
            }
        } else if (log.has("value")) {
            trial.setValue(0, log.number("value"));
        }
    }

    private static void setAttributes(Trial trial, JsonObject attributes) throws IOException {
        for (String key : attributes.keys()) {
            trial.setAttribute(key, attributes.cell(key));
        }
    }

    private OptunaDistribution distribution(String json) throws IOException {
        return OptunaDistribution.parse(json, distributions);
    }
}
