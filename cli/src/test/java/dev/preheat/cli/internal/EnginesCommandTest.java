package dev.preheat.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Engines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnginesCommandTest {
    @ParameterizedTest
    @CsvSource({
        "--install=gpu, expected cuda",
        "--install=ejml, nothing to install",
        "--repository=folder, needs --install",
        "--rows=3, expected 100 or more"
    })
    void aWrongOptionSaysWhatIsExpected(String option, String expected) {
        Invocation run = Invocation.of("engines", option);
        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains(expected);
    }

    @Test
    void aTimingRunsAWholeStudyAndLeavesTheEngineAsItWas() {
        try (Engine engine = Engines.open("cpu")) {
            assertThat(WholeTiming.of(engine, 105).rows()).isEqualTo(105);
            assertThat(engine.openCount()).isZero();
        }
    }
}
