package dev.preheat.studies.internal.file;

import dev.preheat.Distribution;
import dev.preheat.Parameter;
import dev.preheat.Point;
import dev.preheat.Role;
import dev.preheat.Space;
import dev.preheat.internal.Streams;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Sampler;
import dev.preheat.studies.internal.table.Limits;
import dev.preheat.studies.internal.table.PointsFile;
import dev.preheat.studies.internal.table.SamplesFile;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the study file's parameters, constraints and candidates. */
final class SpaceReader {
    private static final List<String> KEYS =
            List.of("type", "min", "max", "step", "log", "values", "when", "role", "distribution");
    private static final List<String> DISTRIBUTIONS = List.of("normal", "uniform", "poisson", "samples");

    private enum Type {
        REAL,
        INT,
        CHOICE,
        ORDINAL
    }

    /** The {@link Role}s, and the one that is a trait of a decision in Java. */
    private enum Use {
        DECISION,
        ENVIRONMENT,
        CONTEXT,
        FIDELITY
    }

    private final Consumer<String> notes;

    SpaceReader(Consumer<String> notes) {
        this.notes = notes;
    }

    /** Builds the space again after each addition, so that a refusal is pinned to the line that caused it. */
    Space read(Setting root) {
        Setting table = root.require("parameters");
        List<Setting> entries = table.entries();
        if (entries.size() > Limits.PARAMETERS) {
            throw table.error("there are " + entries.size() + " parameters; the limit is " + Limits.PARAMETERS);
        }
        List<Parameter> parameters = entries.stream().map(this::parameter).toList();
        Space.Builder builder = builder(parameters);
        try {
            builder.build();
        } catch (IllegalArgumentException e) {
            String problem = String.valueOf(e.getMessage());
            throw entries.stream()
                    .filter(entry -> problem.startsWith("parameter \"" + entry.key() + "\""))
                    .findFirst()
                    .orElse(table)
                    .error(problem);
        }
        for (Setting constraint : root.get("constraints").map(Setting::elements).orElse(List.of())) {
            constraint.check(builder(parameters).constraint(constraint.text())::build);
            builder.constraint(constraint.text());
        }
        Space space = builder.build();
        Optional<Setting> candidates = root.get("candidates");
        if (candidates.isPresent()) {
            List<Point> points = PointsFile.read(candidates.get().location(), space, notes);
            return candidates.get().check(() -> limited(builder, points));
        }
        root.get("constraints").ifPresent(constraints -> constraints.check(() -> anyPoint(space)));
        return space;
    }

    /** Throws if the constraints leave no point. */
    private static double[] anyPoint(Space space) {
        return new Sampler(new Domain(space), Streams.of(0, "feasibility", 0)).next();
    }

    private Space limited(Space.Builder builder, List<Point> points) {
        Space space = builder.candidates(points).build();
        long outside = space.candidates().stream()
                .filter(point -> !space.contains(point))
                .count();
        if (outside > 0) {
            notes.accept("Candidates outside the bounds or constraints will not be suggested: " + outside + " of "
                    + space.candidates().size() + ".");
        }
        return space;
    }

    private static Space.Builder builder(List<Parameter> parameters) {
        Space.Builder builder = Space.builder();
        parameters.forEach(builder::add);
        return builder;
    }

    private Parameter parameter(Setting entry) {
        if (!entry.isTable()) {
            throw entry.expected("a table such as { type = \"real\", min = 0, max = 1 }");
        }
        entry.allow(KEYS);
        return entry.check(() -> {
            Type type = entry.require("type").oneOf(Type.class);
            Use use = entry.get("role").map(value -> value.oneOf(Use.class)).orElse(Use.DECISION);
            Parameter parameter =
                    switch (type) {
                        case REAL, INT -> numeric(entry, type);
                        case CHOICE -> choice(entry);
                        case ORDINAL -> ordinal(entry);
                    };
            parameter = use == Use.FIDELITY ? parameter.fidelity() : parameter.role(Role.valueOf(use.name()));
            if (entry.get("log").map(Setting::flag).orElse(false)) {
                parameter = parameter.log();
            }
            for (Setting parent : entry.get("when").map(Setting::entries).orElse(List.of())) {
                parameter = parameter.when(parent.key(), scalars(parent).toArray());
            }
            return parameter;
        });
    }

    private static Parameter choice(Setting entry) {
        forbid(entry, "a choice", "min", "max", "step", "distribution");
        return Parameter.choice(entry.key(), scalars(entry.require("values")));
    }

    private Parameter ordinal(Setting entry) {
        forbid(entry, "an ordinal, which lists its values", "min", "max", "step");
        Parameter parameter = Parameter.ordinal(entry.key(), scalars(entry.require("values")));
        return entry.get("distribution")
                .map(value -> parameter.distribution(distribution(value, entry.key())))
                .orElse(parameter);
    }

    /** A bound that is left out follows from the distribution. */
    private Parameter numeric(Setting entry, Type type) {
        forbid(entry, "a number; use type = \"choice\" or \"ordinal\"", "values");
        String name = entry.key();
        Optional<Distribution> distribution = entry.get("distribution").map(value -> distribution(value, name));
        Optional<Parameter> implied = distribution.map(value -> Parameter.environment(name, value));
        Optional<Double> min =
                implied.map(Parameter::min).filter(unused -> entry.get("min").isEmpty());
        Optional<Double> max =
                implied.map(Parameter::max).filter(unused -> entry.get("max").isEmpty());
        Parameter parameter = type == Type.INT || distribution.orElse(null) instanceof Distribution.Poisson
                ? Parameter.integer(
                        name,
                        min.isPresent()
                                ? (long) Math.floor(min.get())
                                : entry.require("min").whole(),
                        max.isPresent()
                                ? (long) Math.ceil(max.get())
                                : entry.require("max").whole())
                : Parameter.real(
                        name,
                        min.orElseGet(() -> entry.require("min").number()),
                        max.orElseGet(() -> entry.require("max").number()));
        Parameter stepped = entry.get("step")
                .map(step -> step.check(() -> parameter.step(step.number())))
                .orElse(parameter);
        return distribution.map(stepped::distribution).orElse(stepped);
    }

    private Distribution distribution(Setting table, String name) {
        if (!table.isTable() || table.entries().size() != 1) {
            throw table.expected("one of " + String.join(", ", DISTRIBUTIONS) + ", as in { normal = [0.0, 1.0] }");
        }
        table.allow(DISTRIBUTIONS);
        Setting only = table.entries().get(0);
        return only.check(() -> switch (only.key()) {
            case "normal" -> {
                double[] pair = only.numbers(2, "[mean, standard deviation]");
                yield new Distribution.Normal(pair[0], pair[1]);
            }
            case "uniform" -> {
                double[] pair = only.numbers(2, "[lowest, highest]");
                yield new Distribution.Uniform(pair[0], pair[1]);
            }
            case "poisson" -> new Distribution.Poisson(only.number());
            default -> new Distribution.Samples(SamplesFile.read(only.location(), name, notes));
        });
    }

    private static List<Object> scalars(Setting list) {
        return list.elements().stream().map(Setting::scalar).toList();
    }

    private static void forbid(Setting entry, String kind, String... keys) {
        for (String key : keys) {
            Optional<Setting> found = entry.get(key);
            if (found.isPresent()) {
                throw found.get().error("\"" + found.get().path() + "\" does not apply to " + kind);
            }
        }
    }
}
