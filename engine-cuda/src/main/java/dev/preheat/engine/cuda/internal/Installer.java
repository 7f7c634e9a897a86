package dev.preheat.engine.cuda.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Installation;
import dev.preheat.engine.internal.KeptFiles;
import dev.preheat.engine.internal.NativeFolder;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Fetches a {@link Toolkit}, checks it, and unpacks what the engine needs. All of that happens in a staging folder,
 * and one rename makes the result visible, so that nothing is ever half installed.
 *
 * @param folder where the libraries go
 * @param maven the command that runs Maven
 */
record Installer(Toolkit toolkit, Path folder, String maven, Installation request) {
    void install() {
        request.notes().accept(Toolkit.LICENCE);
        Path staging = folder.resolveSibling("staging");
        try (FileChannel lockFile = FileChannel.open(folder.resolveSibling("lock"), CREATE, WRITE);
                FileLock lock = lockFile.tryLock()) {
            if (lock == null) {
                throw new EngineException("another process is installing into " + folder + "; wait for it to finish");
            }
            // A process that was killed may have left one.
            delete(staging.toFile());
            if (Toolkit.LIBRARIES.stream().allMatch(name -> Files.isRegularFile(folder.resolve(name)))) {
                request.notes().accept("The libraries are already installed.");
                return;
            }
            Thread cleaner = new Thread(() -> delete(staging.toFile()));
            Runtime.getRuntime().addShutdownHook(cleaner);
            try {
                installFrom(Files.createDirectory(staging));
            } finally {
                delete(staging.toFile());
                Download.forget(cleaner);
            }
        } catch (IOException e) {
            throw new EngineException("cannot install into " + folder + " (" + e + "); nothing was installed", e);
        }
    }

    private void installFrom(Path staging) throws IOException {
        long needed = toolkit.bytes() + toolkit.unpackedBytes();
        long free = Files.getFileStore(staging).getUsableSpace();
        if (free < needed) {
            throw new EngineException(String.format(
                    Locale.ROOT,
                    "installing needs %.1f GB in %s, but %.1f GB are free; %s",
                    needed / 1e9,
                    staging.getParent(),
                    free / 1e9,
                    NativeFolder.REMEDY));
        }
        request.notes()
                .accept(String.format(
                        Locale.ROOT, "Fetching %s (%.1f GB)", toolkit.coordinates(), toolkit.bytes() / 1e9));
        Path archive = staging.resolve(toolkit.fileName());
        Download download = new Download(toolkit, request);
        String repository = request.repository();
        if (repository == null) {
            download.throughMaven(maven, archive);
        } else {
            download.from(repository, archive);
        }
        verify(archive, download);
        Path unpacked = Files.createDirectory(staging.resolve("libraries"));
        unpack(archive, unpacked, download);
        delete(folder.toFile());
        Files.move(unpacked, folder, StandardCopyOption.ATOMIC_MOVE);
    }

    private void verify(Path archive, Download download) throws IOException {
        MessageDigest digest = KeptFiles.sha256();
        try (InputStream in = Files.newInputStream(archive);
                OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            download.copy(in, sink, "checking the download", 0, toolkit.bytes());
        }
        String actual = HexFormat.of().formatHex(digest.digest());
        if (!actual.equals(toolkit.sha256())) {
            throw new EngineException(String.format(
                    Locale.ROOT,
                    "%s is damaged: its %,d bytes have the SHA-256 %s; expected %,d with %s. Nothing was installed; %s",
                    toolkit.fileName(),
                    Files.size(archive),
                    actual,
                    toolkit.bytes(),
                    toolkit.sha256(),
                    request.repository() == null
                            ? "delete it from Maven's local repository and try again"
                            : "try again, or try another repository"));
        }
    }

    private void unpack(Path archive, Path into, Download download) throws IOException {
        long done = 0;
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (String name : Toolkit.LIBRARIES) {
                ZipEntry entry = zip.getEntry(Toolkit.INSIDE + name);
                if (entry == null) {
                    throw new EngineException(toolkit.fileName() + " has no " + name + "; nothing was installed");
                }
                try (InputStream in = zip.getInputStream(entry);
                        FileOutputStream out =
                                new FileOutputStream(into.resolve(name).toFile())) {
                    done = download.copy(in, out, "unpacking the libraries", done, toolkit.unpackedBytes());
                    // Otherwise a power cut could leave the rename on disk without the contents.
                    out.getFD().sync();
                }
            }
        }
        Files.writeString(into.resolve("LICENSE.txt"), Toolkit.LICENCE + "\n");
    }

    private static void delete(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (File child : children == null ? new File[0] : children) {
            delete(child);
        }
        file.delete();
    }
}
