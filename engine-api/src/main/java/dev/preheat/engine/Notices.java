package dev.preheat.engine;

import dev.preheat.engine.internal.KeptFiles;
import dev.preheat.engine.internal.NativeFolder;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Messages that a user needs once. A study may start a thousand processes, so each leaves a mark on disk. */
final class Notices {
    private static final Logger LOG = System.getLogger(Engines.class.getName());
    private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

    private Notices() {}

    static void once(Level level, String message) {
        boolean first = LOG.isLoggable(level) && SAID.add(message) && mark(message);
        LOG.log(first ? level : Level.DEBUG, "{0}", message);
    }

    private static boolean mark(String message) {
        try {
            Files.createFile(NativeFolder.of("notices").resolve(KeptFiles.name(List.of(message))));
            return true;
        } catch (FileAlreadyExistsException said) {
            return false;
        } catch (IOException | EngineException noMark) {
            return true;
        }
    }
}
