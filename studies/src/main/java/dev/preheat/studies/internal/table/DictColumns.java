package dev.preheat.studies.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Spreads columns of printed dictionaries, as Hyperopt's trials and hand-made logs have, over a column for each key.
 * Settings are named as in {@code params.rate}, and the rest after their column, as in {@code result.loss}.
 */
final class DictColumns implements Table {
    private static final Pattern SETTINGS =
            Pattern.compile(".*(param(eter)?s?|config(uration)?s?|settings?|args|hps?|space)(dict|json)?");

    private final Table table;
    private final List<Integer> sources;
    private final Set<String> keys = new LinkedHashSet<>();
    private final List<Map<String, String>> rows = new ArrayList<>();

    /**
     * Spreads the {@code sources} of a table.
     *
     * @param twin the same rows, whose remarks nobody hears
     * @param earlier the keys of the file's first piece, which this one keeps even if it never uses them
     */
    DictColumns(Table table, Table twin, List<Integer> sources, List<String> earlier) {
        this.table = table;
        this.sources = sources;
        keys.addAll(earlier);
        List<String> names = table.header().names();
        twin.forEach(row -> {
            Map<String, String> cells = new HashMap<>();
            sources.forEach(column -> spread(row, column, names.get(column), cells));
            rows.add(cells);
            if (keys.size() > Limits.COLUMNS) {
                throw row.error(Limits.exceeded(Limits.COLUMNS, "different keys"));
            }
        });
    }

    /**
     * Returns the columns to spread, unless the reader wants them whole: those that start with a dictionary, and those
     * of settings that have one anywhere.
     */
    static List<Integer> find(Table first, Set<String> expected) {
        Header header = first.header();
        List<Integer> open = new ArrayList<>();
        BitSet settings = new BitSet();
        for (int column = 0; column < header.names().size(); column++) {
            String name = header.names().get(column);
            // Weights & Biases keeps notes of its own in columns such as "_wandb".
            if (!header.tool().marksParameters() && !expected.contains(Cells.loose(name)) && !name.startsWith("_")) {
                open.add(column);
                settings.set(column, SETTINGS.matcher(Cells.loose(name)).matches());
            }
        }
        List<Integer> found = new ArrayList<>();
        first.forEach(row -> open.removeIf(column -> {
            Map<String, String> cells = PythonDict.cells(row.text(column));
            // It marks a plot or a table that stands for a metric with "_type".
            if (cells != null && !cells.isEmpty() && !cells.containsKey("_type")) {
                found.add(column);
            }
            return cells == null ? !settings.get(column) && !Cells.isAbsent(row.text(column)) : !cells.isEmpty();
        }));
        return found.stream().sorted().toList();
    }

    List<String> keys() {
        return List.copyOf(keys);
    }

    @Override
    public Header header() {
        List<String> names = new ArrayList<>(table.header().names());
        sources.forEach(column -> names.set(column, ""));
        names.addAll(keys);
        return table.header().with(names);
    }

    @Override
    public String sheet() {
        return table.sheet();
    }

    @Override
    public void forEach(Consumer<Row> action) {
        int width = table.header().names().size();
        Iterator<Map<String, String>> spread = rows.iterator();
        table.forEach(row -> {
            Map<String, String> cells = spread.next();
            if (row.size() >= width || !cells.isEmpty()) {
                row.resize(width);
                keys.forEach(key -> row.add(cells.getOrDefault(key, "")));
            }
            action.accept(row);
        });
    }

    private void spread(Row row, int column, String name, Map<String, String> cells) {
        String text = row.text(column);
        Map<String, String> parsed = Cells.isAbsent(text) ? Map.of() : PythonDict.cells(text);
        boolean settings = SETTINGS.matcher(Cells.loose(name)).matches();
        if (parsed == null && !settings) {
            return; // Its keys are empty in this row, and whoever needs one will remark on that.
        } else if (parsed == null) {
            throw row.error(
                    Cells.quoted(name) + " is " + Cells.quoted(text) + "; expected a dictionary, as in other rows");
        }
        String prefix = settings ? "params." : name + ".";
        parsed.forEach((inner, cell) -> {
            // Two dictionaries of settings may share a key.
            String key = (cells.containsKey(prefix + inner) ? prefix + name + "." : prefix) + inner;
            keys.add(key);
            cells.put(key, Tool.HYPEROPT.marks(key) ? PythonDict.onlyElement(cell) : cell);
        });
    }
}
