package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A table's column names, and the search among them for the name that a study uses. */
public final class Header {
    private final Path file;
    private final long line;
    private final List<String> names;
    private final List<String> loose;
    private final List<String> bare;
    private final List<String> looseBare;
    private final Tool tool;

    Header(Path file, long line, List<String> written) {
        this.file = file;
        this.line = line;
        List<String> looseWritten = written.stream().map(Cells::loose).toList();
        tool = Tool.of(written, looseWritten);
        names = tool.writesMetricsLast() ? withMetricsApart(written) : List.copyOf(written);
        loose = names.equals(written)
                ? looseWritten
                : names.stream().map(Cells::loose).toList();
        bare = names.stream().map(tool::bare).toList();
        looseBare = bare.equals(names) ? loose : bare.stream().map(Cells::loose).toList();
    }

    /** Where a name stands twice, the second is the metric. */
    private static List<String> withMetricsApart(List<String> written) {
        Set<String> seen = new HashSet<>();
        return written.stream()
                .map(name -> name.isEmpty() || seen.add(name) ? name : "metrics." + name)
                .toList();
    }

    Header with(List<String> otherNames) {
        return new Header(file, line, otherNames);
    }

    /** Returns the line on which the header starts, or 0 in a format that has none. */
    public long line() {
        return line;
    }

    public List<String> names() {
        return names;
    }

    public Tool tool() {
        return tool;
    }

    /**
     * Returns the column of a parameter, or −1. Where the tool marks its parameters, a marked column comes first, so
     * that Optuna's own "duration" is not taken for a parameter of that name.
     *
     * @param reserved names that match only themselves, so that the column "c" of one parameter is not taken for "C"
     */
    public int parameter(String name, Collection<String> reserved) {
        int marked = tool.marksParameters() ? find(name, reserved, column -> tool.marks(names.get(column))) : -1;
        return marked >= 0 ? marked : find(name, reserved, column -> true);
    }

    /** Returns the column of something other than a parameter, or −1, leaving out those already {@code taken}. */
    public int other(String name, Collection<Integer> taken) {
        return find(name, List.of(), column -> !taken.contains(column));
    }

    /** As {@link #other}, but a column that the tool marks as a result comes before a namesake. */
    public int outcome(String name, Collection<Integer> taken) {
        List<String> marks = tool == Tool.OPTUNA
                ? List.of("value_", "values_")
                : tool.writesMetricsLast() ? List.of("metrics.") : List.of();
        for (String mark : marks) {
            int column = names.indexOf(mark + name);
            if (column >= 0 && !taken.contains(column)) {
                return column;
            }
        }
        return other(name, taken);
    }

    /** Returns the names of the columns not {@code taken} that are, or could be, parameters. */
    public List<String> spare(Collection<Integer> taken) {
        List<String> spare = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            String name = names.get(column);
            if (!taken.contains(column) && (tool.marksParameters() ? tool.marks(name) : !Bookkeeping.is(name, tool))) {
                spare.add(name);
            }
        }
        return spare;
    }

    /** Returns the error for a column that is needed and absent. */
    public InputException lacks(String what) {
        return error("has no column for " + what + "; its columns are " + Cells.listed(names));
    }

    public InputException error(String problem) {
        return new InputException(file, line, problem);
    }

    private int find(String name, Collection<String> reserved, IntPredicate allowed) {
        String key = Cells.loose(name);
        List<IntPredicate> fromStrictToLoose = List.of(
                column -> names.get(column).equals(name),
                column -> bare.get(column).equals(name),
                column -> !key.isEmpty()
                        && (loose.get(column).equals(key)
                                || looseBare.get(column).equals(key))
                        && !reserved.contains(bare.get(column)));
        for (IntPredicate test : fromStrictToLoose) {
            int[] found =
                    IntStream.range(0, names.size()).filter(test.and(allowed)).toArray();
            if (found.length > 1) {
                throw error("columns " + (found[0] + 1) + " and " + (found[1] + 1) + " both stand for "
                        + Cells.quoted(name) + "; rename or remove one");
            }
            if (found.length == 1) {
                return found[0];
            }
        }
        return -1;
    }
}
