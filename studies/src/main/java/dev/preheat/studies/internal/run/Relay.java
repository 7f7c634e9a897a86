package dev.preheat.studies.internal.run;

import dev.preheat.studies.internal.host.HostText;
import java.util.ArrayList;
import java.util.List;

/**
 * Passes a command the bytes that Java's locale would lose, as on an executor under {@code LANG=C}. They travel as octal
 * escapes to a fixed shell script, which restores them and becomes the command. The shell never parses the words.
 */
final class Relay {
    /** The shell begins its own complaints with this. */
    private static final String NAME = "preheat-relay";

    /** The dot keeps a word's final newlines, which the substitution would drop. */
    private static final String SCRIPT =
            "for w do shift; w=$(printf '%b.' \"$w\"); set -- \"$@\" \"${w%.}\"; done; exec \"$@\"";

    private Relay() {}

    /** Returns the command itself if Java can pass it whole. */
    static List<String> ifNeeded(List<String> command, HostText host) {
        if (command.stream().allMatch(host::passes)) {
            return command;
        }
        List<String> relayed = new ArrayList<>(List.of("/bin/sh", "-c", SCRIPT, NAME));
        command.forEach(word -> relayed.add(escaped(host.bytes(word))));
        return relayed;
    }

    /** Returns whether this is how the script ends when the command is missing or may not be run. */
    static boolean couldNotStart(int status, String error) {
        return (status == 126 || status == 127) && error.startsWith(NAME + ":");
    }

    private static String escaped(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte b : bytes) {
            if (b < 0 || b == '\\') {
                text.append("\\0").append(Integer.toOctalString(b & 0xff));
            } else {
                text.append((char) b);
            }
        }
        return text.toString();
    }
}
