package dev.preheat.engine.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Naming and writing the files that processes share in the {@link NativeFolder}. */
public final class KeptFiles {
    private KeptFiles() {}

    /** Returns a file name that differs for any other key. */
    public static String name(List<String> key) {
        MessageDigest digest = sha256();
        key.forEach(part -> digest.update((part.length() + ":" + part).getBytes(StandardCharsets.UTF_8)));
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }

    /** Writes a file so that a reader sees all of it or none. */
    public static void replace(Path file, byte[] contents) throws IOException {
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".", ".part");
        try {
            Files.write(draft, contents);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
