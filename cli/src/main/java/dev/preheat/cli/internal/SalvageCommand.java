package dev.preheat.cli.internal;

import dev.preheat.cli.internal.text.Text;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Salvaged;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "salvage",
        description = "Rebuild a damaged store from the trials that can still be read.",
        footer = "%nThe damaged file is kept beside the new one. Stop every other command on the study first.")
final class SalvageCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "STUDY", description = "The study file.")
    private Path path;

    @Mixin
    private Output output;

    @Override
    public void run() {
        Optional<Salvaged> found = LiveStudy.salvage(LiveStudy.read(path));
        if (output.isJson()) {
            output.json(found.map(done -> Json.object(
                            "damaged", true,
                            "kept", done.kept(),
                            "lost", done.lost(),
                            "original", done.original().toString()))
                    .orElse(Json.object("damaged", false)));
        } else {
            output.line(found.map(SalvageCommand::describe).orElse("The store is sound, and was left as it is."));
        }
    }

    private static String describe(Salvaged done) {
        return "Kept " + Text.count(done.kept(), "trial") + ". "
                + (done.lost().isEmpty() ? "None is known to be lost" : "Lost: " + ranges(done.lost()))
                + ". The damaged file is now " + done.original() + ".";
    }

    private static String ranges(List<Long> ids) {
        List<String> ranges = new ArrayList<>();
        int first = 0;
        for (int next = 1; next <= ids.size(); next++) {
            if (next == ids.size() || ids.get(next) != ids.get(next - 1) + 1) {
                ranges.add(ids.get(first) + (first == next - 1 ? "" : "-" + ids.get(next - 1)));
                first = next;
            }
        }
        return String.join(", ", ranges);
    }
}
