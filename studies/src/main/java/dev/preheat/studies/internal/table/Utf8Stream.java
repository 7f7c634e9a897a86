package dev.preheat.studies.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.studies.InputException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** A file's bytes with gzip undone, the byte-order mark removed, and UTF-16 or UTF-32 turned into UTF-8. */
final class Utf8Stream extends InputStream {
    private static final int PEEK = 64;
    private static final int BUFFER = 1 << 14;

    private final Reader wide;
    private final char[] chars = new char[BUFFER + 1];
    private ByteArrayInputStream encoded = new ByteArrayInputStream(new byte[0]);

    private Utf8Stream(InputStream in, Charset charset) {
        wide = new BufferedReader(new InputStreamReader(in, charset.newDecoder()));
    }

    static InputStream open(Path file) throws IOException {
        InputStream in = new FileInputStream(file.toFile());
        try {
            return unwrap(file, in, false);
        } catch (IOException | InputException e) {
            in.close();
            throw e;
        }
    }

    static InputStream unwrap(Path file, InputStream raw, boolean unzipped) throws IOException {
        PushbackInputStream in = new PushbackInputStream(raw, PEEK);
        byte[] peeked = in.readNBytes(PEEK);
        in.unread(peeked);
        String start = new String(peeked, ISO_8859_1);
        if (start.startsWith("\37\213") && !unzipped) {
            return unwrap(file, new GZIPInputStream(in, BUFFER), true);
        } else if (start.startsWith("PK\3\4")) {
            return in;
        } else if (start.startsWith("\320\317\21\340")) {
            throw new InputException(file, "is an .xls workbook, or has a password; save the table as .xlsx or CSV");
        } else if (start.startsWith("PAR1\25")) {
            throw new InputException(
                    file, "is a Parquet file; save the table as CSV, or name it by a URI and run the study on Spark");
        } else if (start.startsWith("\357\273\277")) {
            in.skipNBytes(start.startsWith("\357\273\277", 3) ? 6 : 3);
            return in;
        } else if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
            return new Utf8Stream(in, Charset.forName("UTF-32"));
        } else if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
            return new Utf8Stream(in, Charset.forName("UTF-16"));
        } else if (looksLikeUtf16(peeked, 1)) {
            return new Utf8Stream(in, UTF_16LE);
        } else if (looksLikeUtf16(peeked, 0)) {
            return new Utf8Stream(in, UTF_16BE);
        }
        return in;
    }

    /** Without a mark, UTF-16 shows in its ASCII characters: a zero at {@code high} and none in the other byte. */
    private static boolean looksLikeUtf16(byte[] bytes, int high) {
        int ascii = 0;
        for (int i = 0; i + 1 < bytes.length; i += 2) {
            ascii += bytes[i + high] == 0 && bytes[i + 1 - high] > 0 ? 1 : 0;
        }
        return ascii > bytes.length / 4;
    }

    @Override
    public int read() throws IOException {
        return fill() ? encoded.read() : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        return fill() ? encoded.read(target, offset, length) : -1;
    }

    @Override
    public void close() throws IOException {
        wide.close();
    }

    private boolean fill() throws IOException {
        if (encoded.available() == 0) {
            int count = wide.read(chars, 0, BUFFER);
            if (count < 0) {
                return false;
            }
            if (Character.isHighSurrogate(chars[count - 1])) {
                chars[count++] = (char) wide.read();
            }
            encoded = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
        }
        return true;
    }
}
