package dev.preheat.internal.gp;

import dev.preheat.engine.NotPositiveDefiniteException;
import dev.preheat.internal.Interrupts;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.search.Ascent;
import java.util.ArrayList;
import java.util.List;

/**
 * Which entries of θ are fitted, and what is believed of each: a Student t around a centre, or around another entry
 * plus a centre. The heavy tails let clear evidence overrule it, as when one past task is unlike all others.
 */
public final class Hyperprior {
    public static final int NO_PARENT = -1;
    private static final double DEGREES_OF_FREEDOM = 3;

    private record Belief(int slot, int parent, double centre, double sd, double min, double max) {}

    private final List<Belief> beliefs = new ArrayList<>();

    /** Frees an entry between two bounds. A parent must be fixed, or have been freed already. */
    public void free(int slot, int parent, double centre, double sd, double min, double max) {
        beliefs.add(new Belief(slot, parent, centre, sd, min, max));
    }

    /** Sets each free entry that is NaN to its most likely value. */
    void fill(double[] theta) {
        for (Belief belief : beliefs) {
            if (Double.isNaN(theta[belief.slot])) {
                theta[belief.slot] = Vectors.clamp(centre(belief, theta), belief.min, belief.max);
            }
        }
    }

    /** Returns the log density up to a constant, and adds its gradient to {@code gradient}. */
    public double evaluate(double[] theta, double[] gradient) {
        double sum = 0;
        for (Belief belief : beliefs) {
            double z = (theta[belief.slot] - centre(belief, theta)) / belief.sd;
            sum -= (DEGREES_OF_FREEDOM + 1) / 2 * StrictMath.log1p(z * z / DEGREES_OF_FREEDOM);
            double slope = -(DEGREES_OF_FREEDOM + 1) * z / (DEGREES_OF_FREEDOM + z * z) / belief.sd;
            gradient[belief.slot] += slope;
            if (belief.parent != NO_PARENT) {
                gradient[belief.parent] -= slope;
            }
        }
        return sum;
    }

    /** Returns the free entries. */
    public double[] pack(double[] full) {
        return beliefs.stream().mapToDouble(belief -> full[belief.slot]).toArray();
    }

    /** Returns a copy of θ with these free entries. */
    public double[] unpack(double[] free, double[] theta) {
        double[] full = theta.clone();
        for (int i = 0; i < free.length; i++) {
            full[beliefs.get(i).slot] = free[i];
        }
        return full;
    }

    public void clamp(double[] free) {
        for (int i = 0; i < free.length; i++) {
            free[i] = Vectors.clamp(free[i], beliefs.get(i).min, beliefs.get(i).max);
        }
    }

    private static double centre(Belief belief, double[] theta) {
        return belief.centre + (belief.parent == NO_PARENT ? 0 : theta[belief.parent]);
    }

    /**
     * Returns the most probable θ that some steps of an {@link Ascent} find. Entries that are not free stay as in the start.
     *
     * @param firstStep as for an ascent
     * @param tolerance likewise
     */
    public double[] maximize(double[] start, LogLikelihood likelihood, double firstStep, double tolerance, int steps) {
        Ascent ascent = new Ascent(pack(start), this::clamp, firstStep, tolerance);
        for (int step = 0; step < steps && !ascent.isDone(); step++) {
            Interrupts.check("fitting");
            double[] gradient = new double[start.length];
            double value = posterior(unpack(ascent.next(), start), likelihood, gradient);
            ascent.report(value, pack(gradient));
        }
        return unpack(ascent.best(), start);
    }

    /** Returns the log posterior up to a constant, and adds its gradient. It is −∞ where a covariance cannot be factored. */
    double posterior(double[] theta, LogLikelihood likelihood, double[] gradient) {
        try {
            return evaluate(theta, gradient) + likelihood.evaluate(theta, gradient);
        } catch (NotPositiveDefiniteException e) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    /** The density of some data, as a function of θ. */
    @FunctionalInterface
    public interface LogLikelihood {
        /** Returns its logarithm, and adds the gradient of that to {@code gradient}. */
        double evaluate(double[] theta, double[] gradient);
    }
}
