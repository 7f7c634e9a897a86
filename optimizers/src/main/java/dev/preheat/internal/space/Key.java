package dev.preheat.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A point's features, comparable by value. */
public record Key(double[] features) {
    /** Returns the first of each group of equal points. */
    public static List<double[]> distinct(Stream<double[]> points) {
        return points.map(Key::new).distinct().map(Key::features).toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key that && Arrays.equals(features, that.features);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(features);
    }
}
