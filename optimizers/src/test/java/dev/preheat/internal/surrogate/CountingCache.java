package dev.preheat.internal.surrogate;

import dev.preheat.Cache;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A cache in memory that counts how many numbers were put. */
public final class CountingCache implements Cache {
    private final Map<String, double[]> entries = new ConcurrentHashMap<>();

    @Override
    public Optional<double[]> get(String key) {
        return Optional.ofNullable(entries.get(key)).map(double[]::clone);
    }

    @Override
    public void put(String key, double[] entry) {
        entries.put(key, entry.clone());
    }

    public long numbers() {
        return entries.values().stream().mapToLong(entry -> entry.length).sum();
    }
}
