package dev.preheat.engine.internal;

import dev.preheat.engine.Engine;
import dev.preheat.engine.EngineException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Each engine's {@link Rates}, measured once for a user and kept in a properties file. They decide where work goes, and
 * so the last bits of a suggestion, which a new measurement in each process would keep from repeating.
 */
public final class KeptRates {
    private static final Logger LOG = System.getLogger(Engine.class.getName());

    /** Rates that could not be written, which then hold for this process at least. */
    private static final Map<String, Rates> UNWRITTEN = new ConcurrentHashMap<>();

    private KeptRates() {}

    /** Returns the engine's rates, measuring them if none are kept. */
    public static synchronized Rates of(Engine engine) {
        String identity = identity(engine);
        Optional<Rates> kept = find(identity);
        if (kept.isPresent()) {
            return kept.get();
        }
        Rates measured = RateMeter.measure(engine);
        // Another process may have been measuring too, and the first to finish counts.
        return find(identity).orElseGet(() -> keep(identity, measured));
    }

    /** Returns what the engine's rates are kept under. */
    public static String identity(Engine engine) {
        return Handles.get().backend(engine).identity();
    }

    public static Optional<Rates> find(String identity) {
        Path file;
        try {
            file = file(identity);
        } catch (EngineException noFolder) {
            return Optional.ofNullable(UNWRITTEN.get(identity));
        }
        try (InputStream in = Files.newInputStream(file)) {
            Properties lines = new Properties();
            lines.load(in);
            return Optional.of(new Rates(
                    number(lines, "flops"), number(lines, "bytes"), number(lines, "wait"), number(lines, "pivot")));
        } catch (NoSuchFileException none) {
            return Optional.ofNullable(UNWRITTEN.get(identity));
        } catch (IOException | IllegalArgumentException e) {
            LOG.log(Level.WARNING, "ignoring the rates in {0}: {1}", file, e.getMessage());
            deleteQuietly(file);
            return Optional.ofNullable(UNWRITTEN.get(identity));
        }
    }

    /** Keeps rates in place of any others, and returns them. */
    public static Rates keep(String identity, Rates rates) {
        String text = "# " + identity + "\nflops = " + rates.flops() + "\nbytes = " + rates.bytes() + "\nwait = "
                + rates.waitSeconds() + "\npivot = " + rates.pivotSeconds() + "\n";
        try {
            KeptFiles.replace(file(identity), text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException | EngineException e) {
            LOG.log(Level.WARNING, "cannot keep the rates of {0}, so suggestions may not repeat: {1}", identity, e);
            UNWRITTEN.put(identity, rates);
        }
        return rates;
    }

    public static Path file(String identity) {
        return NativeFolder.of("rates").resolve(KeptFiles.name(List.of(identity)) + ".properties");
    }

    private static double number(Properties lines, String key) {
        String text = lines.getProperty(key, "");
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(key + " is \"" + text + "\"; expected a number", e);
        }
    }

    private static void deleteQuietly(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.log(Level.DEBUG, "cannot delete {0}: {1}", file, e);
        }
    }
}
