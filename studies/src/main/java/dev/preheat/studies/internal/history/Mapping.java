package dev.preheat.studies.internal.history;

import static dev.preheat.studies.internal.table.Cells.quoted;

import dev.preheat.Parameter;
import dev.preheat.internal.space.Layout;
import dev.preheat.internal.space.Values;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.table.ParameterColumn;
import dev.preheat.studies.internal.table.Remarks;
import dev.preheat.studies.internal.table.Row;
import java.util.List;

/**
 * Maps a row written for an earlier space onto today's, and remarks on every difference. A value that today's space
 * cannot express becomes NaN, which the models place in the middle of a range, and apart from every value of a choice.
 */
final class Mapping {
    /** One parameter, with its remarks ready made since a million rows may need them. */
    private record Target(
            Parameter parameter,
            ParameterColumn source,
            boolean isParent,
            String unlisted,
            String unknown,
            String outside,
            String fractional,
            String notPositive) {}

    private final Layout layout;
    private final Target[] targets;

    Mapping(Layout layout, List<ParameterColumn> sources) {
        this.layout = layout;
        List<Parameter> parameters = layout.parameters();
        targets = new Target[parameters.size()];
        for (int p = 0; p < targets.length; p++) {
            Parameter parameter = parameters.get(p);
            String name = quoted(parameter.name());
            String bounds = Values.text(parameter.min()) + " to " + Values.text(parameter.max());
            targets[p] = new Target(
                    parameter,
                    sources.get(p),
                    parameters.stream().anyMatch(child -> child.conditions().containsKey(parameter.name())),
                    "kept, with a value of " + name
                            + (layout.values(p).isOrdered()
                                    ? " that is no longer listed and is taken as the middle of its range"
                                    : " that is no longer a choice and counts as one apart"),
                    "kept, with no " + (sources.get(p).column() < 0 ? "column for " : "value of ") + name + ", which "
                            + (!layout.values(p).isOrdered()
                                    ? "counts as a choice apart"
                                    : "is taken as the middle of its range"),
                    parameter.isFixed()
                            ? "kept, with a value of " + name + " other than the one it is fixed at today"
                            : "kept, with " + name + " outside today's bounds of " + bounds,
                    "kept, with a value of " + name + " that is not whole",
                    "skipped, with " + name + " at or below zero, where its log scale does not reach");
        }
    }

    /** Fills {@code cells} in declared order, or returns false if the row must be skipped. */
    boolean map(Row row, double[] cells, Remarks remarks) {
        boolean usual = true;
        for (int p = 0; p < targets.length; p++) {
            Parameter parameter = targets[p].parameter;
            double cell = targets[p].source.read(row);
            cells[p] = cell;
            usual &= cell >= parameter.min()
                    && cell <= parameter.max()
                    && !targets[p].isParent
                    && (!layout.values(p).isWhole() || cell == Math.rint(cell));
        }
        return usual || reconcile(row, cells, remarks);
    }

    /** As {@link #map}, quietly. A trial that broke down before all its parameters were written is of no use. */
    boolean mapFailure(Row row, double[] cells) {
        try {
            if (!map(row, cells, new Remarks())) {
                return false;
            }
        } catch (InputException spoilt) {
            return false;
        }
        for (int p = 0; p < targets.length; p++) {
            if (Double.isNaN(cells[p]) && targets[p].source.column() >= 0 && layout.isActive(p, cells)) {
                return false;
            }
        }
        return true;
    }

    private boolean reconcile(Row row, double[] cells, Remarks remarks) {
        boolean anyValue = false;
        boolean parentsKnown = true;
        for (int p = 0; p < targets.length; p++) {
            cells[p] = layout.values(p).tidy(cells[p]); // 0.1 + 0.2 is not beyond a bound of 0.3.
            anyValue |= !Double.isNaN(cells[p]);
            parentsKnown &= !(targets[p].isParent && Double.isNaN(cells[p]) && layout.isActive(p, cells));
        }
        if (!anyValue) {
            remarks.row("skipped, with no value of any parameter", row, -1);
            return false;
        }
        // A row from before a parent existed cannot say whether its children were active, so they keep their values.
        if (parentsKnown) {
            for (int p = 0; p < targets.length; p++) {
                cells[p] = layout.isActive(p, cells) ? cells[p] : Double.NaN;
            }
        }
        for (int p = 0; p < targets.length; p++) {
            if (targets[p].parameter.isLog() && cells[p] <= 0) {
                remarks.row(targets[p].notPositive, row, targets[p].source.column());
                return false;
            }
        }
        for (int p = 0; p < targets.length; p++) {
            remarkOn(p, row, cells, remarks);
        }
        return true;
    }

    private void remarkOn(int p, Row row, double[] cells, Remarks remarks) {
        Target target = targets[p];
        Parameter parameter = target.parameter;
        int column = target.source.column();
        if (Double.isNaN(cells[p])) {
            if (layout.isActive(p, cells)) {
                remarks.row(target.unknown, row, column);
            }
        } else if (!layout.values(p).isNumeric()) {
            if (cells[p] == ParameterColumn.UNLISTED) {
                remarks.row(target.unlisted, row, column);
                cells[p] = Double.NaN;
            }
        } else if (cells[p] < parameter.min() || cells[p] > parameter.max()) {
            remarks.row(target.outside, row, column);
        } else if (layout.values(p).isWhole() && cells[p] != Math.rint(cells[p])) {
            remarks.row(target.fractional, row, column);
        }
    }
}
