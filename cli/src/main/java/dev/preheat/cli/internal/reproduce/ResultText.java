package dev.preheat.cli.internal.reproduce;

import dev.preheat.cli.internal.page.Figures;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.problems.internal.experiment.Estimate;
import dev.preheat.problems.internal.experiment.Result;
import dev.preheat.problems.internal.experiment.Table;
import java.util.ArrayList;
import java.util.List;

/** An experiment's result for a terminal. */
public final class ResultText {
    private ResultText() {}

    public static List<String> lines(Result result, List<String> facts) {
        List<String> lines = new ArrayList<>(List.of(result.title(), String.join(", ", facts), ""));
        lines.addAll(result.notes());
        lines.add("Figures are means with one standard error.");
        for (Table table : result.tables()) {
            lines.addAll(List.of("", table.title()));
            lines.addAll(lines(table));
        }
        return lines.stream().map(Text::printable).toList();
    }

    static String mean(Estimate estimate) {
        if (!Double.isFinite(estimate.mean())) {
            return "-";
        }
        return Figures.within(estimate.mean(), estimate.standardError());
    }

    /** Returns the standard error as it follows the mean, or nothing. */
    static String error(Estimate estimate) {
        return Double.isFinite(estimate.standardError()) ? " ± " + Figures.error(estimate.standardError()) : "";
    }

    /** Lines the means up on their right, and gives the paper's figures a column of their own where there are any. */
    private static List<String> lines(Table table) {
        List<List<String>> grid = new ArrayList<>();
        grid.add(new ArrayList<>(List.of(table.heading())));
        table.rows().forEach(row -> grid.add(new ArrayList<>(List.of(row.label()))));
        for (int c = 0; c < table.columns().size(); c++) {
            int column = c;
            List<Estimate> cells =
                    table.rows().stream().map(row -> row.cells().get(column)).toList();
            int width =
                    cells.stream().mapToInt(cell -> mean(cell).length()).max().orElse(0);
            boolean compared = cells.stream().anyMatch(cell -> cell.published() != null);
            grid.get(0).add(table.columns().get(c));
            grid.get(0).add(compared ? "(paper)" : "");
            for (int r = 0; r < cells.size(); r++) {
                Estimate cell = cells.get(r);
                grid.get(r + 1).add(" ".repeat(width - mean(cell).length()) + mean(cell) + error(cell));
                grid.get(r + 1).add(cell.published() == null ? "" : "(" + cell.published() + ")");
            }
        }
        return Text.aligned(grid);
    }
}
