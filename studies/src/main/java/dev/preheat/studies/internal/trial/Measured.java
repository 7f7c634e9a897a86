package dev.preheat.studies.internal.trial;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The value of one outcome, with its variance if that is known. */
public record Measured(double value, @Nullable Double variance) {
    /** Refuses what a model would refuse, because a stored result is replayed at every start. */
    public Measured {
        if (!(Math.abs(value) <= 1e150)) {
            throw new IllegalArgumentException("the value is " + value + "; expected a finite number within ±1e150");
        }
        if (variance != null && !(variance >= 0 && variance <= 1e300)) {
            throw new IllegalArgumentException("the variance is " + variance + "; expected 0 to 1e300");
        }
        // SQLite keeps no sign on zero.
        value += 0.0;
        variance = variance == null ? null : variance + 0.0;
    }

    public OptionalDouble knownVariance() {
        return variance == null ? OptionalDouble.empty() : OptionalDouble.of(variance);
    }

    @Override
    public String toString() {
        return value + (variance == null ? "" : " with variance " + variance);
    }
}
