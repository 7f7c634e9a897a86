package dev.preheat.studies.internal.table;

import java.util.Set;
import java.util.function.Predicate;

/**
 * What a reader is looking for in a file.
 *
 * @param names the {@linkplain Cells#loose loose} names that would mark a line as the header
 * @param parts admits Optuna studies and workbook sheets by name
 * @param header tells a workbook's sheets of trials from its others
 */
public record Wanted(Set<String> names, Predicate<String> parts, Predicate<Header> header) {
    /** Looks for a table with any of these names. */
    static Wanted anyOf(Set<String> names) {
        return new Wanted(
                names,
                part -> true,
                header -> header.names().stream().map(Cells::loose).anyMatch(names::contains));
    }
}
