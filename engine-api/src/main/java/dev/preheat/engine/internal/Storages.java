package dev.preheat.engine.internal;

import java.util.ArrayList;
import java.util.List;

/** Storage that closes together. */
final class Storages implements AutoCloseable {
    private final List<Backend.Storage> owned = new ArrayList<>();

    <S extends Backend.Storage> S own(S storage) {
        owned.add(storage);
        return storage;
    }

    @Override
    public void close() {
        owned.forEach(Backend.Storage::close);
        owned.clear();
    }
}
