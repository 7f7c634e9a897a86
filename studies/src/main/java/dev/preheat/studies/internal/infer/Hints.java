package dev.preheat.studies.internal.infer;

import dev.preheat.studies.internal.table.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about the files. An entry in a list of columns may name several, with commas between them.
 *
 * @param objective the columns to optimize; null if the table must make it plain
 * @param parameters all the settings; empty if they are to be found
 * @param ignored columns that are not settings
 * @param confirmed columns that are settings, among others that are to be found
 * @param parts the Optuna studies or workbook sheets to read; empty for all
 */
public record Hints(
        @Nullable String objective,
        List<String> parameters,
        List<String> ignored,
        List<String> confirmed,
        List<String> parts) {
    /** Returns hints that name at most the objective. */
    public static Hints of(@Nullable String objective) {
        return new Hints(objective, List.of(), List.of(), List.of(), List.of());
    }

    /** Returns these hints with a doubt settled. */
    public Hints settled(String column, boolean isSetting) {
        List<String> more = new ArrayList<>(isSetting ? confirmed : ignored);
        more.add(column);
        return new Hints(objective, parameters, isSetting ? ignored : more, isSetting ? more : confirmed, parts);
    }

    /** Returns the names of the objectives, of which there is at least one if any was given. */
    List<String> objectives(Header header) {
        if (objective == null) {
            return List.of();
        }
        return header.outcome(objective, List.of()) >= 0
                ? List.of(objective)
                : Stream.of(objective.split(",", -1)).map(String::strip).toList();
    }

    /** Returns the single names in some entries. A comma may belong to a column's name. */
    static List<String> names(List<String> entries, Header header) {
        List<String> names = new ArrayList<>();
        for (String entry : entries) {
            for (String name : header.parameter(entry, List.of()) >= 0 ? new String[] {entry} : entry.split(",", -1)) {
                if (!name.isBlank()) {
                    names.add(name.strip());
                }
            }
        }
        return names;
    }

    /** Returns the columns of a header that some entries name. */
    static List<Integer> columns(List<String> entries, Header header) {
        return names(entries, header).stream()
                .map(name -> header.parameter(name, List.of()))
                .filter(column -> column >= 0)
                .toList();
    }
}
