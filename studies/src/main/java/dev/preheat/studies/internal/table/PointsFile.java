package dev.preheat.studies.internal.table;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.space.Layout;
import dev.preheat.internal.space.ValueSet;
import dev.preheat.internal.space.Values;
import dev.preheat.studies.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reads a table with a point in each row: candidates, or places to predict at. Other columns are ignored. */
public final class PointsFile {
    private PointsFile() {}

    /** Returns the points in row order. Each is complete and valid, but may lie outside the bounds. */
    public static List<Point> read(Path file, Space space, Consumer<String> notes) {
        List<Parameter> parameters = space.parameters();
        Layout layout = new Layout(parameters);
        Set<String> expected =
                parameters.stream().map(p -> Cells.loose(p.name())).collect(Collectors.toSet());
        List<Point> points = new ArrayList<>();
        Table.read(file, expected, notes, (table, remarks) -> {
            Header header = table.header();
            List<ParameterColumn> columns = ParameterColumn.find(parameters, header, List.of());
            for (int p = 0; p < parameters.size(); p++) {
                if (columns.get(p).column() < 0
                        && parameters.get(p).conditions().isEmpty()) {
                    throw header.lacks(
                            "the parameter " + Cells.quoted(parameters.get(p).name()));
                }
            }
            table.forEach(row -> {
                if (points.size() == Limits.POINTS) {
                    throw new InputException(file, Limits.exceeded(Limits.POINTS, "rows"));
                }
                points.add(point(row, columns, layout));
            });
        });
        if (points.isEmpty()) {
            throw new InputException(file, "has a header but no rows");
        }
        return points;
    }

    private static Point point(Row row, List<ParameterColumn> columns, Layout layout) {
        double[] cells =
                columns.stream().mapToDouble(column -> column.read(row)).toArray();
        for (int p = 0; p < cells.length; p++) {
            Parameter parameter = layout.parameters().get(p);
            String wanted = layout.isActive(p, cells) ? unmet(layout.values(p), cells[p]) : "";
            if (!wanted.isEmpty()) {
                String text = row.text(columns.get(p).column());
                throw row.error(Cells.quoted(parameter.name()) + " is "
                        + (text.isEmpty() ? "empty" : Cells.quoted(text)) + "; expected " + wanted);
            }
        }
        return layout.point(layout.deactivate(cells));
    }

    /** Returns what an active parameter's cell should have been, or nothing if it will do. */
    private static String unmet(ValueSet values, double cell) {
        if (values.isNumeric() || values.contains(cell)) {
            return values.unmet(cell).orElse("");
        }
        return "one of "
                + Cells.listed(
                        values.parameter().values().stream().map(Values::text).toList());
    }
}
