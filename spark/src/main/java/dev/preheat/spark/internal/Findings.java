package dev.preheat.spark.internal;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Notes;
import dev.preheat.studies.internal.table.Remarks.Remark;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one partition's reading has to tell the driver. Its size depends on the files and tasks, and not on the rows. */
final class Findings implements Serializable {
    private static final long serialVersionUID = 1;

    /** A remark with the place where it was first made. */
    private record Entry(String place, String file, Remark remark) implements Serializable {
        Entry plus(Entry later) {
            return new Entry(place, file, remark.plus(later.remark.rows()));
        }
    }

    private final Map<List<String>, Entry> entries = new LinkedHashMap<>();
    private final Map<String, Moment> starts = new HashMap<>();
    private @Nullable InputException refusal;

    void add(String place, Path file, List<Remark> remarks) {
        for (Remark remark : remarks) {
            entries.merge(
                    List.of(file.toString(), remark.text()), new Entry(place, file.toString(), remark), Entry::plus);
        }
    }

    void addStart(String task, Moment start) {
        starts.merge(task, start, Moment::earlier);
    }

    /** Returns the earliest time of each task that has one. */
    static Map<String, Moment> starts(List<Findings> all) {
        Findings merged = new Findings();
        all.forEach(findings -> findings.starts.forEach(merged::addStart));
        return merged.starts;
    }

    void refuse(InputException cause) {
        // Its own cause may not be serializable.
        refusal = new InputException(cause.file(), cause.line().orElse(0), cause.problem());
    }

    /** Throws the first refusal, if any, and otherwise gives the notes. A partition that was read twice counts once. */
    static void report(List<Findings> all, Consumer<String> listener) {
        all.stream()
                .map(findings -> findings.refusal)
                .filter(Objects::nonNull)
                .min(Comparator.comparing(InputException::file)
                        .thenComparingLong(e -> e.line().orElse(0)))
                .ifPresent(refusal -> {
                    throw refusal;
                });
        Notes notes = new Notes();
        all.stream()
                .flatMap(findings -> findings.entries.values().stream())
                .distinct()
                .sorted(Comparator.comparing(Entry::place))
                .forEach(entry -> notes.add(Path.of(entry.file), entry.remark));
        notes.report(listener);
    }
}
