// Copies and entrywise arithmetic. All are bound by memory, so all read and write down the columns.
#include "common.cuh"

template <typename Visit>
__device__ __forceinline__ void for_each_entry(const Matrix& m, Visit visit) {
    for_each(m.rows * m.columns, [&](Index e) { visit(e % m.rows, e / m.rows); });
}

extern "C" __global__ void __launch_bounds__(THREADS) copy(Matrix from, Matrix to) {
    for_each_entry(to, [&](Index i, Index j) { to(i, j) = from(i, j); });
}

// Copies the entries with j <= i + shift, which are the only ones read, and zeroes the rest.
extern "C" __global__ void __launch_bounds__(THREADS) copy_lower(Matrix from, Matrix to, Index shift) {
    for_each_entry(to, [&](Index i, Index j) { to(i, j) = j <= i + shift ? from(i, j) : 0.0; });
}

extern "C" __global__ void __launch_bounds__(THREADS) select_columns(Matrix from, const int* which, Matrix to) {
    for_each_entry(to, [&](Index i, Index j) { to(i, j) = from(i, which[j]); });
}

extern "C" __global__ void __launch_bounds__(THREADS) add_scaled(double alpha, Matrix x, Matrix y) {
    for_each_entry(y, [&](Index i, Index j) { y(i, j) += alpha * x(i, j); });
}

extern "C" __global__ void __launch_bounds__(THREADS) scale_columns(Matrix m, const double* factors) {
    for_each_entry(m, [&](Index i, Index j) { m(i, j) *= factors[j]; });
}

extern "C" __global__ void __launch_bounds__(THREADS)
    combine_columns(Matrix m, const double* s, const double* z, const double* t) {
    for_each_entry(m, [&](Index i, Index j) { m(i, j) = s[j] * m(i, j) + t[j] * z[i]; });
}

// m holds one or more square matrices side by side.
extern "C" __global__ void __launch_bounds__(THREADS) read_diagonals(Matrix m, double* out) {
    for_each(m.columns, [&](Index j) { out[j] = m(j % m.rows, j); });
}

extern "C" __global__ void __launch_bounds__(THREADS) add_to_diagonal(Matrix m, const double* values) {
    for_each(m.rows, [&](Index i) { m(i, i) += values[i]; });
}

extern "C" __global__ void __launch_bounds__(THREADS) shift_diagonal(Matrix m, double value) {
    for_each(m.rows, [&](Index i) { m(i, i) += value; });
}

extern "C" __global__ void __launch_bounds__(THREADS) row_sums(Matrix m, double* out) {
    for_each(m.rows, [&](Index i) {
        double sum = 0;
        for (Index j = 0; j < m.columns; j++) {
            sum += m(i, j);
        }
        out[i] = sum;
    });
}

// One warp for each column, from `first` on.
__device__ __forceinline__ void dot_columns(const Matrix& a, const Matrix& b, Index first, double* out) {
    __shared__ double partial[WARPS][LANES];
    const Index j = first + warp();
    if (j < a.columns) {
        double sum = 0;
        for (Index i = lane(); i < a.rows; i += LANES) {
            sum += a(i, j) * b(i, j);
        }
        partial[warp()][lane()] = sum;
    }
    __syncthreads();
    if (j < a.columns && lane() == 0) {
        double sum = 0;
        for (int l = 0; l < LANES; l++) {
            sum += partial[warp()][l];
        }
        out[j] = sum;
    }
}

extern "C" __global__ void __launch_bounds__(THREADS) column_dots(Matrix a, Matrix b, double* out) {
    dot_columns(a, b, block() * WARPS, out);
}

// Even blocks take each column with itself, into out's first column. Odd ones take it with z, into the second.
extern "C" __global__ void __launch_bounds__(THREADS) column_moments(Matrix a, Matrix z, Matrix out) {
    const Index kind = block() % 2;
    const Matrix other = {kind == 0 ? a.data : z.data, a.rows, a.columns, kind == 0 ? a.stride : 0};
    dot_columns(a, other, block() / 2 * WARPS, &out(0, kind));
}

// One block moves one square tile through shared memory, so that both the reads and the writes are coalesced. The
// extra column keeps the transposed reads on different banks.
__device__ __forceinline__ void transpose_tile(const Matrix& from, const Matrix& to, bool below_diagonal_only) {
    __shared__ double tile[LANES][LANES + 1];
    const Index row = block() % tiles(from.rows, LANES) * LANES;
    const Index column = block() / tiles(from.rows, LANES) * LANES;
    if (below_diagonal_only && row < column) {
        return;
    }
    const auto moves = [&](Index i, Index j) {
        return i < from.rows && j < from.columns && (!below_diagonal_only || i > j);
    };
    for (int c = warp(); c < LANES; c += WARPS) {
        if (moves(row + lane(), column + c)) {
            tile[c][lane()] = from(row + lane(), column + c);
        }
    }
    __syncthreads();
    for (int r = warp(); r < LANES; r += WARPS) {
        if (moves(row + r, column + lane())) {
            to(column + lane(), row + r) = tile[lane()][r];
        }
    }
}

extern "C" __global__ void __launch_bounds__(THREADS) transpose(Matrix from, Matrix to) {
    transpose_tile(from, to, false);
}

// Overwrites the upper triangle with the lower.
extern "C" __global__ void __launch_bounds__(THREADS) mirror_lower(Matrix m) { transpose_tile(m, m, true); }
