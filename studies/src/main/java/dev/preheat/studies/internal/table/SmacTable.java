package dev.preheat.studies.internal.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * SMAC's runhistory.json, with a row for each run. Its instance, if it has one, is its task, and its budget is one more
 * parameter. A run is a pair of arrays before SMAC 2, one array in its early releases, and an object since.
 */
public final class SmacTable implements Table {
    /** The column of the budget that a run was given. */
    private static final String BUDGET = "params.budget";

    private static final List<String> STATES = List.of("RUNNING", "SUCCESS", "CRASHED", "TIMEOUT", "MEMORYOUT");
    private static final List<String> KEY = List.of("config_id", "instance", "seed", "budget");
    private static final List<String> VALUE = List.of("cost", "time", "status", "starttime", "endtime", "more");
    private static final List<String> VALUE_WITH_CPU_TIME =
            List.of("cost", "time", "cpu_time", "status", "starttime", "endtime", "more");

    private final Path file;
    private final Set<String> names = new LinkedHashSet<>();
    private final List<Map<String, String>> runs = new ArrayList<>();

    SmacTable(Path file, String text) {
        this.file = file;
        String place = "";
        try {
            JsonObject root = new JsonObject(Json.parseObject(text));
            JsonObject configs = root.object("configs");
            for (Object entry : root.list("data")) {
                place = "in run " + (runs.size() + 1) + ", ";
                Map<String, String> cells = cells(named(entry), configs);
                names.addAll(cells.keySet());
                runs.add(cells);
                if (names.size() > Limits.COLUMNS) {
                    throw new InputException(file, Limits.exceeded(Limits.COLUMNS, "parameters"));
                }
            }
        } catch (IllegalArgumentException e) {
            long line = e.getCause() instanceof JsonProcessingException json && json.getLocation() != null
                    ? json.getLocation().getLineNr()
                    : 0;
            throw new InputException(file, line, "cannot be read as a SMAC run history: " + place + e.getMessage(), e);
        }
    }

    @Override
    public Header header() {
        return new Header(file, 0, List.copyOf(names));
    }

    @Override
    public void forEach(Consumer<Row> action) {
        Row row = Row.withDecimalPoint(file);
        int number = 0;
        for (Map<String, String> run : runs) {
            row.begin("run " + ++number);
            names.forEach(name -> row.add(run.getOrDefault(name, "")));
            action.accept(row);
        }
    }

    /** Returns the columns of the costs, all of which SMAC minimizes. */
    public List<String> objectives() {
        return names.stream().filter(name -> name.startsWith("cost")).toList();
    }

    boolean isEmpty() {
        return runs.isEmpty();
    }

    private static JsonObject named(@Nullable Object entry) {
        if (!(entry instanceof List<?> parts)) {
            return JsonObject.of(entry, "data");
        }
        boolean paired = parts.size() == 2;
        int cut = Math.min(KEY.size(), parts.size());
        List<?> key = paired ? JsonObject.list(parts.get(0), "data") : parts.subList(0, cut);
        List<?> value = paired ? JsonObject.list(parts.get(1), "data") : parts.subList(cut, parts.size());
        Map<String, @Nullable Object> fields = new HashMap<>();
        name(key, KEY, fields);
        name(value, value.size() > VALUE.size() ? VALUE_WITH_CPU_TIME : VALUE, fields);
        return new JsonObject(fields);
    }

    private static void name(List<?> values, List<String> names, Map<String, @Nullable Object> fields) {
        for (int i = 0; i < Math.min(values.size(), names.size()); i++) {
            fields.put(names.get(i), values.get(i));
        }
    }

    private static Map<String, String> cells(JsonObject run, JsonObject configs) {
        Map<String, String> cells = new LinkedHashMap<>();
        if (run.has("instance")) {
            cells.put("task", run.cell("instance"));
        }
        cells.put("status", status(run));
        if (run.fields().get("starttime") instanceof Number start && start.doubleValue() > 0) {
            cells.put("starttime", run.cell("starttime"));
        }
        if (run.fields().get("cost") instanceof List<?> costs) {
            for (int i = 0; i < costs.size(); i++) {
                cells.put(costs.size() == 1 ? "cost" : "cost_" + i, JsonObject.cell(costs.get(i)));
            }
        } else if (run.has("cost")) {
            cells.put("cost", run.cell("cost"));
        }
        cells.put("runtime", run.cell("time"));
        JsonObject config = configs.object(Integer.toString(run.whole("config_id")));
        config.keys().forEach(name -> cells.put("params." + name, config.has(name) ? config.cell(name) : "None"));
        if (run.has("budget") && run.number("budget") > 0) {
            cells.put(cells.containsKey(BUDGET) ? "params.smac_budget" : BUDGET, run.cell("budget"));
        }
        return cells;
    }

    private static String status(JsonObject run) {
        if (run.fields().get("status") instanceof Map) {
            return run.object("status").text("__enum__").replace("StatusType.", "");
        }
        int status = run.whole("status");
        if (status < 0 || status >= STATES.size()) {
            throw new IllegalArgumentException("the status " + status + " is unknown");
        }
        return STATES.get(status);
    }
}
