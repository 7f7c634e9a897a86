package dev.preheat.internal.surrogate.rgpe;

import dev.preheat.engine.Engine;
import dev.preheat.engine.Matrix;
import dev.preheat.internal.Marginals;
import dev.preheat.internal.Scope;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.gp.Moments;
import java.util.ArrayList;
import java.util.List;

/**
 * The weighted sum of independent models, which is a Gaussian process with mean Σ wᵢμᵢ and covariance Σ wᵢ²Σᵢ. It holds
 * only the models of positive weight, and owns none of them.
 */
record Ensemble(Engine engine, List<Weighted> members) {
    record Weighted(Member member, double weight) {
        /** Returns the factor on the member's covariance in its model units. */
        double squared() {
            return weight * member.stretch() * weight * member.stretch();
        }
    }

    /** Some points as each member sees them, and the ensemble's belief about them. */
    record View(List<Moments> sites, double[] means, double[] variances) implements AutoCloseable {
        @Override
        public void close() {
            sites.forEach(Moments::close);
        }
    }

    Ensemble {
        members = members.stream().filter(member -> member.weight > 0).toList();
    }

    /** Returns the means, which need no solve. */
    double[] means(List<double[]> points) {
        double[] means = new double[points.size()];
        for (Weighted part : members) {
            Vectors.addTo(
                    means,
                    part.weight,
                    part.member.standardize(part.member.posterior().mean().scores(points)));
        }
        return means;
    }

    Marginals marginals(List<double[]> points) {
        Marginals sum = new Marginals(new double[points.size()], new double[points.size()]);
        members.forEach(part -> add(sum, part, part.member.posterior().marginals(points)));
        return sum;
    }

    /** Returns the view of some points, to be kept while their covariances with others are needed. */
    View at(List<double[]> points) {
        Marginals sum = new Marginals(new double[points.size()], new double[points.size()]);
        View view = new View(new ArrayList<>(), sum.means(), sum.variances());
        try {
            for (Weighted part : members) {
                Moments sites = part.member.posterior().at(points);
                view.sites.add(sites);
                add(sum, part, sites.marginals());
            }
            return view;
        } catch (RuntimeException e) {
            view.close();
            throw e;
        }
    }

    /**
     * Returns the belief about some points, one member at a time.
     *
     * @param covariance gains their covariance with the viewed points: a row for each of those
     */
    Marginals against(View view, List<double[]> points, Matrix covariance) {
        Marginals sum = new Marginals(new double[points.size()], new double[points.size()]);
        for (int i = 0; i < members.size(); i++) {
            Weighted part = members.get(i);
            try (Moments sites = part.member.posterior().at(points);
                    Matrix own = part.member.posterior().covariance(view.sites.get(i), sites)) {
                covariance.add(part.squared(), own);
                add(sum, part, sites.marginals());
            }
        }
        return sum;
    }

    /** Returns the covariance among some points. */
    Matrix covariance(List<double[]> points) {
        try (Scope scope = new Scope()) {
            Matrix sum = scope.own(engine.zeros(points.size(), points.size()));
            for (Weighted part : members) {
                try (Moments sites = part.member.posterior().at(points);
                        Matrix own = part.member.posterior().covariance(sites, sites)) {
                    sum.add(part.squared(), own);
                }
            }
            return scope.release(sum);
        }
    }

    /** Adds one member's belief, given in its model units. */
    static void add(Marginals sum, Weighted part, Marginals belief) {
        Vectors.addTo(sum.means(), part.weight, part.member.standardize(belief.means()));
        Vectors.addTo(sum.variances(), part.squared(), belief.variances());
    }
}
