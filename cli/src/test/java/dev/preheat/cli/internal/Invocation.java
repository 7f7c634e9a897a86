package dev.preheat.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.studies.internal.Backend;
import dev.preheat.studies.internal.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One command, run in this process, and what it printed. */
record Invocation(int status, String out, String err) {
    static Invocation of(Object... args) {
        return withInput("", args);
    }

    static Invocation withInput(String input, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, false);
        int status = Main.run(
                terminal,
                Backend.LOCAL,
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Invocation(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    Invocation succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    void refused(String cause) {
        assertThat(err).contains(cause).doesNotContain("\tat ", "Exception");
        assertThat(status).isEqualTo(2);
        assertThat(out).isEmpty();
    }

    Map<String, Object> object() {
        return Json.parseObject(succeeded().out);
    }

    @SuppressWarnings("unchecked")
    List<Map<String, Object>> array() {
        return (List<Map<String, Object>>)
                Json.parseObject("{\"all\":" + succeeded().out + "}").get("all");
    }
}
