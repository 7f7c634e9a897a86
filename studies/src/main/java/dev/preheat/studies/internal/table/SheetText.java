package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/** Turns a sheet into CSV, a stretch at a time, so that it meets the same rules. Each row keeps its number as a line. */
final class SheetText {
    private enum Style {
        NUMBER,
        PERCENT,
        DATE,
        CLOCK
    }

    private static final int STRETCH_CHARS = 1 << 19;
    private static final int MOST_ROWS = 1 << 20;

    /** In a number format: text in quotes, escaped or padding characters, and colours or locales in brackets. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

    /** Spreadsheets show 15 digits, and store a typed 0.1 with 17. */
    private static final MathContext SHOWN = new MathContext(15);

    private final Path file;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final LocalDateTime epoch;
    private final Map<Integer, Style> styles = new HashMap<>();
    private int width;
    private long lines;
    private long cells;

    SheetText(Path file, Iterator<org.dhatim.fastexcel.reader.Row> rows, boolean from1904) {
        this.file = file;
        this.rows = rows;
        epoch = from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
    }

    boolean hasNext() {
        return rows.hasNext();
    }

    /** Returns the number of lines so far. */
    long lines() {
        return lines;
    }

    /** Returns the next rows. The first stretch has the header, so columns beyond its width have no name. */
    String next() {
        boolean first = lines == 0;
        List<List<String>> stretch = new ArrayList<>();
        for (long chars = 0; chars < STRETCH_CHARS && rows.hasNext(); ) {
            org.dhatim.fastexcel.reader.Row row = rows.next();
            cells += row.getCellCount();
            if (row.getRowNum() > MOST_ROWS || cells > Limits.SHEET_CELLS) {
                throw new InputException(file, Limits.exceeded(Limits.SHEET_CELLS, "cells, empty ones included"));
            }
            for (lines++; lines < row.getRowNum(); lines++) {
                stretch.add(List.of());
            }
            List<String> texts = texts(row);
            stretch.add(texts);
            width = first ? Math.max(width, texts.size()) : width;
            chars += width + texts.stream().mapToLong(String::length).sum();
        }
        StringBuilder text = new StringBuilder();
        for (List<String> texts : stretch) {
            for (int column = 0; column < width && !texts.isEmpty(); column++) {
                text.append(column > 0 ? "," : "").append(column < texts.size() ? texts.get(column) : "");
            }
            text.append('\n');
        }
        return text.toString();
    }

    private List<String> texts(org.dhatim.fastexcel.reader.Row row) {
        List<String> texts = new ArrayList<>();
        long chars = 0;
        for (int column = 0; column < row.getCellCount(); column++) {
            Cell cell = row.getCell(column);
            String text = cell == null ? "" : text(cell);
            if (!text.isEmpty()) {
                while (texts.size() < column) {
                    texts.add("");
                }
                texts.add(text);
                chars += text.length();
            }
            if (chars > Limits.LINE) {
                throw new InputException(file, lines, Limits.exceeded(Limits.LINE, "bytes"));
            }
        }
        return texts;
    }

    /** A formula gives the value that was last saved for it. */
    private String text(Cell cell) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal number && Double.isFinite(number.doubleValue())) {
            return switch (style(cell)) {
                case NUMBER -> number(number.doubleValue());
                case PERCENT -> number(number.round(SHOWN).scaleByPowerOfTen(2).doubleValue()) + "%";
                case DATE -> date(number).toString().replace("T00:00", "");
                case CLOCK -> date(number).format(DateTimeFormatter.ISO_LOCAL_TIME);
            };
        }
        String text = value == null ? Objects.toString(cell.getRawValue(), "") : value.toString();
        return text.isBlank()
                ? ""
                : '"' + text.strip().replace("\"", "\"\"").replace("\r", "").replace('\n', ' ') + '"';
    }

    private LocalDateTime date(BigDecimal days) {
        return epoch.plusSeconds(Math.round(86_400 * Math.max(-1e6, Math.min(days.doubleValue(), 3e6))));
    }

    /** A stored number is beyond doubt, so 1.234 gets a zero that keeps it from being read as thousands. */
    private static String number(double number) {
        String text = number == (long) number ? Long.toString((long) number) : Double.toString(number);
        return Numbers.isAmbiguous(text.toCharArray(), 0, text.length()) ? text + "0" : text;
    }

    private Style style(Cell cell) {
        Integer id = cell.getDataFormatId();
        return id == null ? Style.NUMBER : styles.computeIfAbsent(id, key -> style(key, cell));
    }

    /** The numbered formats are those of ECMA-376, part 1, 18.8.30; from 27 they are East Asian dates. */
    private static Style style(int id, Cell cell) {
        String code = LITERALS.matcher(Objects.toString(cell.getDataFormatString(), ""))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
        if (id == 9 || id == 10 || code.contains("%")) {
            return Style.PERCENT;
        } else if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || code.matches(".*(yy|d).*")) {
            return Style.DATE;
        }
        return (id >= 18 && id <= 21) || code.contains("h:m") ? Style.CLOCK : Style.NUMBER;
    }
}
