package dev.preheat.problems.internal.outcomes;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.preheat.History;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.problems.internal.experiment.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * A gzipped CSV file of evaluations: a column "task", then the parameters, then {@code y} and further outcomes. A
 * row whose {@code y} is empty has failed, and has no outcomes.
 */
record RecordedTable(List<Parameter> parameters, Map<String, List<Row>> tasks) {
    record Row(Point point, Map<String, Double> outcomes) {}

    /**
     * Reads a table.
     *
     * @param logs the parameters that are on a log scale
     * @param outcomes the columns to read besides the parameters
     * @throws IllegalArgumentException naming the file, line and cause
     */
    static RecordedTable read(Path file, Set<String> logs, String... outcomes) {
        List<NamedCsvRecord> records = records(file);
        List<String> header = records.isEmpty() ? List.of() : records.get(0).getHeader();
        if (header.indexOf("task") != 0 || header.indexOf("y") < 2 || !header.containsAll(List.of(outcomes))) {
            throw new IllegalArgumentException(file + ": expected rows under the columns task, some parameters, and "
                    + String.join(", ", outcomes));
        }
        List<Parameter> parameters = header.subList(1, header.indexOf("y")).stream()
                .map(name -> parameter(file, records, name, logs.contains(name)))
                .toList();
        Map<String, List<Row>> tasks = new LinkedHashMap<>();
        for (NamedCsvRecord record : records) {
            Map<String, Object> point = new LinkedHashMap<>();
            parameters.forEach(parameter -> point.put(
                    parameter.name(),
                    parameter.type() == Parameter.Type.CHOICE
                            ? record.getField(parameter.name())
                            : (Object) number(file, record, parameter.name())));
            Map<String, Double> values = record.getField("y").isEmpty()
                    ? Map.of()
                    : Stream.of(outcomes).collect(Collectors.toMap(name -> name, name -> number(file, record, name)));
            tasks.computeIfAbsent(record.getField("task"), name -> new ArrayList<>())
                    .add(new Row(Point.of(point), values));
        }
        return new RecordedTable(parameters, tasks);
    }

    /** Returns the rows of a run's task. The tasks take turns. */
    List<Row> current(Run run) {
        return List.copyOf(tasks.values()).get(run.index() % tasks.size());
    }

    /** Returns random rows of each task but the run's own, with or without the failed ones. */
    History history(Run run, int rows, boolean withFailures) {
        UniformRandomProvider random = run.random("history");
        List<String> others = new ArrayList<>(tasks.keySet());
        others.remove(run.index() % tasks.size());
        List<PastTask> past = new ArrayList<>();
        for (String name : others) {
            PastTask.Builder task = PastTask.builder(name, space().build());
            for (Row row : sample(Objects.requireNonNull(tasks.get(name)), rows, random)) {
                if (!row.outcomes.isEmpty()) {
                    task.add(row.point, row.outcomes);
                } else if (withFailures) {
                    task.fail(row.point);
                }
            }
            past.add(task.build());
        }
        return History.of(past);
    }

    Space.Builder space() {
        Space.Builder space = Space.builder();
        parameters.forEach(space::add);
        return space;
    }

    static <T> List<T> sample(List<T> rows, int count, UniformRandomProvider random) {
        return rows.size() <= count ? rows : ListSampler.sample(random, rows, count);
    }

    private static List<NamedCsvRecord> records(Path file) {
        try (InputStream bytes = Files.newInputStream(file);
                CsvReader<NamedCsvRecord> reader =
                        CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(new GZIPInputStream(bytes))) {
            return reader.stream().toList();
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException(file + ": no such file", e);
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            throw new IllegalArgumentException(file + ": cannot be read as gzipped CSV: " + e.getMessage(), e);
        }
    }

    /** A column with no number in it is a choice. */
    private static Parameter parameter(Path file, List<NamedCsvRecord> records, String name, boolean log) {
        if (records.stream().noneMatch(record -> record.getField(name).matches("[-+.0-9eE]*[0-9]"))) {
            return Parameter.choice(
                    name,
                    records.stream()
                            .map(record -> record.getField(name))
                            .distinct()
                            .sorted()
                            .toList());
        }
        var range = records.stream()
                .mapToDouble(record -> number(file, record, name))
                .summaryStatistics();
        Parameter real = Parameter.real(name, range.getMin(), range.getMax());
        return log ? real.log() : real;
    }

    private static double number(Path file, NamedCsvRecord record, String column) {
        try {
            return new BigDecimal(record.getField(column)).doubleValue();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    file + " line " + record.getStartingLineNumber() + ": \"" + column + "\" is \""
                            + record.getField(column) + "\"; expected a number",
                    e);
        }
    }
}
