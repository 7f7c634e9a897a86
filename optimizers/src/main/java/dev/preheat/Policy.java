package dev.preheat;

/** The best setting for every context. Any thread may ask, and it stays usable after its optimizer is closed. */
@FunctionalInterface
public interface Policy {
    /** Returns the best setting for a value of each {@link Role#CONTEXT} parameter. */
    Recommendation best(Point context);
}
