package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.cli.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class TextTest {
    @ParameterizedTest
    @CsvSource({
        "0,0",
        "-131.23456,-131.235",
        "1200,1200",
        "0.00001234,0.00001234",
        "1e-9,1e-9",
        "1000000000002.4,1000000000002"
    })
    void showsSixDigitsOrTheWholePart(double value, String shown) {
        assertThat(Text.number(value)).isEqualTo(shown);
    }

    @Test
    void keepsEscapeCodesFromTheTerminal() {
        assertThat(Text.printable("a\u001b[2Jb\n")).isEqualTo("a?[2Jb\n");
    }

    @ParameterizedTest
    @CsvSource({"90,PT90S", "0.5,PT0.5S", "500ms,PT0.5S", "2.5m,PT150S", "5 min,PT5M", "1H30M,PT90M", "2d,PT48H"})
    void readsDurations(String text, Duration duration) {
        assertThat(new DurationConverter().convert(text)).isEqualTo(duration);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "-5s", "1h30", "5 weeks", "1,5s", "01:30"})
    void refusesOtherDurations(String text) {
        assertThatThrownBy(() -> new DurationConverter().convert(text)).isInstanceOf(TypeConversionException.class);
    }

    @Test
    void estimatesTheTimeLeftFromTheRateSinceTheFirstReport() {
        List<String> lines = new ArrayList<>();
        AtomicLong seconds = new AtomicLong(1000);
        ProgressMeter meter = new ProgressMeter(lines::add, () -> seconds.get() * 1_000_000_000, false);

        meter.update("fitting", 20, 100);
        seconds.addAndGet(1);
        meter.update("fitting", 21, 100);
        seconds.addAndGet(19);
        meter.update("fitting", 30, 100);
        meter.update("fitting", 31, 100);
        meter.update("fitting", 100, 100);

        assertThat(lines).containsExactly("fitting: 30%, 2 min 20 s left", "");
    }
}
