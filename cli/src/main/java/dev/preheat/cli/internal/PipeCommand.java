package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.preheat.Point;
import dev.preheat.Trial;
import dev.preheat.studies.InputException;
import dev.preheat.studies.Study;
import dev.preheat.studies.internal.LiveStudy;
import dev.preheat.studies.internal.json.Json;
import dev.preheat.studies.internal.trial.Evaluation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "pipe",
        description = "Answer one JSON request a line, with the model kept in memory.",
        footer = {
            "%nRequests:",
            "  {\"op\":\"ask\",\"n\":2}",
            "  {\"op\":\"tell\",\"id\":7,\"value\":1.5,\"variance\":0.1}",
            "  {\"op\":\"tell\",\"id\":7,\"failed\":true}",
            "  {\"op\":\"tell\",\"params\":{\"a\":3},\"value\":1.5}",
            "  {\"op\":\"tell\",\"id\":7,\"values\":{\"accuracy\":0.9,\"latency\":12}}",
            "  {\"op\":\"tell\",\"id\":7,\"value\":2.5,\"replace\":true}",
            "  {\"op\":\"track\",\"params\":{\"a\":3}}",
            "  {\"op\":\"forget\",\"id\":7}",
            "  {\"op\":\"status\"}",
            "  {\"op\":\"best\"}"
        })
final class PipeCommand implements Callable<Integer> {
    private static final int LONGEST_LINE = 1 << 20;

    @Mixin
    private StudyOptions options;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException {
        try (Study study = options.openStudy(output)) {
            study.live().history(); // A bad history file ends the command, rather than spoil every reply.
            Reader in =
                    new BufferedReader(new InputStreamReader(output.terminal().in(), UTF_8));
            for (String line = readLine(in); line != null; line = readLine(in)) {
                output.json(reply(study, line));
                if (output.terminal().out().checkError()) {
                    throw new IOException("standard output was closed, so the last reply was not delivered");
                }
            }
        }
        return 0;
    }

    private Object reply(Study study, String line) {
        try {
            if (line.length() > LONGEST_LINE) {
                throw new IllegalArgumentException("the request is over " + LONGEST_LINE + " characters long");
            }
            Request request = new Request(Json.parseObject(line.startsWith("\uFEFF") ? line.substring(1) : line));
            return switch (request.text("op").orElse("")) {
                case "ask" -> ask(study.live(), request);
                case "tell" -> tell(study.live(), request);
                case "track" -> track(study, request);
                case "forget" -> forget(study, request);
                case "status" -> status(study, request);
                case "best" -> best(study.live(), request);
                default -> throw request.expected("op", "ask, tell, track, forget, status or best");
            };
        } catch (RuntimeException e) {
            System.getLogger(PipeCommand.class.getName()).log(Level.DEBUG, "a request failed", e);
            return Json.object("error", Failures.describe(e));
        }
    }

    private Object ask(LiveStudy study, Request request) {
        request.allow("op", "n");
        long count = request.whole("n").orElse(1L);
        if (count != (int) count) {
            throw request.expected("n", "1 to " + LiveStudy.LARGEST_BATCH);
        }
        List<Trial> trials = study.ask((int) count);
        if (trials.size() < count) {
            output.note(AskCommand.USED_UP);
        }
        return Replies.trials(trials);
    }

    private static Object tell(LiveStudy study, Request request) {
        request.allow("op", "id", "params", "value", "variance", "values", "variances", "failed", "replace");
        Optional<Long> id = request.whole("id");
        Optional<Point> point = request.point("params");
        if (id.isPresent() == point.isPresent()) {
            throw new IllegalArgumentException("tell needs \"id\" or \"params\", and not both");
        }
        boolean replace = request.flag("replace");
        if (replace && id.isEmpty()) {
            throw new IllegalArgumentException("replace needs the \"id\" of the trial to correct");
        }
        Evaluation evaluation = TellCommand.evaluation(
                request.outcomes("value", "values"),
                request.outcomes("variance", "variances"),
                request.flag("failed"),
                "\"failed\":true");
        try {
            if (point.isPresent()) {
                study.tell(point.get(), evaluation);
            } else if (replace) {
                study.replace(id.orElseThrow(), evaluation);
            } else {
                study.tell(id.orElseThrow(), evaluation);
            }
        } catch (InputException | UncheckedIOException e) {
            throw new IllegalStateException(Failures.describe(e) + ". Not stored: " + evaluation, e);
        }
        return Replies.OK;
    }

    private static Object track(Study study, Request request) {
        request.allow("op", "params");
        Point point = request.point("params").orElseThrow(() -> request.expected("params", "the point to track"));
        return Replies.trials(List.of(study.track(point)));
    }

    private static Object forget(Study study, Request request) {
        request.allow("op", "id");
        study.forget(request.whole("id").orElseThrow(() -> request.expected("id", "the trial to forget")));
        return Replies.OK;
    }

    private static Object status(Study study, Request request) {
        request.allow("op");
        return StatusCommand.json(study);
    }

    private static Object best(LiveStudy study, Request request) {
        request.allow("op", "context");
        return Best.of(study, request.point("context").orElse(Point.of(Map.of())))
                .json();
    }

    /** Returns the next line, or null at the end. Of a line that is too long, it keeps just enough to tell. */
    private static @Nullable String readLine(Reader in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                return line.isEmpty() ? null : line.toString();
            }
            if (line.length() <= LONGEST_LINE) {
                line.append((char) next);
            }
        }
        return line.toString();
    }
}
