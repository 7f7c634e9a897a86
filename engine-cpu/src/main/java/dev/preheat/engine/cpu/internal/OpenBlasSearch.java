package dev.preheat.engine.cpu.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.engine.internal.NativeFolder;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds an OpenBLAS that works here: the one that the user named, or else the bundled one, or else the system's. */
final class OpenBlasSearch {
    /** The system property that names a library to use in place of the bundled one. */
    static final String PROPERTY = "preheat.openblas";

    private static final Pattern VERSION_NEEDED =
            Pattern.compile("version `(GLIBC|GLIBCXX|CXXABI)_([\\d.]+)' not found");

    private static final String INSTALL = "install OpenBLAS (apt install libopenblas0-pthread, or dnf install"
            + " openblas-threads), or name a copy with -D" + PROPERTY + "=FILE";

    private OpenBlasSearch() {}

    /** Throws an {@link EngineException} with the cause and the remedy if there is none. */
    static Cblas find() {
        return find(System.getProperty(PROPERTY), BundledBinding::load, SystemBinding::load);
    }

    static Cblas find(@Nullable String named, Supplier<Cblas> bundled, Function<String, Cblas> system) {
        if (named != null) {
            try {
                return system.apply(named);
            } catch (LinkageError | EngineException e) {
                throw new EngineException("-D" + PROPERTY + " names " + named + ", but " + refusal(e), e);
            }
        }
        Throwable failure;
        try {
            return bundled.get();
        } catch (EngineException noFolder) {
            throw noFolder;
        } catch (LinkageError | RuntimeException e) {
            failure = e;
        }
        List<String> refusals = new ArrayList<>();
        for (String name : SystemBinding.USUAL_NAMES) {
            try {
                Cblas found = system.apply(name);
                System.getLogger(OpenBlasSearch.class.getName())
                        .log(Level.DEBUG, "using {0}, as the bundled one {1}", found.description, cause(failure));
                return found;
            } catch (LinkageError | EngineException e) {
                if (!isAbsent(name, e)) {
                    refusals.add(name + " was found, but " + refusal(e));
                }
            }
        }
        throw new EngineException(
                "the bundled OpenBLAS " + cause(failure) + "; "
                        + (refusals.isEmpty() ? "the system has none" : String.join("; ", refusals)) + "; "
                        + remedy(failure),
                failure);
    }

    private static String cause(Throwable failure) {
        String said = said(failure);
        Matcher needed = VERSION_NEEDED.matcher(said);
        if (needed.find()) {
            return needed.group(1).equals("GLIBC")
                    ? "needs glibc 2.34 or later, and this host's is older"
                    : "needs a newer libstdc++, with " + needed.group(1) + "_" + needed.group(2);
        }
        return isUnbundled(said)
                ? "has no natives for " + System.getProperty("os.name") + " " + System.getProperty("os.arch")
                        + " on the class path"
                : "did not load (" + said + ")";
    }

    private static String remedy(Throwable failure) {
        String said = said(failure);
        if (said.contains("failed to map segment") || said.contains("No space left") || said.contains("quota")) {
            return NativeFolder.REMEDY;
        }
        return isUnbundled(said)
                ? "add the org.bytedeco openblas and javacpp jars for this platform, " + INSTALL
                : INSTALL;
    }

    /** A library that is there but does not link is reported under its path, as a cause of this same message. */
    private static boolean isUnbundled(String said) {
        return said.contains("in java.library.path")
                && !said.matches("(?s).*(\\.so[.\\d]*|\\.dll|\\.dylib|Exception): .*");
    }

    private static boolean isAbsent(String name, Throwable failure) {
        String said = said(failure);
        return said.contains("Unable to load library")
                && said.lines()
                        .skip(1)
                        .allMatch(line -> line.contains(name)
                                && !VERSION_NEEDED.matcher(line).find());
    }

    /** JNA's first line only repeats the name, and the system's own words follow. */
    private static String refusal(Throwable failure) {
        if (failure instanceof EngineException) {
            return String.valueOf(failure.getMessage());
        }
        List<String> lines = said(failure).lines().limit(2).toList();
        return "it did not load (" + lines.get(lines.size() - 1) + ")";
    }

    private static String said(Throwable failure) {
        List<String> messages = new ArrayList<>();
        for (Throwable e = failure; e != null; e = e.getCause()) {
            messages.add(e instanceof UnsatisfiedLinkError ? String.valueOf(e.getMessage()) : e.toString());
        }
        return String.join(", caused by ", messages);
    }
}
