package dev.preheat.engine;

import static dev.preheat.engine.cuda.internal.StatedRates.A100;
import static dev.preheat.engine.cuda.internal.StatedRates.CONSUMER;
import static dev.preheat.engine.cuda.internal.StatedRates.SIXTEEN_CORES;
import static dev.preheat.engine.cuda.internal.StatedRates.TWO_CORES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KeptRates;
import dev.preheat.engine.internal.Placing;
import dev.preheat.engine.internal.Provider;
import dev.preheat.engine.internal.Rates;
import dev.preheat.engine.internal.Work;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.text.MessageFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where work goes under stated rates. The device is the pure-Java engine under another name. */
class PlacingTest {
    private static final Map<String, Rates> RATES =
            Map.of("A100", A100, "consumer", CONSUMER, "2 cores", TWO_CORES, "16 cores", SIXTEEN_CORES);
    private static final Provider EJML = Engines.providers().stream()
            .filter(provider -> provider.name().equals("ejml"))
            .findFirst()
            .orElseThrow();

    private final Logger log = Logger.getLogger(Engines.class.getName());
    private final List<String> said = new ArrayList<>();

    @BeforeEach
    void listen() {
        log.setFilter(entry -> !said.add(MessageFormat.format(entry.getMessage(), entry.getParameters())));
    }

    @AfterEach
    void stopListening() {
        log.setFilter(null);
    }

    @ParameterizedTest
    @CsvSource({
        "A100, 2 cores, 100, false",
        "A100, 2 cores, 2000, false",
        "A100, 2 cores, 8000, true",
        "A100, 2 cores, 1000000, true",
        "A100, 16 cores, 8000, false",
        "A100, 16 cores, 1000000, true",
        "A100, 2 cores, 12000, true",
        "consumer, 16 cores, 2000, false",
        "consumer, 2 cores, 2000, false",
        "consumer, 16 cores, 12000, false",
        "consumer, 16 cores, 1000000, false"
    })
    void aJointModelGoesWhereItIsDoneSooner(String device, String host, long rows, boolean onDevice) {
        Card card = card(device, host, 40);
        assertThat(auto(card, Work.joint((double) rows))).isEqualTo(onDevice);
        assertThat(card.opened).as("times that the device was started").hasSize(onDevice ? 1 : 0);
    }

    @Test
    void modelsOfSingleTasksStayOnTheCpuUnlessTheyAreManyOrTheCurrentTaskIsLarge() {
        Card card = card("A100", "2 cores", 40);
        assertThat(auto(card, Work.separate(100, 10_000, 30))).isFalse();
        assertThat(auto(card, Work.separate(512, 200_000, 30))).isTrue();
        assertThat(auto(card, Work.separate(20, 2_000, 8_000))).isTrue();
        assertThat(auto(card("consumer", "16 cores", 12), Work.separate(100, 10_000, 30)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "A100, 2 cores, 30, false",
        "A100, 2 cores, 400, false",
        "A100, 2 cores, 1000, true",
        "A100, 16 cores, 1000, false",
        "consumer, 2 cores, 1000, false",
        "consumer, 16 cores, 400, false",
        "consumer, 16 cores, 1000, false"
    })
    void smallFitsStayOnTheCpuBesideADevice(String device, String host, int rows, boolean onDevice) {
        Card card = card(device, host, 40);
        try (Engine engine = Engines.start(card, card.open())) {
            assertThat(Placing.choose(engine, Work.likelihood(rows)).isAccelerator())
                    .isEqualTo(onDevice);
        }
    }

    @ParameterizedTest
    @CsvSource({"A100, 80, 48000, 64", "A100, 40, 48000, 64", "A100, 5, 30000, 64", "consumer, 12, 12000, 1"})
    void aDeviceRaisesTheLimitsAsFarAsItsSpeedAndMemoryAllow(String device, int gigabytes, int rows, int budget) {
        Card card = card(device, "2 cores", gigabytes);
        try (Engine engine = Engines.start(card, card.open())) {
            assertThat(Placing.exactRows(engine)).isEqualTo(rows);
            assertThat(Placing.speedup(engine)).isEqualTo(budget);
        }
    }

    @Test
    void everyCpuHasTheSameLimits() {
        card("A100", "16 cores", 40);
        try (Engine engine = Engines.open("cpu")) {
            assertThat(Placing.exactRows(engine)).isEqualTo(12_000);
            assertThat(Placing.speedup(engine)).isOne();
        }
    }

    @Test
    void ratesAreMeasuredOnceAndAgainOnlyIfTheirFileIsDamaged() throws IOException {
        Card card = new Card(UUID.randomUUID().toString(), 40, new ArrayList<>(), false);
        Rates first = measured(card);
        assertThat(measured(card)).isEqualTo(first);
        Files.writeString(KeptRates.file(card.identity), "flops = fast");
        assertThat(measured(card)).isNotEqualTo(first).isEqualTo(measured(card));
        Files.delete(KeptRates.file(card.identity));
    }

    @Test
    void anUnusedGpuIsExplainedOnce() {
        card("A100", "2 cores", 40);
        Card broken = new Card(UUID.randomUUID().toString(), 40, new ArrayList<>(), true);
        assertThat(auto(broken, Work.joint(10_000))).isFalse();
        assertThat(auto(broken, Work.joint(10_000))).isFalse();
        assertThat(said).singleElement().asString().contains("not using the GPU", "no library for " + broken.identity);
    }

    private static Rates measured(Card card) {
        try (Engine engine = Engines.start(card, card.open())) {
            return engine.rates();
        }
    }

    private static boolean auto(Card card, Work work) {
        try (Engine engine = new AutoChoice(List.of(card, EJML), work, 0).open()) {
            return engine.isAccelerator();
        }
    }

    private static Card card(String device, String host, int gigabytes) {
        for (String choice : List.of("cpu", "ejml")) {
            try (Engine cpu = Engines.open(choice)) {
                KeptRates.keep(KeptRates.identity(cpu), RATES.get(host));
            }
        }
        KeptRates.keep(device, RATES.get(device));
        return new Card(device, gigabytes, new ArrayList<>(), false);
    }

    private record Card(String identity, int gigabytes, List<Backend> opened, boolean broken) implements Provider {
        @Override
        public String name() {
            return "card";
        }

        @Override
        public int speed() {
            return Integer.MAX_VALUE;
        }

        @Override
        public boolean isAccelerator() {
            return true;
        }

        @Override
        public boolean hasDriver() {
            return true;
        }

        @Override
        public String identity(int device) {
            return identity;
        }

        @Override
        public Backend open(int device) {
            return open();
        }

        @Override
        public Backend open() {
            if (broken) {
                throw new EngineException("no library for " + identity);
            }
            Backend real = EJML.open();
            opened.add(real);
            return (Backend) Proxy.newProxyInstance(
                    Backend.class.getClassLoader(),
                    new Class<?>[] {Backend.class},
                    (proxy, method, arguments) -> switch (method.getName()) {
                        case "identity" -> identity;
                        case "totalBytes" -> gigabytes * 1_000_000_000L;
                        default -> method.invoke(real, arguments);
                    });
        }
    }
}
