package dev.preheat.cli.internal;

import dev.preheat.engine.EngineException;
import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.host.HostText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into a message and an exit status. */
final class Failures {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Failures() {}

    static int usage(ParameterException e, Terminal terminal) {
        terminal.note("error: " + String.valueOf(e.getMessage()).replaceFirst("^Error: ", "") + localeHint(e));
        UnmatchedArgumentException.printSuggestions(e, terminal.err());
        terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    static int report(Throwable failure, Terminal terminal, boolean verbose) {
        terminal.note("error: " + describe(failure) + localeHint(failure));
        if (verbose) {
            terminal.note(trace(failure));
        }
        return isBadInput(failure) ? BAD_INPUT : FAILED;
    }

    private static String localeHint(Throwable failure) {
        return HostText.HERE.explains(failure) ? "; " + HostText.HERE.remedy() : "";
    }

    private static boolean isBadInput(Throwable failure) {
        return failure instanceof InputException || failure instanceof IllegalArgumentException;
    }

    static String describe(Throwable failure) {
        if (failure instanceof UncheckedIOException wrapper && wrapper.getCause() != null) {
            boolean bare = wrapper.getCause().toString().equals(wrapper.getMessage());
            return bare ? describe(wrapper.getCause()) : String.valueOf(wrapper.getMessage());
        }
        if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or directory";
        }
        if (failure instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        }
        if (failure instanceof OutOfMemoryError) {
            return "out of memory (" + failure.getMessage() + "); allow more with, say, PREHEAT_JAVA_OPTS=-Xmx16g";
        }
        if (failure instanceof CancellationException || failure instanceof InterruptedException) {
            return "interrupted";
        }
        boolean foreseen = isBadInput(failure)
                || failure instanceof IllegalStateException
                || failure instanceof EngineException
                || failure instanceof IOException;
        return foreseen && failure.getMessage() != null
                ? failure.getMessage()
                : "unexpected " + failure + "; --verbose shows where";
    }

    static String trace(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString().replace("\r", "").stripTrailing();
    }
}
