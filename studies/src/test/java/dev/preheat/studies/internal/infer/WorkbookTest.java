package dev.preheat.studies.internal.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.PastTask;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class WorkbookTest extends InferenceTestBase {
    private Path workbook(Consumer<Workbook> filler) throws IOException {
        Path file = folder.resolve("lab.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", "1.0")) {
            filler.accept(book);
        }
        return file;
    }

    private static void row(Worksheet sheet, int row, Object... cells) {
        for (int column = 0; column < cells.length; column++) {
            if (cells[column] instanceof Number number) {
                sheet.value(row, column, number);
            } else if (cells[column] instanceof LocalDate date) {
                sheet.value(row, column, date);
                sheet.style(row, column).format("dd/mm/yyyy").set();
            } else if (cells[column] instanceof Boolean truth) {
                sheet.value(row, column, truth);
            } else if (cells[column] != null) {
                sheet.value(row, column, (String) cells[column]);
            }
        }
    }

    private static Worksheet trials(Workbook book, String name, String setting, Object lastYield) {
        Worksheet sheet = book.newWorksheet(name);
        row(sheet, 0, setting, "yield");
        row(sheet, 1, 60, 41);
        row(sheet, 3, 80, lastYield);
        return sheet;
    }

    @Test
    void readsASheetAsItIsShown() throws IOException {
        Inferred study = infer(
                workbook(book -> {
                    row(book.newWorksheet("About"), 0, "Screen of \"May\"");
                    book.newWorksheet("Empty");
                    Worksheet sheet = book.newWorksheet("Runs");
                    row(sheet, 0, null, "Coupling screen");
                    row(sheet, 2, null, "task", "Date", "Conc\n(M)", "dry", "solvent", "Yield");
                    row(sheet, 3, null, null, null, "mol/L", null, null, "%");
                    row(sheet, 4, null, "a", LocalDate.of(2025, 2, 1), 1.234, true, "a, \"b\"", 0.07, null, "odd");
                    row(sheet, 5, null, "b", LocalDate.of(2025, 1, 2), "0,5", false, "c", 0.415);
                    sheet.range(4, 6, 5, 6).style().format("0.0%").set();
                }),
                only());
        assertThat(history(study).tasks())
                .map(task -> task.name() + " " + task.point(0) + " " + task.value(0))
                .containsExactly(
                        "b {Conc (M)=0.5, dry=false, solvent=c} 41.5",
                        "a {Conc (M)=1.234, dry=true, solvent=a, \"b\"} 7.0");
        assertThat(notes).anyMatch(note -> note.endsWith("without the study's columns: \"About\""));
    }

    @Test
    void eachVisibleSheetOfTrialsIsATask() throws IOException {
        Path file = workbook(book -> {
            trials(book, "week 10", "temp", 66);
            trials(book, "week 9", "temp", 67);
            trials(book, "old", "temp", 68).setVisibilityState(VisibilityState.HIDDEN);
        });
        assertThat(history(infer(file, only())).tasks())
                .map(PastTask::name)
                .containsExactly("lab/week 9", "lab/week 10");
        assertThat(notes).anyMatch(note -> note.endsWith("hidden sheets: \"old\""));
        assertThat(history(infer(file, only("week 9"))).tasks()).singleElement().matches(task -> task.value(1) == 67);
    }

    @Test
    void errorsNameTheSheetAndTheRow() throws IOException {
        assertThatThrownBy(() -> infer(workbook(book -> trials(book, "May", "temp", "6o")), only()))
                .hasMessageContaining("line 4: in the sheet \"May\": \"yield\" is \"6o\"");
        Path unrelated = workbook(book -> {
            trials(book, "oven", "temp", 66);
            trials(book, "press", "bar", 66);
        });
        assertThatThrownBy(() -> infer(unrelated, only())).hasMessageContainingAll("different parameters", "--sheet");
    }

    @Test
    void aLongSheetIsReadToItsEnd() throws IOException {
        int rows = 30_000;
        Path file = workbook(book -> {
            for (String name : List.of("a", "b")) {
                Worksheet sheet = book.newWorksheet(name);
                row(sheet, 0, "x", "loss");
                for (int i = 1; i <= (name.equals("a") ? rows : 2); i++) {
                    row(sheet, i, Math.sqrt(i), i);
                }
            }
        });
        PastTask task = history(infer(file, only())).tasks().get(0);
        assertThat(task.size()).isEqualTo(rows);
        assertThat(task.row(rows - 1)).containsExactly(Math.sqrt(rows));
    }

    @Test
    void damagedAndOversizedWorkbooksAreRefused() throws IOException {
        Path file = workbook(book -> trials(book, "May", "temp", 66));
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 900));
        assertThatThrownBy(() -> infer(file, only())).hasMessageContaining("is a damaged workbook");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
            byte[] megabyte = new byte[1_000_000];
            for (int i = 0; i <= 100; i++) {
                zip.write(megabyte);
            }
        }
        assertThatThrownBy(() -> infer(file, only())).hasMessageContaining("unpacked, it has more than 100,000,000");
    }
}
