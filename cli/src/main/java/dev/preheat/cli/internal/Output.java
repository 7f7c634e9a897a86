package dev.preheat.cli.internal;

import dev.preheat.Progress;
import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.json.Json;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Mixed into every command: the {@code --json} option, and the way to the user. */
final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    boolean isJson() {
        return json;
    }

    Terminal terminal() {
        return main().terminal();
    }

    Backend backend() {
        return main().backend();
    }

    Progress progress() {
        return terminal().progress();
    }

    /** Prints a line of the result. */
    void line(String text) {
        terminal().result(text);
    }

    /** Prints a result, made of what {@link Json#write} takes, on one line. */
    void json(Object value) {
        line(Json.write(value));
    }

    /** Prints rows of cells in aligned columns. */
    void table(List<List<String>> rows) {
        Text.aligned(rows).forEach(this::line);
    }

    /** Prints a remark to standard error. */
    void note(String text) {
        terminal().note(text);
    }

    private Main main() {
        return (Main) spec.root().userObject();
    }
}
