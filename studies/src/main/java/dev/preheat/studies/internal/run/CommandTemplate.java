package dev.preheat.studies.internal.run;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.studies.internal.file.Spelling;
import dev.preheat.studies.internal.host.HostText;
import dev.preheat.studies.internal.json.Json;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A command with {@code {name}} where a parameter's value goes. Other braces are left for the command to read. */
public final class CommandTemplate implements Serializable {
    private static final long serialVersionUID = 1;

    private static final Pattern WORD_IN_BRACES = Pattern.compile("(?<!\\$)\\{([\\p{L}_][\\w.-]*)}");

    private final List<String> words;
    private final List<String> names;
    private final Pattern placeholder;

    public CommandTemplate(List<String> words, Space space) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException("the command is empty");
        }
        this.words = List.copyOf(words);
        names = space.parameters().stream().map(Parameter::name).toList();
        placeholder =
                Pattern.compile(names.stream().map(Pattern::quote).collect(Collectors.joining("|", "\\{(", ")}")));
        requirePassable(space, HostText.HERE);
    }

    /** Refuses before any trial what would otherwise stop the run when the first such value comes up. */
    void requirePassable(Space space, HostText host) {
        for (Parameter parameter : space.parameters()) {
            if (words.stream().anyMatch(word -> word.contains("{" + parameter.name() + "}"))) {
                parameter.values().forEach(value -> host.bytes(text(value)));
            }
        }
    }

    /** Returns the command for a point. An inactive parameter becomes empty text. Values are never expanded again. */
    List<String> fill(Point point) {
        return words.stream()
                .map(word -> placeholder
                        .matcher(word)
                        .replaceAll(match ->
                                Matcher.quoteReplacement(text(point.asMap().get(match.group(1))))))
                .toList();
    }

    /** Returns a sentence for each word in braces that looks like a parameter's name mistyped. */
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        Matcher matcher = WORD_IN_BRACES.matcher(String.join(" ", words));
        while (matcher.find()) {
            String word = matcher.group(1);
            String nearest = Spelling.nearest(word, names);
            if (!word.equals(nearest) && Spelling.distance(word, nearest) <= word.length() / 3) {
                doubts.add(
                        "{" + word + "} is no parameter, and is passed as it stands; did you mean {" + nearest + "}?");
            }
        }
        return doubts;
    }

    /** Returns a value in full, and without an exponent where that is not unwieldy, since not every tool reads one. */
    public static String text(@Nullable Object value) {
        if (value instanceof Double real) {
            String shortest = Json.write(real);
            boolean moderate = Math.abs(real) >= 1e-15 && Math.abs(real) < 1e15;
            return moderate && shortest.contains("E")
                    ? new BigDecimal(shortest).stripTrailingZeros().toPlainString()
                    : shortest;
        }
        return value == null ? "" : value.toString();
    }
}
