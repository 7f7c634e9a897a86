package dev.preheat.studies.internal.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.Space;
import dev.preheat.studies.internal.host.HostText;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@DisabledOnOs(OS.WINDOWS)
class RelayTest {
    private static final HostText C = new HostText(US_ASCII, US_ASCII);

    private static Process start(List<String> command, HostText host) throws Exception {
        List<String> relayed = Relay.ifNeeded(command, host);
        assertThat(String.join("", relayed)).isASCII();
        return new ProcessBuilder(relayed).redirectErrorStream(true).start();
    }

    @Test
    void inTheCLocaleEveryWordArrivesExactly() throws Exception {
        List<String> words = List.of("größe7", "日本😀", "", "$(echo no); `id` * 'a' \"b\"", "\\c\\0101%s\n\n", "-n");
        List<String> command = new ArrayList<>(List.of("printf", "%s|"));
        command.addAll(words);
        assertThat(start(command, C).getInputStream()).asString(UTF_8).isEqualTo(String.join("|", words) + "|");
    }

    @Test
    void aLegacyLocaleGetsItsOwnBytes() throws Exception {
        assertThat(start(List.of("printf", "%s", "größe"), new HostText(ISO_8859_1, UTF_8))
                        .getInputStream())
                .hasBinaryContent("größe".getBytes(ISO_8859_1));
    }

    @Test
    void whatJavaCanPassNeedsNoShell() {
        assertThat(Relay.ifNeeded(List.of("sim", "size"), C)).containsExactly("sim", "size");
        assertThat(Relay.ifNeeded(List.of("sim", "größe"), new HostText(UTF_8, UTF_8)))
                .containsExactly("sim", "größe");
    }

    @Test
    void aMissingCommandIsNoFaultOfTheTrial() throws Exception {
        Process process = start(List.of("/no/such/command", "größe"), C);
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(Relay.couldNotStart(process.waitFor(), said)).isTrue();
        assertThat(Relay.couldNotStart(127, "sim: helper: not found")).isFalse();
    }

    @Test
    void aChoiceThatALegacyLocaleCannotSpellIsRefusedBeforeAnyTrial() {
        Space space = Space.builder().choice("c", "plain", "日本").build();
        HostText latin = new HostText(ISO_8859_1, ISO_8859_1);
        assertThatThrownBy(() -> new CommandTemplate(List.of("sim", "--c={c}"), space).requirePassable(space, latin))
                .hasMessageContainingAll("\"日本\" cannot be passed", "LC_ALL=C.UTF-8");
        new CommandTemplate(List.of("reads-its-input"), space).requirePassable(space, latin);
    }
}
