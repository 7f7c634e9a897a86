package dev.preheat.studies.internal.table;

import dev.preheat.studies.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts files into pieces between rows. A cut depends only on the bytes before it and a few after, so adding rows to a
 * file changes only its last piece. For one thread.
 */
public final class Splitter {
    /** Holds any line within {@link Limits#LINE}, and is quick to parse again even before the JVM has warmed up. */
    private static final int WINDOW = 1 << 19;

    private static final long EACH_BYTE = 0x0101010101010101L;

    private final byte[] window = new byte[WINDOW];
    private final ByteBuffer words = ByteBuffer.wrap(window).order(ByteOrder.nativeOrder());

    /** Hands over a file's pieces in order: always at least one. */
    public void split(Path file, Consumer<Piece> action) {
        try (InputStream in = Utf8Stream.open(file)) {
            Pieces pieces = new Pieces(file, in);
            while (pieces.hasNext()) {
                action.accept(pieces.next());
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    /** Starts on a stream that the caller closes, and that messages call {@code file}. It ends any earlier one. */
    public Pieces split(Path file, InputStream raw) throws IOException {
        return new Pieces(file, Utf8Stream.unwrap(file, raw, false));
    }

    /** A file's pieces, in order: always at least one. */
    public final class Pieces {
        private final Path file;
        private final InputStream in;
        private final Format format;
        private @Nullable Piece first;
        private int length;

        private Pieces(Path file, InputStream in) throws IOException {
            this.file = file;
            this.in = in;
            length = in.readNBytes(window, 0, WINDOW);
            format = Format.of(window, length);
        }

        public boolean hasNext() {
            return first == null || length > 0;
        }

        public Piece next() throws IOException {
            byte[] bytes;
            if (format == Format.DATABASE || format.limit > 0) {
                bytes = format == Format.DATABASE ? new byte[0] : whole(file, in, length, format);
                length = 0;
            } else {
                bytes = Arrays.copyOf(window, length < WINDOW ? length : cut(format));
                int rest = length - bytes.length;
                System.arraycopy(window, bytes.length, window, 0, rest);
                length = length < WINDOW ? 0 : rest + in.readNBytes(window, rest, WINDOW - rest);
            }
            Piece piece = new Piece(file, format, bytes, first);
            first = first == null ? piece : first;
            return piece;
        }
    }

    private byte[] whole(Path file, InputStream in, int length, Format format) throws IOException {
        byte[] rest = in.readNBytes(format.limit + 1 - length);
        if (length + rest.length > format.limit) {
            throw new InputException(file, format.tooLarge());
        }
        byte[] bytes = Arrays.copyOf(window, length + rest.length);
        System.arraycopy(rest, 0, bytes, length, rest.length);
        return bytes;
    }

    /** Returns the position after the last row that ends in the full window, or its end, where no line does and the limit is passed. */
    private int cut(Format format) {
        int cut = format == Format.DELIMITED ? afterLastUnquotedLineEnd() : 0;
        // If a quote seems never to close, any line end will do: the parser says where the quote opened.
        cut = cut > 0 ? cut : afterLastLineEnd(0, WINDOW);
        return cut > 0 ? cut : WINDOW;
    }

    private int afterLastUnquotedLineEnd() {
        int cut = 0;
        for (int from = 0; from < WINDOW; ) {
            int quote = nextQuote(from);
            cut = Math.max(cut, afterLastLineEnd(from, quote));
            from = quote < WINDOW && opensCell(quote) ? nextQuote(quote + 1) + 1 : quote + 1;
        }
        return cut;
    }

    /** A quote inside a cell, as in {@code 5" disk}, is text. One after a quote continues a quoted cell. */
    private boolean opensCell(int quote) {
        int before = quote - 1;
        while (before >= 0 && window[before] == ' ') {
            before--;
        }
        return before < 0 || (Dialect.DELIMITERS + "\"\r\n").indexOf(window[before]) >= 0;
    }

    /** Passes over eight bytes at a time while none is a quote, by the usual test for a zero byte in a word. */
    private int nextQuote(int from) {
        int start = from;
        for (; start <= WINDOW - Long.BYTES; start += Long.BYTES) {
            long word = words.getLong(start) ^ ('"' * EACH_BYTE);
            if (((word - EACH_BYTE) & ~word & (EACH_BYTE << 7)) != 0) {
                break;
            }
        }
        for (int at = start; at < WINDOW; at++) {
            if (window[at] == '"') {
                return at;
            }
        }
        return WINDOW;
    }

    private int afterLastLineEnd(int from, int to) {
        for (int at = to - 1; at >= from; at--) {
            if (window[at] == '\n' || (window[at] == '\r' && at + 1 < WINDOW)) {
                return at + 1;
            }
        }
        return 0;
    }
}
