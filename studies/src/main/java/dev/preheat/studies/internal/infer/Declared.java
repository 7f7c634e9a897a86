package dev.preheat.studies.internal.infer;

import dev.preheat.Parameter;
import dev.preheat.studies.internal.table.OptunaDistribution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes one parameter of the distributions that Optuna studies declared for it. */
final class Declared {
    private Declared() {}

    /** Returns the narrowest parameter that takes in all of them, if they agree on the type. */
    static Optional<Parameter> parameter(String name, List<OptunaDistribution> all) {
        if (all.stream().map(OptunaDistribution::type).distinct().count() != 1) {
            return Optional.empty();
        } else if (all.get(0).type() == Parameter.Type.CHOICE) {
            List<Object> values = all.stream()
                    .flatMap(each -> each.choices().stream())
                    .map(Choices::value)
                    .toList();
            return Optional.of(Choices.parameter(name, values));
        }
        double low = all.stream().mapToDouble(OptunaDistribution::low).min().orElseThrow();
        double high = all.stream().mapToDouble(OptunaDistribution::high).max().orElseThrow();
        if (!(low <= high && Double.isFinite(high - low))) {
            return Optional.empty();
        }
        boolean whole = all.get(0).type() == Parameter.Type.INTEGER;
        Parameter range = whole ? Parameter.integer(name, (long) low, (long) high) : Parameter.real(name, low, high);
        if (low > 0 && low < high && all.stream().anyMatch(OptunaDistribution::log)) {
            range = range.log();
        }
        if (low == high || all.stream().anyMatch(each -> each.step() == 0 && each.low() < each.high())) {
            return Optional.of(range);
        }
        // The coarsest grid that holds every study's.
        List<BigDecimal> distances = new ArrayList<>();
        for (OptunaDistribution each : all) {
            distances.add(Grids.tidy(each.step()));
            distances.add(Grids.tidy(each.low()).subtract(Grids.tidy(low)));
        }
        double step = Grids.gcd(distances).doubleValue();
        boolean stepped = all.stream().anyMatch(each -> each.step() > 0) && step > (whole ? 1 : 1e-9 * (high - low));
        return Optional.of(stepped && step <= (high - low) * (1 + 1e-12) ? range.step(step) : range);
    }
}
