package dev.preheat.internal.levi;

import dev.preheat.Goal;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.gp.OutputWarp;
import dev.preheat.internal.gp.Posterior;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.space.Layout;
import dev.preheat.internal.space.Values;
import java.util.List;

/** The setting of highest posterior mean in each context. It is immutable and uses no engine, so any thread may ask. */
final class ContextPolicy implements Policy {
    private final Roles roles;
    private final Goal goal;
    private final Layout contexts;
    private final OutputWarp output;
    private final HostBelief belief;
    private final BestSetting bestSetting;
    private final Effort effort;

    ContextPolicy(Setup setup, Roles roles, Evidence evidence, Posterior posterior) {
        this.roles = roles;
        goal = setup.goal();
        List<Parameter> parameters = roles.domain().space().parameters();
        contexts = new Layout(roles.givens().stream()
                .map(given -> parameters.get(given.parameter()))
                .toList());
        output = posterior.hyperparameters().output();
        belief = new HostBelief(posterior, evidence.results(), setup.past());
        bestSetting = new BestSetting(
                roles,
                setup.past(),
                evidence,
                setup.random("policy", evidence.results().size()));
        int decisions = parameters.size() - roles.givens().size();
        effort = new Effort(Math.min(6, 1 + decisions), Math.min(100, 12 * decisions), Math.min(30, 8 * decisions));
    }

    @Override
    public Recommendation best(Point context) {
        double[] given = encode(context);
        double[] setting = bestSetting
                .find(given, belief, effort)
                .orElseThrow(() -> new IllegalArgumentException("no setting satisfies the constraints "
                        + roles.domain().space().constraints() + " in the context " + context))
                .best();
        double[] point = roles.join(setting, given);
        return new Recommendation(
                roles.settings().decode(setting),
                goal.sign() * output.invert(belief.scores(List.of(point))[0]),
                output.scale() * Math.sqrt(belief.variance(point)));
    }

    private double[] encode(Point context) {
        List<String> names = contexts.parameters().stream().map(Parameter::name).toList();
        for (String name : context.asMap().keySet()) {
            if (!names.contains(name)) {
                throw new IllegalArgumentException(
                        "\"" + name + "\" is not a context parameter; expected one of " + names);
            }
        }
        double[] cells = contexts.row(context);
        Encoding encoding = roles.domain().encoding();
        double[] row = new double[encoding.parameterCount()];
        for (int g = 0; g < cells.length; g++) {
            Parameter parameter = contexts.parameters().get(g);
            if (cells[g] < parameter.min() || cells[g] > parameter.max()) {
                throw new IllegalArgumentException("\"" + parameter.name() + "\" is " + Values.text(cells[g])
                        + "; expected " + Values.text(parameter.min()) + " to " + Values.text(parameter.max()));
            }
            row[roles.givens().get(g).parameter()] = cells[g];
        }
        return roles.given(encoding.features(row));
    }
}
