package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads the sheets of an .xlsx workbook that hold the wanted table. */
final class Workbook {
    private final Path file;
    private final ReadableWorkbook book;
    private final Wanted wanted;

    private Workbook(Path file, ReadableWorkbook book, Wanted wanted) {
        this.file = file;
        this.book = book;
        this.wanted = wanted;
    }

    static void read(Path file, byte[] bytes, Wanted wanted, Remarks remarks, Consumer<Table> action) {
        try {
            check(file, bytes);
            ReadingOptions withFormats = new ReadingOptions(true, false);
            try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(bytes), withFormats)) {
                new Workbook(file, book, wanted).readSheets(remarks, action);
            }
        } catch (InputException | CancellationException e) {
            throw e;
        } catch (LinkageError e) { // Spark 3.5 puts its own, older copy first.
            throw new InputException(
                    file, 0, "is a workbook, which needs commons-compress 1.26 or later; save the table as CSV", e);
        } catch (IOException | RuntimeException e) { // The library meets damage with many kinds of exception.
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new InputException(
                    file, 0, "is a damaged workbook or archive (" + cause + "); save it again, or as CSV", e);
        }
    }

    /** Counts what really unpacks, since the sizes that an archive declares may be wrong. */
    private static void check(Path file, byte[] bytes) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (entries.stream().noneMatch(entry -> entry.getName().matches("(?i).*xl[/\\\\]workbook\\d*\\.xml"))) {
                throw new InputException(file, "is an archive, but no .xlsx workbook; save the table as .xlsx or CSV");
            }
            byte[] buffer = new byte[1 << 16];
            long unpacked = 0;
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        unpacked += count;
                        if (unpacked > Limits.WORKBOOK) {
                            throw new InputException(file, "unpacked, it " + Format.WORKBOOK.tooLarge());
                        }
                    }
                }
            }
        }
    }

    private void readSheets(Remarks remarks, Consumer<Table> action) throws IOException {
        List<Sheet> fitting = new ArrayList<>();
        List<Sheet> others = new ArrayList<>();
        List<Sheet> hidden = new ArrayList<>();
        for (Sheet sheet : book.getSheets().toList()) {
            if (wanted.parts().test(sheet.getName())) {
                sort(sheet, fitting, others, hidden);
            }
        }
        if (fitting.isEmpty() && !others.isEmpty()) {
            fitting.add(others.remove(0)); // Reading it will say what it lacks.
        }
        if (!others.isEmpty()) {
            remarks.file("skipped the sheets without the study's columns: " + listed(others));
        }
        if (!hidden.isEmpty()) {
            remarks.file("skipped the hidden sheets: " + listed(hidden));
        }
        if (fitting.size() > 1) {
            remarks.file("read each of the sheets " + listed(fitting) + "; choose among them with history_only");
        }
        for (Sheet sheet : fitting) {
            try {
                read(sheet, fitting.size() > 1 ? sheet.getName() : "", remarks, action);
            } catch (InputException e) {
                String problem = "in the sheet " + Cells.quoted(sheet.getName()) + ": " + e.problem();
                throw new InputException(file, e.line().orElse(0), problem, e);
            }
        }
    }

    /** Adds a sheet to one of the lists, unless it is empty. */
    private void sort(Sheet sheet, List<Sheet> fitting, List<Sheet> others, List<Sheet> hidden) throws IOException {
        if (sheet.getVisibility() != SheetVisibility.VISIBLE) {
            hidden.add(sheet);
            return;
        }
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            String start = new SheetText(file, rows.iterator(), book.isDate1904()).next();
            if (!start.isBlank()) {
                Header header =
                        layout(start).table(start, 0, true, "", new Remarks()).header();
                (wanted.header().test(header) ? fitting : others).add(sheet);
            }
        }
    }

    private void read(Sheet sheet, String name, Remarks remarks, Consumer<Table> action) throws IOException {
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            SheetText text = new SheetText(file, rows.iterator(), book.isDate1904());
            String start = text.next();
            DelimitedFile layout = layout(start);
            action.accept(layout.table(start, 0, true, name, remarks));
            while (text.hasNext()) {
                long before = text.lines();
                action.accept(layout.table(text.next(), before, false, name, remarks));
            }
        }
    }

    private DelimitedFile layout(String start) {
        return new DelimitedFile(Dialect.of(file, start, wanted.names(), ","), start, wanted.names());
    }

    private static String listed(List<Sheet> sheets) {
        return Cells.listed(sheets.stream().map(Sheet::getName).toList());
    }
}
