package dev.preheat.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KernelSums;
import dev.preheat.engine.internal.Provider;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Engine choice and the parity check, tested here because this module sees both kinds of provider. */
class EnginesTest {
    private static final Provider EJML = ServiceLoader.load(Provider.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(provider -> provider.name().equals("ejml"))
            .findFirst()
            .orElseThrow();

    @Test
    void correctEnginePassesEveryCheckWithRoomToSpare() {
        try (Engine engine = Engines.open("ejml")) {
            assertThat(Parity.check(engine, 67, 130)).hasSize(13).allSatisfy(check -> {
                assertThat(check.error()).isLessThan(check.tolerance() / 100);
                assertThat(check.rows()).isEqualTo(130);
            });
            assertThat(engine.openCount()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "assemble, assemble",
        "lower, factor",
        "logDeterminant, factor",
        "append, append",
        "solve, solve",
        "inverse, inverse",
        "setProduct, product",
        "addGram, gram",
        "select, columns",
        "setBlock, columns",
        "scaleColumns, columns",
        "add, columns",
        "columnDots, columns",
        "whiten, blocks",
        "logDeterminants, blocks",
        "contract, contract",
        "logKnowledgeGradient, kg",
        "addProduct, posterior",
        "columnMoments, posterior",
        "combineColumns, posterior",
        "sums, posterior",
        "solveEach, batch",
        "addProducts, batch",
        "assembleSum, batch"
    })
    void smallErrorInOneMethodFailsItsCheck(String method, String operation) {
        try (Engine engine = new Engine("faulty", true, Faulty.backend(method))) {
            assertThat(Parity.check(engine, 21))
                    .filteredOn(check -> !check.passed())
                    .extracting(EngineCheck::operation)
                    .contains(operation);
        }
    }

    @Test
    void autoPassesOverAFaultyDeviceThatStillOpensByName() {
        List<Provider> providers = List.of(new Accelerator(() -> Faulty.backend("contract")), EJML);
        assertThat(nameOf(providers, "auto")).isEqualTo("ejml");
        assertThat(nameOf(providers, "device")).isEqualTo("device");
    }

    @Test
    void cpuNeverTakesADevice() {
        assertThat(nameOf(List.of(new Accelerator(EJML::open), EJML), "cpu")).isEqualTo("ejml");
    }

    @Test
    void autoTakesASoundDeviceWhereThereIsNoCpuEngine() {
        assertThat(nameOf(List.of(new Accelerator(EJML::open)), "auto")).isEqualTo("device");
        assertThatThrownBy(() -> nameOf(List.of(new Accelerator(() -> Faulty.backend("contract"))), "auto"))
                .hasMessageContaining("no engine is available");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cuda:", "cuda:-1", "cuda:x", "cuda:0:1", "cuda:99999999999", "ejml:0", "auto:0", "gpu"})
    void malformedChoiceIsRefused(String choice) {
        assertThatThrownBy(() -> Engines.open(choice))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(choice.split(":", -1)[0]);
    }

    private static String nameOf(List<Provider> providers, String choice) {
        try (Engine engine = Engines.open(providers, choice, Long.MAX_VALUE)) {
            return engine.name();
        }
    }

    private record Accelerator(Supplier<Backend> backend) implements Provider {
        @Override
        public String name() {
            return "device";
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
        public Backend open() {
            return backend.get();
        }

        @Override
        public Backend open(int device) {
            return open();
        }
    }

    /** Passes calls on to a backend or its storage, and spoils one entry of what the method {@code broken} yields. */
    private record Faulty(Backend backend, Object target, String broken) implements InvocationHandler {
        private static final double ERROR = 1e-5;

        static Backend backend(String broken) {
            Backend backend = EJML.open();
            return (Backend) new Faulty(backend, backend, broken).as(Backend.class);
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] given) throws ReflectiveOperationException {
            Object[] arguments = given == null
                    ? new Object[0]
                    : Arrays.stream(given).map(Faulty::unwrap).toArray();
            boolean spoils = method.getName().equals(broken);
            if (spoils && broken.equals("append")) {
                arguments[2] = ERROR;
            }
            Object result = method.invoke(target, arguments);
            if (spoils && result instanceof Double number) {
                return number + ERROR;
            } else if (spoils) {
                spoil(
                        result != null
                                ? result
                                : target instanceof Backend.Dense
                                        ? target
                                        : arguments[
                                                broken.equals("assemble") || broken.equals("solve")
                                                        ? 0
                                                        : arguments.length - 1]);
            }
            return result instanceof Backend.Storage
                    ? new Faulty(backend, result, broken).as(method.getReturnType())
                    : result;
        }

        private void spoil(Object output) {
            if (output instanceof double[] values) {
                values[0] += ERROR;
            } else if (output instanceof KernelSums sums) {
                spoil(sums.gradients().length > 0 ? sums.gradients() : sums.values());
            } else if (output instanceof List<?> list) {
                Object last = list.get(list.size() - 1);
                spoil(last instanceof Backend.Term term ? term.matrix() : last);
            } else if (output instanceof Contraction sums) {
                spoil(sums.taskGradient());
            } else if (output instanceof Backend.Dense matrix && !broken.equals("append")) {
                try (Backend.Dense entry = matrix.block(0, 0, 1, 1);
                        Backend.Dense wrong = backend.upload(1, 1, new double[] {entry.download()[0] + ERROR})) {
                    matrix.setBlock(0, 0, wrong);
                }
            }
        }

        private Object as(Class<?> type) {
            return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this);
        }

        private static Object unwrap(Object argument) {
            if (argument instanceof List<?> list) {
                return list.stream().map(Faulty::unwrap).toList();
            }
            if (argument instanceof Backend.Term term) {
                return new Backend.Term(term.k(), term.points(), (Backend.Dense) unwrap(term.matrix()));
            }
            return argument instanceof Proxy ? ((Faulty) Proxy.getInvocationHandler(argument)).target : argument;
        }
    }
}
