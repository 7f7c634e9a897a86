package dev.preheat.internal;

/** Something that holds an engine's memory until it is closed. */
public interface Resource extends AutoCloseable {
    @Override
    void close();
}
