package dev.preheat.internal.planner;

import dev.preheat.Method;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.data.Setup;
import dev.preheat.internal.levi.LeviStrategy;
import dev.preheat.internal.levi.Penalty;
import dev.preheat.internal.planner.JointStrategy.Rule;
import dev.preheat.internal.roles.Roles;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.surrogate.AutoStrategy;
import dev.preheat.internal.surrogate.blend.BlendStrategy;
import dev.preheat.internal.surrogate.rgpe.RgpeStrategy;
import dev.preheat.internal.target.SboStrategy;
import java.util.List;
import java.util.Locale;

/** Which strategy serves which {@link Method}. */
public final class Methods {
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

    public static boolean usesHistory(Method method) {
        return method != Method.KG && method != Method.EI && method != Method.RANDOM;
    }

    public static Strategy create(Method method, Setup setup) {
        Setup cold = setup.withPast(List.of());
        return switch (method) {
            case WSKG -> new JointStrategy(setup, Rule.KNOWLEDGE_GRADIENT);
            case KG -> new JointStrategy(cold, Rule.KNOWLEDGE_GRADIENT);
            case EI -> new JointStrategy(cold, Rule.EXPECTED_IMPROVEMENT);
            case RANDOM -> new JointStrategy(cold, Rule.RANDOM);
            case SBO -> new SboStrategy(setup);
            case LEVI -> new LeviStrategy(setup, Penalty.CONTEXT);
            case BLEND -> setup.past().isEmpty() ? create(Method.EI, setup) : new BlendStrategy(setup);
            case RGPE -> setup.past().isEmpty() ? create(Method.EI, setup) : new RgpeStrategy(setup);
            case AUTO -> AutoStrategy.of(setup);
        };
    }

    private static boolean has(Space space, Role role) {
        return space.parameters().stream().anyMatch(parameter -> parameter.role() == role);
    }
}
