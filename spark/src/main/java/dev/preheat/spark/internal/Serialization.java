package dev.preheat.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.apache.commons.lang3.SerializationUtils;

/** Packs what passes between driver and executors as bytes, since Kryo, if a cluster uses it, cannot handle records. */
final class Serialization {
    private Serialization() {}

    static byte[] serialize(Serializable value) {
        return SerializationUtils.serialize(value);
    }

    /** Returns what this application packed. Spark gives its threads the loader that knows the user's classes. */
    static Object deserialize(byte[] bytes) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        try (ObjectInputStream in = new ClassLoaderObjectInputStream(loader, new ByteArrayInputStream(bytes))) {
            return in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("the driver and an executor do not have the same classes: " + e, e);
        }
    }
}
