package dev.preheat.studies.internal.history;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.space.Values;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.trial.Measured;
import dev.preheat.studies.internal.trial.StoredTrial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes trials as CSV that {@link HistoryReader} reads back unchanged and a spreadsheet shows without running. */
public final class Export {
    /**
     * One trial.
     *
     * @param state complete, failed or pending
     * @param point may have parameters that the space has since lost
     * @param outcomes what was measured, by name
     */
    public record Entry(String task, long id, String state, Point point, Map<String, Measured> outcomes) {
        public static Entry of(StoredTrial trial) {
            return new Entry(trial.task(), trial.id(), trial.state(), trial.point(), trial.outcomes());
        }
    }

    /** Quotes guarded text, and text that a spreadsheet set to another delimiter would split. */
    private static final QuoteStrategy QUOTES = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.startsWith("'")
                    || value.startsWith("#")
                    || value.chars().anyMatch(c -> ";\t|".indexOf(c) >= 0);
        }
    };

    private Export() {}

    /** Writes a header and a row for each trial, and flushes. {@code trials} is gone through twice. */
    public static void write(Writer out, Space space, Columns columns, Iterable<Entry> trials) {
        Set<String> parameters = new LinkedHashSet<>();
        space.parameters().stream().map(Parameter::name).forEach(parameters::add);
        trials.forEach(trial -> parameters.addAll(trial.point().asMap().keySet()));
        Set<String> used = new LinkedHashSet<>(parameters);
        // An outcome that the study no longer names is still the user's data.
        Set<String> outcomes = new LinkedHashSet<>(columns.outcomes());
        trials.forEach(trial -> outcomes.addAll(trial.outcomes.keySet()));
        used.addAll(outcomes);

        List<String> header = new ArrayList<>();
        header.add(unused(columns.taskNames(), used));
        header.add(unused(List.of("trial", "trial_id"), used));
        header.add(unused(Columns.STATE, used));
        header.addAll(parameters);
        for (String outcome : outcomes) {
            header.add(outcome);
            header.add(unused(
                    outcome.equals(columns.objective()) ? columns.varianceNames() : List.of(outcome + "_variance"),
                    used));
        }

        CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(QUOTES)
                .build(out);
        csv.writeRecord(header.stream().map(Export::cell).toList());
        for (Entry trial : trials) {
            List<Object> row = new ArrayList<>(List.of(trial.task, trial.id, trial.state));
            parameters.forEach(name -> row.add(trial.point.asMap().getOrDefault(name, "")));
            for (String outcome : outcomes) {
                Measured measured = trial.outcomes.get(outcome);
                row.add(measured == null ? "" : measured.value());
                row.add(measured == null || measured.variance() == null ? "" : measured.variance());
            }
            csv.writeRecord(row.stream().map(Export::cell).toList());
        }
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(Object value) {
        return value instanceof String text && Cells.needsGuard(text) ? "'" + text : Values.text(value);
    }

    private static String unused(List<String> names, Collection<String> used) {
        // Names match loosely when read back, so one more underscore frees a name without hiding it.
        String name =
                names.stream().filter(each -> !used.contains(each)).findFirst().orElse(names.get(0));
        while (used.contains(name)) {
            name += "_";
        }
        return name;
    }
}
