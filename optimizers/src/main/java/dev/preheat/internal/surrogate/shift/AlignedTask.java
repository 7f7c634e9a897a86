package dev.preheat.internal.surrogate.shift;

import dev.preheat.internal.Vectors;
import dev.preheat.internal.data.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A past task, placed on the shape.
 *
 * @param pose where it is placed now, which is where the model is linearized
 * @param expected the mean of the pose's prior
 * @param terrain at each row
 * @param excess further noise variance of each row, which is large for a run that diverged
 */
record AlignedTask(Samples rows, double[] pose, double[] expected, List<Terrain> terrain, double[] excess) {
    int size() {
        return rows.size();
    }

    /** Returns the values in the shape's units. */
    double[] heights() {
        double scale = StrictMath.exp(pose[Pose.LOG_SCALE]);
        return Arrays.stream(rows.values())
                .map(value -> Vectors.clamp((value - pose[Pose.OFFSET]) / scale, -Pose.FAR, Pose.FAR))
                .toArray();
    }

    /** Returns the heights, less what the step from the present pose to the expected one would explain. */
    double[] targets() {
        double[] step = Vectors.difference(expected, pose);
        double[] targets = heights();
        Arrays.setAll(targets, i -> targets[i] - Vectors.dot(terrain.get(i).byPose(), step));
        return targets;
    }

    /** Returns the depths that set the rows' roughness. One that is deeper than expected counts as it is, unless it diverged. */
    double[] depths() {
        double[] depths = heights();
        Arrays.setAll(depths, i -> Math.max(terrain.get(i).depth(), excess[i] > 0 ? 0 : -depths[i]));
        return depths;
    }

    /** Returns the {@link Deviation#parts}. */
    double[][] parts(Axes axes) {
        return Deviation.parts(axes, terrain, depths(), rows.variances());
    }

    /** Returns the noise variance of each row that no fit changes, in the shape's units. */
    double[] fixedNoises() {
        double[] noises = excess.clone();
        for (int i = 0; i < noises.length; i++) {
            noises[i] +=
                    Double.isNaN(rows.variances()[i]) ? 0 : Pose.inUnits(rows.variances()[i], pose[Pose.LOG_SCALE]);
        }
        return noises;
    }

    AlignedTask select(int[] which) {
        return new AlignedTask(
                rows.select(which),
                pose,
                expected,
                IntStream.of(which).mapToObj(terrain::get).toList(),
                Vectors.select(excess, which));
    }
}
