package dev.preheat.internal.planner;

import dev.preheat.Assessment;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Policy;
import dev.preheat.Recommendation;
import dev.preheat.internal.ScoreFunction;
import dev.preheat.internal.acquisition.Limits;
import dev.preheat.internal.data.Evidence;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.OutcomeModels;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.search.Effort;
import dev.preheat.internal.space.Encoding;
import dev.preheat.internal.space.Layout;
import dev.preheat.internal.space.Values;
import dev.preheat.internal.target.BestSetting;
import dev.preheat.internal.target.InContext;
import dev.preheat.internal.target.Target;
import java.util.List;

/** The setting of highest posterior mean in each context. Any thread may ask. */
final class ContextPolicy implements Policy {
    private final Roles roles;

    private final Layout contexts;
    private final Evidence evidence;
    private final DetachedModel model;
    private final BestSetting bestSetting;
    private final Effort effort;

    ContextPolicy(Setup setup, Evidence evidence, DetachedModel model) {
        this.model = model;
        roles = new Roles(setup.domain());

        List<Parameter> parameters = roles.domain().space().parameters();
        contexts = new Layout(roles.givens().stream()
                .map(given -> parameters.get(given.parameter()))
                .toList());
        this.evidence = evidence;
        // The history and the cache may be gone by the time of the first question.
        model.with(evidence, models -> models);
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
        Target target = new InContext(roles, encode(context));
        return model.with(evidence, models -> Answers.recommend(models, evidence, target, setting(models, context)));
    }

    Assessment assess(Point context) {
        Target target = new InContext(roles, encode(context));
        return model.with(
                evidence,
                models -> Answers.assess(models, evidence, target, List.of(setting(models, context)))
                        .get(0));
    }

    private double[] setting(OutcomeModels models, Point context) {
        ScoreFunction.Smooth score = new Limits(models, evidence)
                .guard(models.belief(0, evidence).mean(true), new Target.Pointwise(roles.domain()), Limits.SURE);
        return bestSetting
                .find(encode(context), score, effort)
                .orElseThrow(() -> new IllegalArgumentException("no setting satisfies the constraints "
                        + roles.domain().space().constraints() + " in the context " + context))
                .best();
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
