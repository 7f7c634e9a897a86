package dev.preheat.studies.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import dev.preheat.Parameter;
import dev.preheat.PastTask;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.infer.Inference;
import dev.preheat.studies.internal.table.PointsFile;
import dev.preheat.studies.internal.table.SamplesFile;
import dev.preheat.studies.internal.trial.Measured;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.UniqueElements;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

class ReaderPropertiesTest extends HistoryTestBase {
    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("preheat");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        Files.deleteIfExists(folder.resolve("runs.csv"));
        Files.delete(folder);
    }

    @Provide
    Arbitrary<String> awkwardText() {
        return Arbitraries.strings()
                .withChars("=+-@'\" \t\r\n,;|#{[1.aAé漢")
                .ofMinLength(1)
                .ofMaxLength(5)
                .filter(text -> !text.isBlank());
    }

    @Property(seed = "1", tries = 300)
    void exportReadsBackUnchangedAndHoldsNoFormula(
            @ForAll @Size(min = 3, max = 6) @UniqueElements List<@From("awkwardText") String> texts,
            @ForAll long seed) {
        String name = texts.get(0);
        space = Space.builder()
                .add(Parameter.choice(name, texts))
                .real("x", -1e100, 1e100)
                .build();
        Random random = new Random(seed);
        List<Export.Entry> trials = new ArrayList<>();
        List<PastTask> expected = new ArrayList<>();
        for (String text : texts) {
            Point point = Point.of(Map.of(name, text, "x", anyDouble(random)));
            double value = anyDouble(random);
            double variance = Math.abs(anyDouble(random));
            trials.add(new Export.Entry(text, 1, "complete", point, Map.of("profit", new Measured(value, variance))));
            expected.add(
                    PastTask.builder(text, space).add(point, value, variance).build());
        }
        StringWriter out = new StringWriter();
        Export.write(out, space, columns, trials);

        expected.sort(Comparator.comparing(PastTask::name, TaskOrder.NATURAL));
        assertThat(read(out.toString())).isEqualTo(lines(expected));
        assertThat(notes).allMatch(note -> note.contains("spelled almost alike"));
        CsvReader.builder()
                .ofCsvRecord(out.toString())
                .forEach(record -> assertThat(record.getFields())
                        .noneMatch(cell -> cell.matches("(?s)\\s*[=+@-].*") && !cell.matches("-[\\d.]+(E-?\\d+)?")));
    }

    private static double anyDouble(Random random) {
        return random.nextBoolean()
                ? (random.nextInt(20_000) - 10_000) / 1000.0
                : random.nextGaussian() * Math.pow(10, random.nextInt(120) - 60);
    }

    @Property(seed = "2", tries = 300)
    void anyMixOfSpellingsGivesTheSameResultsAndPoints(@ForAll long seed) {
        Random random = new Random(seed);
        String delimiter = pick(random, ",", ";", "\t", "|");
        Locale locale = pick(random, Locale.US, Locale.GERMANY, Locale.FRANCE, Locale.forLanguageTag("de-CH"));
        DecimalFormat numbers = new DecimalFormat(
                pick(random, "0.###", "#,##0.###", "0.0000"), DecimalFormatSymbols.getInstance(locale));
        String pad = pick(random, "", " ");
        boolean quoteAll = random.nextBoolean();
        List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3, 4));
        Collections.shuffle(order, random);

        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                pick(random, "servers", "Servers"), "KERNEL", "gamma", pick(random, "profit", "Profit"), "note"));
        PastTask.Builder expected = PastTask.builder("runs", space);
        for (int i = 0, count = 1 + random.nextInt(8); i < count; i++) {
            int servers = 1 + random.nextInt(5000);
            // The first gamma is below 1, which proves the decimal mark.
            BigDecimal gamma = BigDecimal.valueOf(1 + random.nextInt(i == 0 ? 999 : 9999), 3);
            BigDecimal profit = BigDecimal.valueOf(random.nextInt(4_000_000) - 2_000_000, 3);
            boolean rbf = i == 0 || random.nextBoolean();
            expected.add(
                    new double[] {servers, rbf ? 1 : 0, rbf ? gamma.doubleValue() : Double.NaN},
                    profit.doubleValue(),
                    Double.NaN);
            rows.add(List.of(
                    numbers.format(servers),
                    rbf ? "rbf" : pick(random, "linéaire", "Linéaire"),
                    rbf ? numbers.format(gamma) : pick(random, "", "NA", "-"),
                    numbers.format(profit),
                    pick(random, "", "a, b; c", "say \"hi\"", "two\nlines")));
        }
        String end = pick(random, "\n", "\r\n", "\r");
        StringBuilder text = new StringBuilder(pick(random, "", "Runs, May; final" + end + end));
        for (List<String> row : rows) {
            text.append(order.stream()
                    .map(row::get)
                    .map(cell -> quoteAll || cell.contains(delimiter) || cell.contains("\"") || cell.contains("\n")
                            ? "\"" + cell.replace("\"", "\"\"") + "\""
                            : cell)
                    .collect(Collectors.joining(delimiter + pad)));
            text.append(end).append(pick(random, "", "", end));
        }
        String charset = pick(random, "UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM");
        Path file = write("runs.csv", text.toString().getBytes(Charset.forName(charset)));

        PastTask task = expected.build();
        assertThat(lines(tasks("runs.csv"))).as(text.toString()).isEqualTo(lines(List.of(task)));
        List<Point> points = PointsFile.read(file, space, note -> {});
        assertThat(points).hasSize(task.size()).endsWith(task.point(task.size() - 1));
    }

    @Property(seed = "3", tries = 500)
    void damageGivesResultsOrAnInputErrorAndNeverACrash(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = pick(
                        random,
                        "task,servers,kernel,gamma,profit,variance\na,3,rbf,0.5,1.25,1\nb,4,linéaire,,2,\na,5,\"rbf\",2,3,0\n",
                        "servers;gamma;profit\n1.200;0,5;1,250\n2;1;3\n",
                        "gamma\n1\n2\n",
                        "{\"servers\":3,\"kernel\":\"rbf\",\"gamma\":[1],\"profit\":1}\n{\"servers\":4,\"profit\":2e3}\n")
                .getBytes(UTF_8);
        byte[] likely = ",;\t\"'\r\n .e-9{}[:#".getBytes(UTF_8);
        for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextInt(4) == 0 ? (byte) random.nextInt(256) : likely[random.nextInt(likely.length)];
        }
        Path file = write("runs.csv", bytes);
        List<Runnable> readers = List.of(
                () -> tasks("runs.csv"),
                () -> PointsFile.read(file, space, note -> {}),
                () -> SamplesFile.read(file, "gamma", note -> {}),
                () -> Inference.of(List.of(file), null, note -> {}).tasks(note -> {}));
        for (Runnable reader : readers) {
            try {
                reader.run();
            } catch (InputException e) {
                assertThat(e.file()).isEqualTo(file);
                assertThat(e.line().orElse(1)).isBetween(1L, 9L);
            }
        }
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... options) {
        return options[random.nextInt(options.length)];
    }
}
