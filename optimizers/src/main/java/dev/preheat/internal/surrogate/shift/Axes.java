package dev.preheat.internal.surrogate.shift;

import dev.preheat.Parameter;
import dev.preheat.Role;
import dev.preheat.internal.space.Domain;
import dev.preheat.internal.space.Encoding;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The features along which a task's optimum can move.
 *
 * @param numbers the features that are not part of a choice
 * @param moving those of them that are decisions, and always active
 */
record Axes(Encoding encoding, int[] numbers, int[] moving) {
    static Axes of(Domain domain) {
        Encoding encoding = domain.encoding();
        List<Parameter> parameters = domain.space().parameters();
        int[] numbers = IntStream.range(0, encoding.dimension())
                .filter(feature -> !encoding.isChoice(encoding.owner(feature)))
                .toArray();
        int[] moving = IntStream.of(numbers)
                .filter(feature -> moves(parameters.get(encoding.owner(feature))))
                .toArray();
        return new Axes(encoding, numbers, moving);
    }

    /** Returns the length of a pose: the offset, the logarithm of the scale, and then the shift along each moving axis. */
    int poseLength() {
        return Pose.SHIFT + moving.length;
    }

    /** Returns a point plus {@code factor} times a pose's shift. */
    double[] shifted(double[] point, double factor, double[] pose) {
        double[] moved = point.clone();
        for (int i = 0; i < moving.length; i++) {
            moved[moving[i]] += factor * pose[Pose.SHIFT + i];
        }
        return moved;
    }

    /** Returns where the points of a task in this pose lie on the shape. */
    List<double[]> aligned(List<double[]> points, double[] pose) {
        return points.stream().map(point -> shifted(point, -1, pose)).toList();
    }

    /** Returns the lengthscale at which points a typical distance apart are still correlated. */
    double plainLengthscale() {
        return 0.3 * Math.sqrt(encoding.parameterCount());
    }

    private static boolean moves(Parameter parameter) {
        return parameter.role() == Role.DECISION
                && !parameter.isFidelity()
                && parameter.conditions().isEmpty();
    }
}
