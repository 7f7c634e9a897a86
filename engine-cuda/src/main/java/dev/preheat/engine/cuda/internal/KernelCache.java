package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.EngineMemoryException;
import dev.preheat.engine.internal.KeptFiles;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Compiled kernels on disk. A file is named for all that its image depends on, and ends in the image's SHA-256, because
 * the driver trusts an image to be whole.
 *
 * @param folder one that only this user can write to
 */
record KernelCache(Supplier<Path> folder) {
    private static final Logger LOG = System.getLogger(KernelCache.class.getName());
    private static final int HASH_BYTES = 32;

    /** Loads the kept image for a key. If there is none that loads, it compiles one and keeps it. */
    <T> T load(List<String> key, Supplier<byte[]> compile, Function<byte[], T> loader) {
        String name = KeptFiles.name(key) + ".bin";
        try {
            byte[] file = Files.readAllBytes(folder.get().resolve(name));
            byte[] image = Arrays.copyOf(file, Math.max(0, file.length - HASH_BYTES));
            if (Arrays.equals(file, sealed(image))) {
                return loader.apply(image);
            }
            LOG.log(Level.DEBUG, "compiling the kernels again: {0} is damaged", name);
        } catch (NoSuchFileException first) {
            LOG.log(Level.DEBUG, "compiling the kernels for the first time");
        } catch (EngineMemoryException full) {
            throw full;
        } catch (IOException | EngineException e) {
            LOG.log(Level.DEBUG, "compiling the kernels again: {0}", e.getMessage());
        }
        byte[] image = compile.get();
        try {
            KeptFiles.replace(folder.get().resolve(name), sealed(image));
        } catch (IOException | EngineException e) {
            LOG.log(Level.WARNING, "cannot keep the compiled kernels, so every process will compile them: {0}", e);
        }
        return loader.apply(image);
    }

    private static byte[] sealed(byte[] image) {
        byte[] file = Arrays.copyOf(image, image.length + HASH_BYTES);
        System.arraycopy(KeptFiles.sha256().digest(image), 0, file, image.length, HASH_BYTES);
        return file;
    }
}
