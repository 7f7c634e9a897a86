package dev.preheat.problems.internal.drift;

import java.util.Arrays;

/** A cost as a function of the displacement z from the optimum. It is 0 there, and positive elsewhere. */
enum Shape {
    /** A narrow basin, and a wide one 0.3 away in each coordinate whose floor is 0.3. */
    DECOY {
        @Override
        double cost(double[] z) {
            double near = squares(z, 0);
            return Math.min(near / (0.02 + near), 0.3 + 2 * squares(z, 0.3));
        }
    },

    /** The length of z with weights 1, 2, 3 and so on, which has no gradient at its tip. */
    CONE {
        @Override
        double cost(double[] z) {
            double sum = 0;
            for (int i = 0; i < z.length; i++) {
                sum += (i + 1) * z[i] * z[i];
            }
            return Math.sqrt(sum);
        }
    },

    /** The sum of exp(u) − u − 1 with u = ±5 z. As with a capacity, an error costs far more one way than the other. */
    LOPSIDED {
        @Override
        double cost(double[] z) {
            double sum = 0;
            for (int i = 0; i < z.length; i++) {
                double u = (i % 2 == 0 ? 5 : -5) * z[i];
                sum += Math.expm1(u) - u;
            }
            return sum;
        }
    },

    /** The sum of |z|^1.5, until z₁ + z₂ passes 0.25. Then, like training at too high a rate, it diverges to 10 and up. */
    CLIFF {
        @Override
        double cost(double[] z) {
            double excess = z[0] + z[1] - 0.25;
            return excess > 0
                    ? 10 * Math.exp(6 * excess)
                    : Arrays.stream(z).map(v -> Math.pow(Math.abs(v), 1.5)).sum();
        }
    },

    /** log(1 + 4 Σ s²) over the running sums s of z. As in a production line, each stage inherits the earlier errors. */
    CHAIN {
        @Override
        double cost(double[] z) {
            double running = 0;
            double sum = 0;
            for (double v : z) {
                running += v;
                sum += running * running;
            }
            return Math.log1p(4 * sum);
        }
    };

    abstract double cost(double[] z);

    private static double squares(double[] z, double centre) {
        return Arrays.stream(z).map(v -> (v - centre) * (v - centre)).sum();
    }
}
