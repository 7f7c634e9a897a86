package dev.preheat.internal.acquisition;

import dev.preheat.engine.Covariance;
import dev.preheat.internal.roles.Roles;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;

/** How a pending trial lowers the value of another: by a factor of 1 − ρ, for the model's correlation ρ between them. */
public enum Penalty {
    /** ρ between their contexts. Trials in one context compete to improve the same choice, whatever their settings. */
    CONTEXT(0.01),

    /** ρ between the whole points. It serves only as a comparison. */
    ALL_COORDINATES(1);

    /**
     * The part of the factor that comes from the whole points. A little of it keeps a batch spread out when it has more
     * trials than there are contexts, where the factor from the contexts alone is zero everywhere.
     */
    private final double share;

    Penalty(double share) {
        this.share = share;
    }

    /** Returns the logarithm of the factor, as a function of two points. */
    ToDoubleBiFunction<double[], double[]> under(Covariance k, Roles roles) {
        double[] whole = Arrays.stream(k.lengthscales()).map(l -> 1 / (l * l)).toArray();
        double[] context = roles.given(whole);
        return (a, b) -> Math.log(share * unlikeness(k, whole, a, b) + (1 - share) * unlikeness(k, context, a, b));
    }

    private static double unlikeness(Covariance k, double[] precisions, double[] a, double[] b) {
        double r2 = 0;
        for (int f = 0; f < a.length; f++) {
            r2 += precisions[f] * (a[f] - b[f]) * (a[f] - b[f]);
        }
        return Math.max(0, 1 - k.kernel().correlation(r2));
    }
}
