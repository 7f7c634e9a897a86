package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.Goal;
import dev.preheat.cli.internal.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Asks the person at a terminal, if there is one, until the answer is clear or the input ends. */
final class Questions {
    private final Terminal terminal;
    private final BufferedReader in;
    private boolean open;

    Questions(Terminal terminal) {
        this.terminal = terminal;
        in = new BufferedReader(new InputStreamReader(terminal.in(), UTF_8));
        open = terminal.isInteractive();
    }

    /** Returns null if nobody answers. An empty line gives the {@code likely} answer. */
    @Nullable
    Boolean yesOrNo(String question, boolean likely) throws IOException {
        int answer = ask(question + (likely ? " [Y/n] " : " [y/N] "), List.of("y", "n"), likely ? "y" : "n");
        return answer < 0 ? null : answer == 0;
    }

    Goal goal(String column, int objectives) throws IOException {
        int answer = ask("Maximize or minimize \"" + column + "\"? [max/min] ", List.of("max", "min"), "");
        if (answer < 0) {
            throw new IllegalArgumentException("the file does not tell whether a higher or a lower \"" + column
                    + "\" is better; add --goal maximize or --goal minimize"
                    + (objectives > 1 ? " for each of the " + objectives + " objectives" : ""));
        }
        return answer == 0 ? Goal.MAXIMIZE : Goal.MINIMIZE;
    }

    /** Returns the index of the start that the answer has, or −1. */
    private int ask(String prompt, List<String> starts, String ifEmpty) throws IOException {
        while (open) {
            terminal.err().print(Text.printable(prompt));
            terminal.err().flush();
            String line = in.readLine();
            open = line != null;
            String answer =
                    line == null ? "" : line.isBlank() ? ifEmpty : line.strip().toLowerCase(Locale.ROOT);
            for (int i = 0; i < starts.size(); i++) {
                if (answer.startsWith(starts.get(i))) {
                    return i;
                }
            }
        }
        return -1;
    }
}
