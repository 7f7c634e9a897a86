package dev.preheat.internal.roles;

import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.LatinHypercube;
import dev.preheat.internal.Streams;
import dev.preheat.internal.Vectors;
import dev.preheat.internal.space.Constraint;
import dev.preheat.internal.space.ConstraintParser;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A domain split by role. A <em>point</em> has all the features, and a <em>setting</em> only those of the decisions. The
 * other parameters, environment, context or fidelity, are <em>given</em>. Immutable.
 */
public final class Roles {
    /** A given parameter: its position among the parameters, its first feature, and its distribution. */
    public record Given(int parameter, int feature, InputDistribution distribution) {}

    /** A given value comes back from its feature with about this relative error, which must not make it illegal. */
    private static final double ROUNDING = 1e-13;

    private final Domain domain;
    private final int[] decisions;
    private final int[] decisionFeatures;
    private final List<Given> givens = new ArrayList<>();

    /** The constraints that involve a decision, and those that do not. */
    private final List<Constraint> onDecisions = new ArrayList<>();

    private final List<Constraint> onGivens = new ArrayList<>();
    private final Domain settings;

    /**
     * Splits a domain.
     *
     * @throws IllegalArgumentException if a condition, constraint or distribution does not suit a parameter's role
     */
    public Roles(Domain domain) {
        this.domain = domain;
        List<Parameter> parameters = domain.space().parameters();
        Encoding encoding = domain.encoding();
        decisions =
                IntStream.range(0, parameters.size()).filter(this::isDecision).toArray();
        decisionFeatures = IntStream.range(0, domain.dimension())
                .filter(f -> isDecision(encoding.owner(f)))
                .toArray();
        for (int p = 0; p < parameters.size(); p++) {
            if (!isDecision(p)) {
                rejectConditions(parameters.get(p));
                givens.add(new Given(p, encoding.feature(p), InputDistributions.of(parameters.get(p), encoding, p)));
            }
        }
        for (String text : domain.space().constraints()) {
            Constraint constraint = ConstraintParser.parse(text, parameters);
            rejectEnvironment(constraint);
            boolean decides = Arrays.stream(decisions).anyMatch(p -> constraint.coefficients()[p] != 0);
            (decides ? onDecisions : onGivens).add(constraint);
        }
        settings = new Domain(
                settingSpace(),
                onDecisions.stream()
                        .filter(constraint -> !involvesGiven(constraint))
                        .map(constraint -> without(constraint, 0))
                        .toList());
    }

    public Domain domain() {
        return domain;
    }

    public List<Given> givens() {
        return givens;
    }

    /** Returns the domain of the settings, under the constraints that involve nothing else. */
    public Domain settings() {
        return settings;
    }

    /** Returns the settings that are legal with this point's given values. There may be none. */
    public Domain settingsAt(double[] point) {
        if (!isCoupled()) {
            return settings;
        }
        double[] values = new double[domain.encoding().parameterCount()];
        givens.forEach(
                given -> values[given.parameter] = domain.encoding().value(given.parameter, point[given.feature]));
        return new Domain(
                settings.space(),
                onDecisions.stream()
                        .map(constraint -> without(constraint, Vectors.dot(constraint.coefficients(), values)))
                        .toList());
    }

    /** Returns whether the given values affect which settings are legal. */
    public boolean isCoupled() {
        return onDecisions.stream().anyMatch(this::involvesGiven);
    }

    /** Returns the whole domain under only the constraints that involve no decision. */
    public Domain withFreeDecisions() {
        return onDecisions.isEmpty() ? domain : new Domain(domain.space(), onGivens);
    }

    /** Returns the decisions' entries of a point, or of any array with one entry for each feature. */
    public double[] setting(double[] point) {
        return Vectors.select(point, decisionFeatures);
    }

    /** As {@link #setting}, for many points that come one after another. */
    public double[] settingsOf(double[] points) {
        int width = decisionFeatures.length;
        double[] picked = new double[points.length / domain.dimension() * width];
        Arrays.setAll(picked, i -> points[i / width * domain.dimension() + decisionFeatures[i % width]]);
        return picked;
    }

