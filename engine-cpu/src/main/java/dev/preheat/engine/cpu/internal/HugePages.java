package dev.preheat.engine.cpu.internal;

import com.sun.jna.Function;
import dev.preheat.engine.EngineException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Asks Linux for huge pages behind large matrices, which most distributions give only on request. In a virtual machine,
 * first touching a gigabyte in 4 KiB pages can take seconds. It is only advice: results are the same without it.
 */
final class HugePages {
    static final long BYTES = 2 << 20;

    /** Binding the call takes about as long as touching this much, so a process that needs less goes without. */
    private static final long WORTHWHILE_BYTES = 32 << 20;

    private static final int MADV_HUGEPAGE = 14;
    private static final Path SETTING = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");
    private static final AtomicLong REQUESTED = new AtomicLong();

    private HugePages() {}

    /** Both arguments are multiples of {@link #BYTES}. */
    static void advise(long address, long bytes) {
        if (REQUESTED.addAndGet(bytes) >= WORTHWHILE_BYTES && Call.MADVISE != null) {
            Call.MADVISE.invokeInt(new Object[] {address, bytes, MADV_HUGEPAGE});
        }
    }

    private static final class Call {
        static final @Nullable Function MADVISE = bind();

        private static @Nullable Function bind() {
            try {
                boolean onRequest =
                        Files.exists(SETTING) && Files.readString(SETTING).contains("[madvise]");
                return onRequest ? Jna.process().getFunction("madvise") : null;
            } catch (IOException | EngineException | LinkageError e) {
                System.getLogger(HugePages.class.getName()).log(Level.DEBUG, "not using huge pages: {0}", e.toString());
                return null;
            }
        }
    }
}
