package dev.preheat.internal.space;

import dev.preheat.Parameter;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** Draws legal points of a {@link Domain}. */
public final class Sampler {
    /** Rejection is exact, so it is tried first; hit-and-run takes over where the constraints leave little room. */
    private static final int REJECTIONS = 20;

    private static final int ATTEMPTS = 200;

    private final Domain domain;
    private final List<Parameter> parameters;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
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
     * @throws IllegalArgumentException if no point that satisfies the constraints can be found
     */
    public double[] next() {
        List<double[]> listed = domain.listed().orElse(null);
        if (listed != null && !listed.isEmpty()) {
            return listed.get(random.nextInt(listed.size()));
        }
        for (int attempt = 0; listed == null && attempt < ATTEMPTS; attempt++) {
            double[] point = domain.snapRow(feasibleRow());
            if (point != null) {
                return point;
            }
        }
        throw new IllegalArgumentException("no point within the bounds satisfies the constraints "
                + domain.space().constraints());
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
