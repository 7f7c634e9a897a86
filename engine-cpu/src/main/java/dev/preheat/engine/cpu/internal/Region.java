package dev.preheat.engine.cpu.internal;

import static dev.preheat.engine.Op.PLAIN;
import static dev.preheat.engine.Op.TRANSPOSED;

import dev.preheat.engine.Op;

/** A column-major view of memory that someone else owns: entry (i, j) is at {@code offset + i + j * stride}. */
record Region(Memory memory, long offset, int rows, int columns, int stride) {
    private static final double[] ZEROS = new double[2048];

    /** Two squares of this side fit in the first-level cache. */
    private static final int SQUARE = 32;

    long at(int row, int column) {
        return offset + row + (long) column * stride;
    }

    Region block(int row, int column, int height, int width) {
        return new Region(memory, at(row, column), height, width, stride);
    }

    Region rows(int first, int count) {
        return block(first, 0, count, columns);
    }

    Region columns(int first, int count) {
        return block(0, first, rows, count);
    }

    /** Returns the view whose op is that block of op(this). */
    Region block(Op op, int row, int column, int height, int width) {
        return op == PLAIN
                ? block(row, column, height, width)
                : block(/* row= */ column, /* column= */ row, /* height= */ width, /* width= */ height);
    }

    /** Returns the number of columns of op(this). */
    int width(Op op) {
        return op == PLAIN ? columns : rows;
    }

    double get(int row, int column) {
        return memory.get(at(row, column));
    }

    void set(int row, int column, double value) {
        memory.set(at(row, column), value);
    }

    /** Copies {@code count} entries of a column, from {@code row} down, to the start of {@code to}. */
    void read(int row, int column, double[] to, int count) {
        memory.read(at(row, column), to, 0, count);
    }

    void write(int row, int column, double[] values, int count) {
        memory.write(at(row, column), values, 0, count);
    }

    /** Copies every entry to the start of {@code to}, column after column. */
    void read(double[] to) {
        if (stride == rows) {
            memory.read(offset, to, 0, rows * columns);
            return;
        }
        for (int j = 0; j < columns; j++) {
            memory.read(at(0, j), to, j * rows, rows);
        }
    }

    void write(double[] values) {
        if (stride == rows) {
            memory.write(offset, values, 0, rows * columns);
            return;
        }
        for (int j = 0; j < columns; j++) {
            memory.write(at(0, j), values, j * rows, rows);
        }
    }

    void clear() {
        int runs = stride == rows ? 1 : columns;
        long length = stride == rows ? (long) rows * columns : rows;
        for (int j = 0; j < runs; j++) {
            for (long i = 0; i < length; i += ZEROS.length) {
                memory.write(at(0, j) + i, ZEROS, 0, (int) Math.min(ZEROS.length, length - i));
            }
        }
    }

    void copy(Region source) {
        if (stride == rows && source.stride == rows) {
            memory.copy(offset, source.memory, source.offset, (long) rows * columns);
            return;
        }
        for (int j = 0; j < columns; j++) {
            memory.copy(at(0, j), source.memory, source.at(0, j), rows);
        }
    }

    void copyTransposed(Region source) {
        double[] square = new double[Math.min(SQUARE, rows) * Math.min(SQUARE, columns)];
        double[] turned = new double[square.length];
        for (int row = 0; row < rows; row += SQUARE) {
            int height = Math.min(SQUARE, rows - row);
            for (int column = 0; column < columns; column += SQUARE) {
                int width = Math.min(SQUARE, columns - column);
                source.block(TRANSPOSED, row, column, height, width).read(square);
                transpose(square, width, height, turned);
                block(row, column, height, width).write(turned);
            }
        }
    }

    /** Copies the lower triangle of this square over the upper one. */
    void mirror() {
        for (int first = 0; first < rows; first += SQUARE) {
            int end = Math.min(rows, first + SQUARE);
            for (int j = first; j < end; j++) {
                for (int i = j + 1; i < end; i++) {
                    set(j, i, get(i, j));
                }
            }
            if (end < rows) {
                block(first, end, SQUARE, rows - end).copyTransposed(block(end, first, rows - end, SQUARE));
            }
        }
    }

    /** Adds {@code values[from]} and those after it to the diagonal of this square. */
    void addToDiagonal(double[] values, int from) {
        for (int i = 0; i < rows; i++) {
            set(i, i, get(i, i) + values[from + i]);
        }
    }

    void addToDiagonal(double value) {
        for (int i = 0; i < rows; i++) {
            set(i, i, get(i, i) + value);
        }
    }

    /** Writes the transpose of the column-major {@code height} × {@code width} matrix {@code from}. */
    static void transpose(double[] from, int height, int width, double[] to) {
        for (int i = 0; i < height; i++) {
            for (int j = 0; j < width; j++) {
                to[j + i * width] = from[i + j * height];
            }
        }
    }
}
