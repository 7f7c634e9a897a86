package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run of whole rows from a file, not yet decoded. What it says depends only on its own bytes and those of the file's
 * first piece, which has the header; so does its {@link #digest}.
 */
public final class Piece {
    private final Path file;
    private final Format format;
    private final byte[] bytes;
    private final Piece first;
    private final long digest;

    /** In the first piece, once some piece has been parsed: the file's layout. */
    private @Nullable DelimitedFile layout;

    private @Nullable Header jsonHeader;

    Piece(Path file, Format format, byte[] bytes, @Nullable Piece first) {
        this.file = file;
        this.format = format;
        this.bytes = bytes;
        this.first = first == null ? this : first;
        Checksum content = new Checksum();
        if (first != null) {
            content.add(first.digest);
        }
        content.add(bytes);
        digest = content.value();
    }

    public Path file() {
        return file;
    }

    public boolean isFirst() {
        return first == this;
    }

    /** Returns false for a database, which is queried afresh each time. */
    public boolean hasDigest() {
        return format != Format.DATABASE;
    }

    public long digest() {
        return digest;
    }

    /** Returns the number of bytes. */
    public int length() {
        return bytes.length;
    }

    /** Returns the number of line ends, and refuses a line that is too long. */
    public long countLines(long linesBefore) {
        if (format == Format.DATABASE || format == Format.WORKBOOK) {
            return 0;
        }
        int longest = Math.max(format.limit, Limits.LINE);
        long lines = 0;
        for (int start = 0; start < bytes.length; ) {
            int end = start;
            while (end < bytes.length && bytes[end] != '\n' && bytes[end] != '\r') {
                end++;
            }
            if (end - start > longest) {
                throw new InputException(file, linesBefore + lines + 1, Limits.exceeded(longest, "bytes"));
            }
            lines += end < bytes.length ? 1 : 0;
            start = end + (end + 1 < bytes.length && bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
        }
        return lines;
    }

    /** Hands over the piece's tables. Remarks on the header are made by the first piece alone. */
    public void tables(Wanted wanted, long linesBefore, Remarks remarks, Consumer<Table> action) {
        switch (format) {
            case DATABASE -> OptunaTable.read(file, OptunaDatabase.read(file), wanted, remarks, action);
            case JOURNAL ->
                OptunaTable.read(file, OptunaJournal.read(file, text(0, remarks), remarks), wanted, remarks, action);
            case WORKBOOK -> Workbook.read(file, bytes, wanted, remarks, action);
            case SMAC -> {
                SmacTable runs = new SmacTable(file, text(0, remarks));
                if (!runs.isEmpty()) {
                    action.accept(runs);
                }
            }
            case JSON_ARRAY, JSON_LINES -> action.accept(json(linesBefore, remarks));
            case DELIMITED -> action.accept(delimited(wanted, linesBefore, remarks));
        }
    }

    private Table json(long linesBefore, Remarks remarks) {
        String text = text(linesBefore, remarks);
        if (!isFirst() && first.jsonHeader == null) {
            first.jsonHeader = first.json(0, new Remarks()).header();
        }
        return new JsonTable(file, text, linesBefore, first.jsonHeader);
    }

    private Table delimited(Wanted wanted, long linesBefore, Remarks remarks) {
        String text = text(linesBefore, remarks);
        if (first.layout == null) {
            String start = isFirst() ? text : first.text(0, new Remarks());
            Dialect dialect = Dialect.of(file, start, wanted.names(), Dialect.DELIMITERS);
            first.layout = new DelimitedFile(dialect, start, wanted.names());
        }
        return first.layout.table(text, linesBefore, isFirst(), "", remarks);
    }

    private String text(long linesBefore, Remarks remarks) {
        return TextFile.decode(file, bytes, linesBefore, remarks);
    }
}
