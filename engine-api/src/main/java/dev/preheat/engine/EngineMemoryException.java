package dev.preheat.engine;

import java.util.Locale;

/** An operation needs more memory than its engine has. */
public final class EngineMemoryException extends EngineException {
    private static final long serialVersionUID = 1;

    private final long neededBytes;
    private final long freeBytes;

    /** Creates the exception; {@code what} names the thing that does not fit, and it needs 0 bytes if that is unknown. */
    public EngineMemoryException(String what, long neededBytes, long freeBytes) {
        super(
                neededBytes == 0
                        ? String.format(
                                Locale.ROOT,
                                "%s needs more than the %,d bytes (%.1f GB) that are free",
                                what,
                                freeBytes,
                                freeBytes / 1e9)
                        : String.format(
                                Locale.ROOT,
                                "%s needs %,d bytes (%.1f GB), but %,d (%.1f GB) are free",
                                what,
                                neededBytes,
                                neededBytes / 1e9,
                                freeBytes,
                                freeBytes / 1e9));
        this.neededBytes = neededBytes;
        this.freeBytes = freeBytes;
    }

    /** Returns the bytes that the operation asked for, or 0 if a library did not say. */
    public long neededBytes() {
        return neededBytes;
    }

    /** Returns the bytes that were free. */
    public long freeBytes() {
        return freeBytes;
    }
}
