package dev.preheat.internal.space;

import dev.preheat.Parameter;
import dev.preheat.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** Draws legal points of a {@link Domain}. */
public final class Sampler {
    /** Rejection is exact, so it is tried first; hit-and-run takes over where the constraints leave little room. */
    private static final int REJECTIONS = 20;

    /** Draws that are rounded before the solver is asked. */
    private static final int ATTEMPTS = 12;

    /** A solve costs as much as a thousand draws, so after this many the solutions are used again. */
    private static final int SOLVES = 16;

    private final Domain domain;
    private final List<Parameter> parameters;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final List<double[]> solutions = new ArrayList<>();
    private int solves;
    private double @Nullable [] walker;

    public Sampler(Domain domain, UniformRandomProvider random) {
        this.domain = domain;
        this.parameters = domain.space().parameters();
        this.random = random;
        this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /**
     * Returns a point drawn about uniformly.
     *
     * @throws IllegalArgumentException if no point satisfies the constraints, or the solver cannot tell
     */
    public double[] next() {
        List<double[]> listed = domain.listed().orElse(null);
        if (listed != null) {
            if (listed.isEmpty()) {
                throw noPoint(true);
            }
            return listed.get(random.nextInt(listed.size()));
        }
        for (int attempt = 0; attempt < (solves < SOLVES ? ATTEMPTS : 1); attempt++) {
            double[] point = domain.snapRow(feasibleRow());
            if (point != null) {
                return point;
            }
        }
        return domain.encoding().features(solved());
    }

    public List<double[]> next(int count) {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            points.add(next());
        }
        return points;
    }

    /**
     * Returns a point about {@code radius} from {@code centre} in each of a few features, ignoring any candidates; null
     * if the constraints defeat that. In many dimensions most features stay, since a step in all of them at once is
     * almost never uphill.
     */
    public double @Nullable [] near(double[] centre, double radius) {
        Encoding encoding = domain.encoding();
        double[] row = encoding.row(centre);
        double share = Math.min(1, 3.0 / row.length + random.nextDouble() * random.nextDouble());
        for (int p = 0; p < row.length; p++) {
            if (random.nextDouble() >= share) {
                continue;
            }
            if (!encoding.isChoice(p)) {
                row[p] = encoding.value(p, centre[encoding.feature(p)] + radius * normal.sample());
            } else if (random.nextDouble() < radius) {
                row[p] = cell(p);
            }
        }
        return domain.snapRow(row);
    }

    /** Returns a solution near a random row, or an earlier one with its unconstrained cells drawn again. */
    private double[] solved() {
        double[] target = boxRow();
        if (solutions.isEmpty()) {
            Feasibility.Answer answer = domain.feasibility.search(target);
            double[] first = answer.row();
            if (first == null) {
                throw noPoint(answer.impossible());
            }
            return remember(first);
        }
        double[] row = solves < SOLVES ? domain.feasibility.solve(target) : null;
        if (row != null) {
            return remember(row);
        }
        solves++;
        double[] earlier = solutions.get(random.nextInt(solutions.size()));
        for (int p = 0; p < target.length; p++) {
            target[p] = domain.polytope.constrains(p) && !Double.isNaN(earlier[p]) ? earlier[p] : target[p];
        }
        return domain.polytope.holds(domain.layout.deactivate(target)) ? target : earlier;
    }

    /** Where projection could not find the inside of a thin polytope, the walk starts amid the solutions. */
    private double[] remember(double[] solution) {
        solves++;
        solutions.add(solution);
        if (solves == SOLVES && walker != null && !domain.polytope.holds(walker)) {
            double[] mean = new double[solution.length];
            solutions.forEach(each -> Vectors.addTo(mean, 1.0 / solutions.size(), each));
            walker = Arrays.stream(mean).allMatch(Double::isFinite) ? mean : walker;
        }
        return solution;
    }

    private IllegalArgumentException noPoint(boolean certain) {
        List<String> constraints = domain.space().constraints();
        return new IllegalArgumentException(
                certain
                        ? "no point within the bounds satisfies the constraints " + constraints
                        : "could not tell whether any point satisfies the constraints " + constraints
                                + "; narrow the bounds, loosen an equality, or list the points as candidates");
    }

    private double[] feasibleRow() {
        double[] row = boxRow();
        for (int i = 0;
                !domain.polytope.isBox() && !domain.polytope.holds(domain.layout.deactivate(row.clone()));
                i++) {
            if (i == REJECTIONS || walker != null) {
                return walk(row);
            }
            row = boxRow();
        }
        return row;
    }

    /** Replaces the constrained cells of a row with the walker's next position. */
    private double[] walk(double[] row) {
        int steps = 2 * row.length;
        if (walker == null) {
            // A projection lands on a face or corner, where a walk sticks; an average of them is inside.
            walker = new double[row.length];
            int count = 8 * row.length;
            for (int i = 0; i < count; i++) {
                double[] projected = boxRow();
                domain.polytope.project(projected, p -> true);
                for (int p = 0; p < row.length; p++) {
                    walker[p] += projected[p] / count;
                }
            }
            steps *= 20;
        }
        if (domain.polytope.holds(walker)) {
            for (int step = 0; step < steps; step++) {
                domain.polytope.wander(walker, random);
            }
            for (int p = 0; p < row.length; p++) {
                row[p] = domain.polytope.constrains(p) ? walker[p] : row[p];
            }
        }
        return row;
    }

    private double[] boxRow() {
        double[] row = new double[parameters.size()];
        for (int p = 0; p < row.length; p++) {
            row[p] = cell(p);
        }
        return row;
    }

    private double cell(int p) {
        ValueSet values = domain.values(p);
        if (!values.isDiscrete() || (values.parameter().isLog() && values.grid() instanceof Grid.Even)) {
            return values.nearest(domain.encoding().value(p, random.nextDouble()));
        }
        return values.grid().at(random.nextLong(values.grid().count()));
    }
}
