package dev.preheat.internal.planner;

import dev.preheat.Method;
import dev.preheat.ModelOptions;
import dev.preheat.Outcomes;
import dev.preheat.Parameter;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.engine.internal.Work;
import dev.preheat.internal.acquisition.Acquisition;
import dev.preheat.internal.acquisition.DefaultAcquisition;
import dev.preheat.internal.acquisition.ExpectedImprovement;
import dev.preheat.internal.acquisition.HypervolumeImprovement;
import dev.preheat.internal.acquisition.KnowledgeGradient;
import dev.preheat.internal.acquisition.MaxLevi;
import dev.preheat.internal.acquisition.NoisyImprovement;
import dev.preheat.internal.acquisition.Penalty;
import dev.preheat.internal.data.Problem;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.model.Surrogate;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.surrogate.JointModel;
import dev.preheat.internal.surrogate.blend.Blend;
import dev.preheat.internal.surrogate.ensemble.Ensemble;
import dev.preheat.internal.surrogate.rgpe.Rgpe;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Which parts make up which {@link Method}. */
public final class Methods {
    /** With no past to go by, this many results come from a space-filling design before a model is trusted. */
    static final int FIRST_RESULTS = 3;

    private Methods() {}

    /** Returns the method that the parameters' roles call for, and refuses one that they rule out. */
    public static Method resolve(Method asked, Space space) {
        boolean environment = has(space, Role.ENVIRONMENT);
        boolean context = has(space, Role.CONTEXT);
        if (environment && context) {
            throw new IllegalArgumentException("a space can have environment or context parameters, but not both");
        }
        String name = asked.name().toLowerCase(Locale.ROOT);
        if (environment || context) {
            Method needed = environment ? Method.SBO : Method.LEVI;
            if (asked != Method.AUTO && asked != needed) {
                throw new IllegalArgumentException("method " + name + " cannot handle "
                        + (environment ? "environment parameters; use sbo" : "context parameters; use levi")
                        + " or auto");
            }
            new Roles(new Domain(space)); // Refuses what does not suit a role.
            return needed;
        }
        if (asked == Method.SBO || asked == Method.LEVI) {
            throw new IllegalArgumentException("method " + name + " needs a parameter whose role is "
                    + (asked == Method.SBO ? "environment" : "context"));
        }
        return asked;
    }

    /** Returns about what a method asks of its engine, for a history of so many tasks and rows. */
    public static Work work(Method method, ModelOptions options, int tasks, long rows, int results) {
        return switch (method) {
            case WSKG -> Work.joint((double) rows + results);
            case RGPE -> Work.separate(tasks, (double) rows, results);
            // With a history, the default model and Blend keep to the CPU.
            case AUTO, SBO, LEVI ->
                Work.joint(describesJointModel(options) || tasks == 0 ? (double) rows + results : 0);
            case BLEND -> Work.joint(tasks == 0 ? results : 0);
            case KG, EI, RANDOM -> Work.joint(results);
        };
    }

    public static boolean usesHistory(Method method) {
        return method != Method.KG && method != Method.EI && method != Method.RANDOM;
    }

    /** Refuses outcomes and parameters that cannot go together. */
    public static void check(Space space, Outcomes outcomes) {
        boolean roles = has(space, Role.ENVIRONMENT) || has(space, Role.CONTEXT);
        if (outcomes.objectives().size() > 1 && (roles || hasFidelity(space))) {
            throw new IllegalArgumentException(
                    "several objectives cannot go with an environment, context or fidelity parameter; keep one objective and turn the others into limits");
        }
        if (roles && hasFidelity(space)) {
            throw new IllegalArgumentException("a fidelity cannot go with an environment or context parameter");
        }
        if (hasFidelity(space) && space.parameters().stream().allMatch(Parameter::isFidelity)) {
            throw new IllegalArgumentException("a space needs at least one parameter to choose besides its fidelity");
        }
    }

    /** Several objectives, or a fidelity, have one acquisition that suits them. The method then chooses only the model. */
    public static Planner create(Method method, Problem given) {
        Problem problem = usesHistory(method) ? given : given.map(setup -> setup.withPast(List.of()));
        Setup setup = problem.setup();
        Recipe recipe = recipe(method, setup, problem.seeksPeak());
        if (method != Method.RANDOM
                && (problem.objectives() > 1 || hasFidelity(setup.domain().space()))) {
            Acquisition acquisition =
                    problem.objectives() > 1 ? HypervolumeImprovement::choose : KnowledgeGradient::choose;
            recipe = new Recipe(
                    recipe.surrogate(),
                    () -> acquisition,
                    Math.max(recipe.firstResults(), FIRST_RESULTS - setup.pastRows()));
        }
        return new Planner(problem, recipe);
    }

    static boolean hasFidelity(Space space) {
        return space.parameters().stream().anyMatch(Parameter::isFidelity);
    }

    private static Recipe recipe(Method method, Setup setup, boolean seeksPeak) {
        long first = FIRST_RESULTS - setup.pastRows();
        boolean cold = setup.past().isEmpty();
        return switch (method) {
            case WSKG ->
                new Recipe(
                        describesJointModel(setup.options()) ? JointModel::new : Ensemble::joint,
                        () -> KnowledgeGradient::choose,
                        first);
            case KG -> new Recipe(Methods::byDefault, () -> KnowledgeGradient::choose, first);
            case EI -> new Recipe(Methods::byDefault, () -> ExpectedImprovement::choose, first);
            case RANDOM ->
                new Recipe(JointModel::new, () -> step -> step.search().uniform(), 0);
            case SBO -> new Recipe(Methods::byDefault, () -> KnowledgeGradient::choose, first);
            case LEVI -> levi(setup, Penalty.CONTEXT);
            case BLEND ->
                cold
                        ? recipe(Method.EI, setup, seeksPeak)
                        : new Recipe(each -> new Blend(each.host()), () -> DefaultAcquisition::choose, 0);
            case RGPE ->
                cold
                        ? recipe(Method.EI, setup, seeksPeak)
                        : new Recipe(Rgpe::new, () -> NoisyImprovement::choose, FIRST_RESULTS);
            case AUTO ->
                describesJointModel(setup.options())
                        ? recipe(Method.WSKG, setup, seeksPeak)
                        : new Recipe(
                                seeksPeak ? Ensemble::forPeak : Methods::byDefault,
                                () -> DefaultAcquisition::choose,
                                first);
        };
    }

    /** Returns MaxLEVI with a choice of penalty. */
    static Recipe levi(Setup setup, Penalty penalty) {
        Roles roles = new Roles(setup.domain());
        return new Recipe(Methods::byDefault, () -> new MaxLevi(roles, penalty), FIRST_RESULTS - setup.pastRows());
    }

    /** Returns the model of {@code auto}, SBO and MaxLEVI. */
    static Surrogate byDefault(Setup setup) {
        return describesJointModel(setup.options()) ? new JointModel(setup) : Ensemble.byDefault(setup);
    }

    /** Returns whether the user has set something that only the joint model has. Every model can take a fixed noise. */
    private static boolean describesJointModel(ModelOptions options) {
        return Stream.of(options.mean(), options.variance(), options.taskVariance())
                        .anyMatch(OptionalDouble::isPresent)
                || !options.lengthscales().isEmpty()
                || !options.taskLengthscales().isEmpty()
                || options.structure() != ModelOptions.Structure.LATENT
                || options.historyMode() != ModelOptions.HistoryMode.AUTO;
    }

    private static boolean has(Space space, Role role) {
        return space.parameters().stream().anyMatch(parameter -> parameter.role() == role);
    }
}
