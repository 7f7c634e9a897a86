package dev.preheat.studies.internal.host;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.util.Arrays;

/**
 * How text crosses between Java and the system. Arguments and file names are bytes there, which Java converts by the
 * locale that it started in. What does not fit becomes "?" on the way out and U+FFFD on the way in, with no error.
 *
 * @param locale the encoding of file names, and of arguments coming in
 * @param outgoing the encoding in which Java passes arguments to a command
 */
public record HostText(Charset locale, Charset outgoing) {
    public static final HostText HERE = here();

    private static HostText here() {
        if (System.getProperty("os.name").startsWith("Windows")) {
            return new HostText(UTF_8, UTF_8); // Its calls take Unicode.
        }
        String name = System.getProperty("sun.jnu.encoding", UTF_8.name());
        Charset locale = Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
        return new HostText(locale, Runtime.version().feature() > 17 ? locale : Charset.defaultCharset());
    }

    /** Ends a message about text that the locale has no bytes for. */
    public String remedy() {
        return "Java runs in a locale of " + locale + "; start it with LC_ALL=C.UTF-8, or another UTF-8 locale that"
                + " `locale -a` lists";
    }

    /** Refuses text from the system, such as an argument or a file's name, of which Java could not read every byte. */
    public void requireIntact(String what, String text) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException(what + " \"" + text + "\" has bytes that cannot be read"
                    + (locale.equals(UTF_8) ? " as UTF-8" : ": " + remedy()));
        }
    }

    /** Returns whether a failure comes of a path that the locale cannot spell. */
    public boolean explains(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof InvalidPathException path
                    && !locale.newEncoder().canEncode(path.getInput())) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the bytes that a command must get for an argument: those of the locale, or UTF-8 where that is plain ASCII.
     *
     * @throws IllegalArgumentException if there are none
     */
    public byte[] bytes(String argument) {
        Charset charset = locale.equals(US_ASCII) ? UTF_8 : locale;
        if (!charset.newEncoder().canEncode(argument)) {
            throw new IllegalArgumentException("\"" + argument + "\" cannot be passed to a command: " + remedy());
        }
        return argument.getBytes(charset);
    }

    /** Returns whether Java by itself gives a command the right {@link #bytes}. */
    public boolean passes(String argument) {
        return Arrays.equals(bytes(argument), argument.getBytes(outgoing));
    }
}
