package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.Progress;
import dev.preheat.cli.internal.text.Text;
import java.io.BufferedWriter;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;

/** The three standard streams, in UTF-8. Results go to one; remarks and progress share the other. */
final class Terminal {
    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean interactive;
    private final Progress progress;

    /** The width of the progress line now on the screen. */
    private int shown;

    /** Where {@code interactive}, progress redraws one line; elsewhere it adds a line now and then. */
    Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
        this.in = in;
        this.out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
        this.err = new PrintWriter(new BufferedWriter(new OutputStreamWriter(err, UTF_8)));
        this.interactive = interactive;
        this.progress = new ProgressMeter(this::status, System::nanoTime, interactive);
    }

    InputStream in() {
        return in;
    }

    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    /** Returns whether a person is watching standard error. */
    boolean isInteractive() {
        return interactive;
    }

    Progress progress() {
        return progress;
    }

    synchronized void result(String line) {
        erase();
        out.print(line);
        out.print('\n');
        out.flush();
    }

    synchronized void note(String line) {
        erase();
        err.println(Text.printable(line));
        err.flush();
    }

    synchronized void finish() {
        erase();
        out.flush();
        err.flush();
    }

    /** Shows a line of progress, or ends it if the line is empty. */
    private synchronized void status(String line) {
        if (interactive) {
            erase();
            err.print(line);
            err.flush();
            shown = line.length();
        } else if (!line.isEmpty()) {
            note(line);
        }
    }

    private void erase() {
        if (shown > 0) {
            err.print("\r" + " ".repeat(shown) + "\r");
            err.flush();
            shown = 0;
        }
    }
}
