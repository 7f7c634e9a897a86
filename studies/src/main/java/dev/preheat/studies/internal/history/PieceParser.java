package dev.preheat.studies.internal.history;

import dev.preheat.Parameter;
import dev.preheat.Space;
import dev.preheat.internal.space.Layout;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.history.Results.Run;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.Header;
import dev.preheat.studies.internal.table.ParameterColumn;
import dev.preheat.studies.internal.table.Piece;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Remarks.Remark;
import dev.preheat.studies.internal.table.Table;
import dev.preheat.studies.internal.table.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses pieces of history files for one study. For one thread. */
final class PieceParser {
    /** What a header means to the study. */
    private record Binding(List<String> names, long line, Mapping mapping, ResultColumns results, List<String> spare) {}

    private final Layout layout;
    private final Columns columns;
    private final Wanted wanted;

    /** Neighbouring files nearly always have the same header. */
    private @Nullable Binding last;

    PieceParser(Space space, Columns columns) {
        layout = new Layout(space.parameters());
        this.columns = columns;
        Set<String> expected = new HashSet<>();
        columns.outcomes().forEach(outcome -> expected.add(Cells.loose(outcome)));
        for (Parameter parameter : space.parameters()) {
            expected.add(Cells.loose(parameter.name()));
        }
        wanted = new Wanted(expected, columns::admits, this::fits);
    }

    Results parse(Piece piece, long linesBefore) {
        long lines = piece.countLines(linesBefore);
        Remarks remarks = new Remarks();
        List<Run> runs = new ArrayList<>();
        piece.tables(wanted, linesBefore, remarks, table -> runs.addAll(parse(table, remarks)));
        List<Remark> relative = new ArrayList<>();
        for (Remark remark : remarks.list()) {
            relative.add(remark.moved(-linesBefore));
        }
        return new Results(lines, relative, runs);
    }

    /** Returns the names of the columns that are not read. */
    List<String> spare(Header header) {
        return bind(header).spare;
    }

    List<Run> parse(Table table, Remarks remarks) {
        Binding binding = bind(table.header());
        if (!binding.spare.isEmpty()) {
            remarks.file("ignored what the study does not name: " + Cells.listed(binding.spare));
        }
        binding.results.begin(remarks);
        int count = layout.parameters().size();
        double[] cells = new double[count + 2 * columns.outcomes().size()];
        Runs runs = new Runs(binding.results.timeColumn());
        table.forEach(row -> {
            ResultColumns.Kind kind = binding.results.read(row, cells, count, remarks);
            boolean kept = kind == ResultColumns.Kind.RESULT && binding.mapping.map(row, cells, remarks);
            if (kind == ResultColumns.Kind.FAILURE) {
                kept = binding.mapping.mapFailure(row, cells);
                binding.results.remarkOnFailure(row, kept, remarks);
            }
            if (kept) {
                binding.results.readVariances(row, cells, count);
                runs.add(binding.results.task(row, remarks), cells, row, remarks);
            }
        });
        return runs.list(FileTasks.ofSheet(table.sheet()));
    }

    private boolean fits(Header header) {
        try {
            bind(header);
            return true;
        } catch (InputException lacking) {
            return false;
        }
    }

    private Binding bind(Header header) {
        if (last == null || !last.names.equals(header.names()) || last.line != header.line()) {
            List<ParameterColumn> sources = ParameterColumn.find(layout.parameters(), header, columns.outcomes());
            Set<Integer> taken = new HashSet<>();
            sources.stream().map(ParameterColumn::column).filter(c -> c >= 0).forEach(taken::add);
            boolean anyParameter = !taken.isEmpty();
            ResultColumns results = new ResultColumns(header, columns, taken);
            if (!anyParameter) {
                List<String> names =
                        layout.parameters().stream().map(Parameter::name).toList();
                throw header.lacks("any of the parameters " + Cells.listed(names));
            }
            last = new Binding(
                    header.names(), header.line(), new Mapping(layout, sources), results, header.spare(taken));
        }
        return last;
    }
}
