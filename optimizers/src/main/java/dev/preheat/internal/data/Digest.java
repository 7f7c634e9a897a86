package dev.preheat.internal.data;

import dev.preheat.Cache;
import dev.preheat.internal.space.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Makes a {@link Cache} key from everything that an entry depends on. Every item is framed by its length, so different
 * sequences of the same types never run together, and an accidental change goes unseen with a chance of 2⁻⁶⁴.
 *
 * <p>The hash is two CRCs with different polynomials, which a JVM runs at memory speed from its first moment. A CRC is
 * linear, so the result is scrambled before it can become part of another.
 */
public final class Digest {
    /** Hashes by the identity of a task's values, so that its rows are read once however many keys it is part of. */
    private static final Map<double[], Hash> HASHES = Collections.synchronizedMap(new WeakHashMap<>());

    private record Hash(double[] coordinates, double[] variances, long value) {}

    private final String kind;
    private final CRC32 high = new CRC32();
    private final CRC32C low = new CRC32C();
    private final ByteBuffer buffer = ByteBuffer.allocate(2048).order(ByteOrder.LITTLE_ENDIAN);

    private Digest(String kind) {
        this.kind = kind;
    }

    /** Starts a key for one kind of entry, named in lower-case letters and hyphens. */
    public static Digest of(String kind) {
        return new Digest(kind).add(CodeVersion.of(Digest.class)).add(kind);
    }

    /** Starts a key that covers a setup's features, goal, options and engine, but not its past tasks or its seed. */
    public static Digest of(String kind, Setup setup) {
        Digest digest = of(kind).add(setup.engine().name())
                .add(setup.engine().description())
                .add(CodeVersion.of(setup.engine().getClass()))
                .add(setup.goal().name())
                .add(setup.addsValues() ? 1 : 0)
                .add(setup.options().toString());
        Encoding encoding = setup.domain().encoding();
        digest.add(encoding.parameterCount()).add(encoding.dimension());
        for (int p = 0; p < encoding.parameterCount(); p++) {
            digest.add(encoding.feature(p)).add(encoding.isChoice(p) ? 1 : 0).add(new double[] {encoding.span(p)});
        }
        return digest;
    }

    /** Returns a number that looks random and depends only on a task's content. */
    public static long hash(Samples task) {
        Hash hash = HASHES.get(task.values());
        if (hash == null || hash.coordinates != task.coordinates() || hash.variances != task.variances()) {
            Digest digest =
                    new Digest("").add(task.coordinates()).add(task.values()).add(task.variances());
            hash = new Hash(task.coordinates(), task.variances(), digest.value());
            HASHES.put(task.values(), hash);
        }
        return hash.value;
    }

    /** Returns the entry under a key, computing and offering it if the cache lacks it. */
    public static double[] cached(Cache cache, String key, Supplier<double[]> work) {
        return cache.get(key).orElseGet(() -> {
            double[] entry = work.get();
            cache.put(key, entry);
            return entry;
        });
    }

    public Digest add(long value) {
        makeRoom(Long.BYTES);
        buffer.putLong(value);
        return this;
    }

    public Digest add(double[] values) {
        add(values.length);
        for (int at = 0; at < values.length; ) {
            makeRoom(Double.BYTES);
            int count = Math.min(values.length - at, buffer.remaining() / Double.BYTES);
            buffer.asDoubleBuffer().put(values, at, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            at += count;
        }
        return this;
    }

    public Digest add(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        add(bytes.length).flush();
        update(bytes, bytes.length);
        return this;
    }

    public Digest add(Samples task) {
        return add(hash(task));
    }

    /** Adds tasks in their order. */
    public Digest add(List<Samples> tasks) {
        add(tasks.size());
        tasks.forEach(this::add);
        return this;
    }

    /** Returns the key of all that has been added. */
    public String key() {
        return kind + "-" + HexFormat.of().toHexDigits(value());
    }

    private long value() {
        flush();
        return new SplittableRandom(high.getValue() << 32 | low.getValue()).nextLong();
    }

    private void makeRoom(int bytes) {
        if (buffer.remaining() < bytes) {
            flush();
        }
    }

    private void flush() {
        update(buffer.array(), buffer.position());
        buffer.clear();
    }

    private void update(byte[] bytes, int length) {
        high.update(bytes, 0, length);
        low.update(bytes, 0, length);
    }
}
