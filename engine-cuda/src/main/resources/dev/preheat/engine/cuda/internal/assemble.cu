// Covariance matrices, one block for each tile. Entries (i, j) and (j, i) of k(x, x) come out bit for bit the same.
// Asking for two resident blocks allows 128 registers a thread; left to itself the compiler takes 64 and spills.
#include "covariance.cuh"

// Fills one tile of out = k(a, b). With `noise`, entry (i, i + shift) is on the diagonal and gains noise[i].
__device__ __forceinline__ void assemble_tile(
    const Covariance& k, const Points& all_a, const Points& all_b, const double* noise, Index shift, const Matrix& out,
    Index row, Index column) {
    __shared__ Coordinates coordinates;
    const Points a = slice(k, all_a, row, TILE_ROWS);
    const Points b = slice(k, all_b, column, TILE_COLUMNS);
    const Distances r2 = distances(k, a, b, coordinates);
    for_each_owned(a, b, [&](int r, int c, int i, int j) {
        const int task = b.tasks[j];
        double entry = k.variance * correlation(k.kernel, r2.shared[r][c]).value;
        if (a.tasks[i] == task) {
            const double variance = k.task_variances[task];
            entry += variance > 0 ? variance * correlation(k.kernel, r2.task[r][c]).value : 0.0;
            entry += k.task_offsets[task];
        }
        if (noise != nullptr && row + i + shift == column + j) {
            entry += noise[row + i];
        }
        out(row + i, column + j) = entry;
    });
}

extern "C" __global__ void __launch_bounds__(THREADS, 2) assemble(Covariance k, Points a, Points b, Matrix out) {
    const Index down = tiles(out.rows, TILE_ROWS);
    assemble_tile(k, a, b, nullptr, 0, out, block() % down * TILE_ROWS, block() / down * TILE_COLUMNS);
}

// Fills each term's matrix with k(a, b). Every term has `each` blocks, which is enough for the one with most points.
extern "C" __global__ void __launch_bounds__(THREADS, 2) assemble_terms(const Term* terms, Points b, Index each) {
    const Term& term = terms[block() / each];
    const Index down = each / tiles(b.count, TILE_COLUMNS);
    const Index row = block() % each % down * TILE_ROWS;
    if (row < term.a.count) {
        assemble_tile(term.k, term.a, b, nullptr, 0, term.matrix, row, block() % each / down * TILE_COLUMNS);
    }
}

// Fills the last out.rows rows of the leading out.columns square of k(x, x) + diag(noise). Tiles wholly above the
// diagonal are left as they were.
extern "C" __global__ void __launch_bounds__(THREADS, 2)
    assemble_lower(Covariance k, Points x, const double* noise, Matrix out) {
    const Index first = out.columns - out.rows;
    const Index down = tiles(out.rows, TILE_ROWS);
    const Index row = block() % down * TILE_ROWS;
    const Index column = block() / down * TILE_COLUMNS;
    if (column < first + row + TILE_ROWS) {
        const Points a = slice(k, x, first, out.rows);
        assemble_tile(k, a, slice(k, x, 0, out.columns), noise + first, first, out, row, column);
    }
}

// Fills out with diagonal blocks of k(x, x) + diag(noise), side by side. Block m has out.rows points from starts[m] on.
extern "C" __global__ void __launch_bounds__(THREADS, 2)
    assemble_blocks(Covariance k, Points x, const double* noise, const int* starts, Matrix out) {
    const Index size = out.rows;
    const Index down = tiles(size, TILE_ROWS);
    const Index each = down * tiles(size, TILE_COLUMNS);
    const Index m = block() / each;
    const Index tile = block() % each;
    const Index first = starts[m];
    const Points points = slice(k, x, first, size);
    const Matrix square = {&out(0, m * size), size, size, out.stride};
    assemble_tile(k, points, points, noise + first, 0, square, tile % down * TILE_ROWS, tile / down * TILE_COLUMNS);
}