    /** Returns the point with this setting and another point's given values. */
    public double[] join(double[] setting, double[] point) {
        double[] joined = point.clone();
        for (int f = 0; f < decisionFeatures.length; f++) {
            joined[decisionFeatures[f]] = setting[f];
        }
        return joined;
    }

    /** Returns the point with its decisions' features zero, so that points with the same given values are equal. */
    public double[] given(double[] point) {
        return join(new double[decisionFeatures.length], point);
    }

    /** Returns a Latin hypercube of given values that follows their distributions. They are not yet rounded. */
    public List<double[]> draw(int count, UniformRandomProvider random) {
        return quantiles(LatinHypercube.draw(count, givens.size(), random));
    }

    /** As {@link #draw}, always the same and at the middles of the strata, to average over. */
    public List<double[]> nodes(int count) {
        List<double[]> shares = LatinHypercube.draw(count, givens.size(), Streams.of(0, "nodes", 0));
        shares.forEach(node -> Arrays.setAll(node, g -> (Math.floor(node[g] * count) + 0.5) / count));
        return quantiles(shares);
    }

    private List<double[]> quantiles(List<double[]> cube) {
        List<double[]> points = new ArrayList<>();
        for (double[] shares : cube) {
            double[] point = new double[domain.dimension()];
            for (int g = 0; g < shares.length; g++) {
                givens.get(g).distribution.quantile(shares[g], point, givens.get(g).feature);
            }
            points.add(point);
        }
        return points;
    }

    private boolean isDecision(int p) {
        Parameter parameter = domain.space().parameters().get(p);
        return parameter.role() == Role.DECISION && !parameter.isFidelity();
    }

    private boolean involvesGiven(Constraint constraint) {
        return givens.stream().anyMatch(given -> constraint.coefficients()[given.parameter] != 0);
    }

    /** Returns a constraint on the decisions alone, where the given parameters' terms add up to {@code fixed}. */
    private Constraint without(Constraint constraint, double fixed) {
        double room = constraint.bound() - fixed;
        return new Constraint(
                constraint.text(),
                Vectors.select(constraint.coefficients(), decisions),
                Math.abs(room) < ROUNDING * Math.abs(fixed) ? 0 : room,
                constraint.equality());
    }

    private Space settingSpace() {
        Space space = domain.space();
        Space.Builder builder = Space.builder();
        Arrays.stream(decisions).forEach(p -> builder.add(space.parameters().get(p)));
        List<Point> candidates = new ArrayList<>();
        for (Point candidate : space.candidates()) {
            if (space.contains(candidate)) {
                Map<String, Object> values = new LinkedHashMap<>(candidate.asMap());
                givens.forEach(given ->
                        values.remove(space.parameters().get(given.parameter).name()));
                candidates.add(Point.of(values));
            }
        }
        return (candidates.isEmpty() ? builder : builder.candidates(candidates)).build();
    }

    private void rejectConditions(Parameter given) {
        if (!given.conditions().isEmpty()
                || domain.space().parameters().stream()
                        .anyMatch(other -> other.conditions().containsKey(given.name()))) {
            throw new IllegalArgumentException(given.role().name().toLowerCase(Locale.ROOT) + " parameter \""
                    + given.name() + "\" is part of a condition; only decisions can depend on each other");
        }
    }

    private void rejectEnvironment(Constraint constraint) {
        for (Given given : givens) {
            Parameter parameter = domain.space().parameters().get(given.parameter);
            if (parameter.role() == Role.ENVIRONMENT && constraint.coefficients()[given.parameter] != 0) {
                throw new IllegalArgumentException("constraint \"" + constraint.text()
                        + "\" involves the environment parameter \"" + parameter.name()
                        + "\"; a setting must be allowed whatever the environment, so constrain only decisions");
            }
        }
    }
}
