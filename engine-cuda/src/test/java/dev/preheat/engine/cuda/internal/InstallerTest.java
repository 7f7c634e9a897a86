package dev.preheat.engine.cuda.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.Installation;
import dev.preheat.engine.internal.KeptFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The installer, on an archive of a few bytes that is laid out like the real one. */
@EnabledOnOs(OS.LINUX)
class InstallerTest {
    @TempDir
    Path home;

    @TempDir
    Path repository;

    private final List<String> said = new ArrayList<>();
    private byte[] archive;
    private Toolkit toolkit;
    private Path published;
    private String interruptAt = "";

    @BeforeEach
    void publish() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (String name : Stream.concat(Toolkit.LIBRARIES.stream(), Stream.of("libcudnn.so.9"))
                    .toList()) {
                zip.putNextEntry(new ZipEntry(Toolkit.INSIDE + name));
                zip.write(name.getBytes(UTF_8));
            }
        }
        archive = bytes.toByteArray();
        String sha256 = HexFormat.of().formatHex(KeptFiles.sha256().digest(archive));
        toolkit = new Toolkit(
                "1.0",
                sha256,
                archive.length,
                String.join("", Toolkit.LIBRARIES).length());
        published = repository.resolve(toolkit.pathInRepository());
        Files.createDirectories(published.getParent());
        Files.write(published, archive);
    }

    @Test
    void installsWhatTheEngineNeedsAndShowsTheLicenceFirst() throws IOException {
        install(repository.toString(), "unused");
        assertInstalled();
        assertThat(said.get(0)).contains("NVIDIA", "License Agreement");
        assertThat(said).contains("downloading done", "checking the download done", "unpacking the libraries done");

        Files.delete(published);
        install(repository.toString(), "unused");
        assertThat(said).last().asString().contains("already installed");
    }

    @Test
    void aCorruptArchiveInstallsNothing() throws IOException {
        archive[archive.length / 2] ^= 1;
        Files.write(published, archive);
        assertThatThrownBy(() -> install(repository.toUri().toString(), "unused"))
                .isInstanceOf(EngineException.class)
                .hasMessageContainingAll("is damaged", toolkit.sha256());
        assertNothingInstalled();
    }

    @Test
    void aDownloadThatBreaksOffInstallsNothingAndMayBeRepeated() throws IOException {
        int[] sent = {archive.length / 2};
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/repository/" + toolkit.pathInRepository(), exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(Arrays.copyOf(archive, sent[0]));
            }
        });
        server.start();
        try {
            String url = "http://localhost:" + server.getAddress().getPort();
            assertThatThrownBy(() -> install(url + "/elsewhere", "unused")).hasMessageContaining("cannot fetch");
            assertThatThrownBy(() -> install(url + "/repository", "unused")).hasMessageContaining("is damaged");
            assertNothingInstalled();
            sent[0] = archive.length;
            install(url + "/repository/", "unused");
            assertInstalled();
        } finally {
            server.stop(0);
        }
    }

    @Test
    void anInterruptWhileUnpackingInstallsNothing() throws IOException {
        interruptAt = "unpacking the libraries";
        try {
            assertThatThrownBy(() -> install(repository.toString(), "unused"))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
        assertNothingInstalled();
    }

    @Test
    void whatAKilledProcessLeftIsClearedAway() throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve("staging/libraries")).resolve("libcublas.so.12"), "half");
        install(repository.toString(), "unused");
        assertInstalled();
    }

    @Test
    void withNoRepositoryMavenFetchesIt() throws IOException {
        assertThatThrownBy(() -> install(null, repository.resolve("absent").toString()))
                .hasMessageContaining("--repository");
        assertThatThrownBy(() -> install(null, maven("echo '[ERROR] no mirror has it'; exit 1")))
                .hasMessageContaining("no mirror has it");
        assertNothingInstalled();
        install(
                null,
                maven("[ \"$3\" = -Dartifact=" + toolkit.coordinates() + " ] && cp '" + published
                        + "' \"${4#-DoutputDirectory=}\" && printf 'Progress (1): 0.5/2.0 GB\\r'"));
        assertInstalled();
        assertThat(said).contains("downloading under way");
    }

    private String maven(String script) throws IOException {
        Path file = Files.writeString(repository.resolve("mvn"), "#!/bin/sh\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return file.toString();
    }

    private void install(String from, String maven) {
        Installation request = new Installation(from, said::add, (stage, done, total) -> {
            said.add(stage + (done == total ? " done" : " under way"));
            if (stage.equals(interruptAt)) {
                Thread.currentThread().interrupt();
            }
        });
        new Installer(toolkit, home.resolve("1.0"), maven, request).install();
    }

    private void assertInstalled() throws IOException {
        assertThat(names(home)).containsExactlyInAnyOrder("lock", "1.0");
        assertThat(names(home.resolve("1.0"))).hasSize(9).contains("LICENSE.txt");
        Toolkit.LIBRARIES.forEach(
                name -> assertThat(home.resolve("1.0").resolve(name)).hasContent(name));
    }

    private void assertNothingInstalled() throws IOException {
        assertThat(names(home)).containsExactly("lock");
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}
