package dev.preheat.studies.internal.history;

import dev.preheat.studies.internal.table.Moment;
import dev.preheat.studies.internal.table.Remarks.Remark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one piece of a file contributes to the history. It does not depend on the file's name or on the piece's place in
 * it, and packs into doubles for a {@link dev.preheat.Cache}.
 *
 * @param lines in the piece
 * @param remarks with lines counted from the start of the piece
 */
record Results(long lines, List<Remark> remarks, List<Run> runs) {
    /**
     * Rows of one task, in {@code cells} from {@code start} to {@code end}, as a {@link RowLayout} has them.
     * The task's name is empty if the file's name must serve.
     *
     * @param time the earliest among the rows, if they have one
     */
    record Run(
            String task,
            double[] cells,
            int start,
            int end,
            @Nullable Moment time) {}

    static double[] pack(List<Results> all) {
        Doubles out = new Doubles();
        for (Results results : all) {
            out.add(results.lines);
            out.add(results.remarks.size());
            for (Remark remark : results.remarks) {
                out.add(remark.text());
                out.add(remark.rows());
                out.add(remark.line());
                out.add(remark.example());
            }
            out.add(results.runs.size());
            for (Run run : results.runs) {
                out.add(run.task);
                out.add(run.time == null ? 0 : 1);
                if (run.time != null) {
                    out.add(run.time.dayFirst());
                    out.add(run.time.monthFirst());
                }
                out.add(run.end - run.start);
                out.add(run.cells, run.start, run.end);
            }
        }
        return Arrays.copyOf(out.array(), out.length());
    }

    /** Returns what was packed. The runs are views of {@code packed}. */
    static List<Results> unpack(double[] packed) {
        Cursor in = new Cursor(packed);
        List<Results> all = new ArrayList<>();
        while (in.at < packed.length) {
            long lines = in.count();
            List<Remark> remarks = new ArrayList<>();
            for (int left = in.count(); left > 0; left--) {
                remarks.add(new Remark(in.text(), in.count(), in.count(), in.text()));
            }
            List<Run> runs = new ArrayList<>();
            for (int left = in.count(); left > 0; left--) {
                String task = in.text();
                Moment time = in.count() == 0 ? null : new Moment(packed[in.at++], packed[in.at++]);
                int length = in.count();
                runs.add(new Run(task, packed, in.at, in.at + length, time));
                in.at += length;
            }
            all.add(new Results(lines, remarks, runs));
        }
        return all;
    }

    private static final class Cursor {
        private final double[] packed;
        private int at;

        Cursor(double[] packed) {
            this.packed = packed;
        }

        int count() {
            return (int) packed[at++];
        }

        String text() {
            char[] chars = new char[count()];
            for (int i = 0; i < chars.length; i++) {
                chars[i] = (char) packed[at++];
            }
            return new String(chars);
        }
    }
}
