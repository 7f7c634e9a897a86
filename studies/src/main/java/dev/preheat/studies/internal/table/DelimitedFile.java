package dev.preheat.studies.internal.table;

import java.util.List;
import java.util.Set;

/** Makes tables of the consecutive stretches of one delimited text, given what its first stretch shows. */
final class DelimitedFile {
    private final Dialect dialect;
    private final List<Integer> dictionaries;
    private final List<String> keys;

    DelimitedFile(Dialect dialect, String start, Set<String> expected) {
        this.dialect = dialect;
        Table quiet = new DelimitedTable(dialect, start, 0, true, "", new Remarks());
        dictionaries = start.indexOf('{') < 0 ? List.of() : DictColumns.find(quiet, expected);
        keys = dictionaries.isEmpty() ? List.of() : new DictColumns(quiet, quiet, dictionaries, List.of()).keys();
    }

    /** {@code sheet} is as for {@link Table#sheet}. */
    Table table(String text, long linesBefore, boolean first, String sheet, Remarks remarks) {
        Table table = new DelimitedTable(dialect, text, linesBefore, first, sheet, remarks);
        if (dictionaries.isEmpty()) {
            return table;
        }
        Table quiet = new DelimitedTable(dialect, text, linesBefore, first, sheet, new Remarks());
        return new DictColumns(table, quiet, dictionaries, keys);
    }
}
