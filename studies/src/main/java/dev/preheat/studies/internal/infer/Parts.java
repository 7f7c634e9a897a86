package dev.preheat.studies.internal.infer;

import dev.preheat.Goal;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.table.Cells;
import dev.preheat.studies.internal.table.OptunaStudy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The Optuna studies and workbook sheets that are read together, which must all be about the same problem. */
final class Parts {
    private record Part(String name, List<Goal> goals, List<String> metrics, Set<String> parameters) {}

    private final List<String> wanted;
    private final Set<String> offered = new LinkedHashSet<>();
    private final List<Part> parts = new ArrayList<>();

    /** {@code wanted} is empty for all. */
    Parts(List<String> wanted) {
        this.wanted = wanted;
    }

    boolean admits(String name) {
        offered.add(name);
        return wanted.isEmpty() || wanted.contains(name);
    }

    void addStudy(Path file, OptunaStudy study) {
        add(file, "studies", "--study", new Part(study.name(), study.goals(), study.metrics(), study.parameters()));
    }

    void addSheet(Path file, String name, Set<String> columns) {
        add(file, "sheets", "--sheet", new Part(name, List.of(), List.of(), columns));
    }

    /** Refuses a wanted name that no file had. */
    void requireAllFound(Path file) {
        for (String name : wanted) {
            if (!offered.contains(name)) {
                throw new InputException(
                        file,
                        "has no Optuna study with trials, and no sheet, named " + Cells.quoted(name)
                                + (offered.isEmpty() ? "" : "; it has " + Cells.listed(List.copyOf(offered))));
            }
        }
    }

    private void add(Path file, String kind, String option, Part part) {
        List<Part> earlier = parts.stream()
                .filter(other -> other.goals.isEmpty() == part.goals.isEmpty())
                .toList();
        parts.add(part);
        if (earlier.isEmpty()) {
            return;
        }
        Part first = earlier.get(0);
        String difference;
        if (!first.goals.equals(part.goals)) {
            difference = "goals (" + words(first.goals) + ", and " + words(part.goals) + ")";
        } else if (!first.metrics.isEmpty() && !part.metrics.isEmpty() && !first.metrics.equals(part.metrics)) {
            difference = "objectives (" + Cells.listed(first.metrics) + ", and " + Cells.listed(part.metrics) + ")";
        } else if (wanted.isEmpty()
                && earlier.stream().noneMatch(other -> overlap(other.parameters, part.parameters))) {
            difference = "parameters";
        } else {
            return;
        }
        throw new InputException(
                file,
                "the " + kind + " " + Cells.quoted(first.name) + " and " + Cells.quoted(part.name) + " have different "
                        + difference + "; choose with " + option + ", once for each to read, among "
                        + Cells.listed(List.copyOf(offered)));
    }

    /** One space may grow out of another, but two models can share a few names, such as a rate and a depth. */
    private static boolean overlap(Set<String> one, Set<String> other) {
        long shared = one.stream().filter(other::contains).count();
        return shared == Math.min(one.size(), other.size()) || 2 * shared >= one.size() + other.size() - shared;
    }

    private static String words(List<Goal> goals) {
        return goals.stream().map(goal -> goal.name().toLowerCase(Locale.ROOT)).collect(Collectors.joining("/"));
    }
}
