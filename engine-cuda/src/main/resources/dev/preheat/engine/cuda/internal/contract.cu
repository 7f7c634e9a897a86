// Contracts weights W with a covariance and its derivatives, as Contraction.java defines, with no n x n x d array.
//
// A block owns TILE_COLUMNS columns and one of `shares` interleaved shares of the row tiles; the shares keep the device
// busy when there are few columns. For each tile it first evaluates the kernel once per entry and parks W times the
// derivative in shared memory; then thread (column, coordinate) sums that against the coordinate's differences.
//
// `partial` has a row for each point b. Each share writes 3 + 2d columns: the shared, task and offset sums, the shared
// gradient and the task gradient. The caller adds the shares.
#include "covariance.cuh"

static_assert(TILE_COLUMNS == LANES && CHUNK == WARPS, "a thread for each column and coordinate");

constexpr int SUMS = 3;

// The odd row lengths put adjacent columns on different banks.
union Staging {
    struct {
        double shared[TILE_COLUMNS][TILE_ROWS + 1];
        double task[TILE_COLUMNS][TILE_ROWS + 1];
    } slopes;
    double sums[SUMS][TILE_COLUMNS][LANES + 1];
};

__device__ __forceinline__ void weigh(
    const Covariance& k, const Points& a, const Points& b, const Matrix& weights, const Distances& r2, Staging& staging,
    double (&sums)[SUMS][COLUMNS_EACH]) {
    for_each_owned(a, b, [&](int r, int c, int i, int j) {
        const int task = b.tasks[j];
        const double weight = weights(i, j);
        const Correlation shared = correlation(k.kernel, r2.shared[r][c]);
        sums[0][c] += weight * k.variance * shared.value;
        staging.slopes.shared[j][i] = weight * k.variance * shared.slope;
        double task_slope = 0;
        if (a.tasks[i] == task) {
            const double variance = k.task_variances[task];
            if (variance > 0) {
                const Correlation own = correlation(k.kernel, r2.task[r][c]);
                sums[1][c] += weight * variance * own.value;
                task_slope = weight * variance * own.slope;
            }
            sums[2][c] += weight;
        }
        staging.slopes.task[j][i] = task_slope;
    });
}

__device__ __forceinline__ void add_gradients(
    const Covariance& k, const Points& a, const Points& b, Coordinates& tile, const Staging& staging,
    const Matrix& out, bool first_tile) {
    for (Index first = 0; first < k.dimension; first += CHUNK) {
        if (k.dimension > CHUNK) {
            __syncthreads();
            load(k, a, first, tile.a);
            load(k, b, first, tile.b);
        }
        __syncthreads();
        const int j = lane();
        const Index d = first + warp();
        if (j < b.count && d < k.dimension) {
            const double position = tile.b[warp()][j];
            double shared = 0;
            double task = 0;
            for (int i = 0; i < a.count; i++) {
                const double difference = position - tile.a[warp()][i];
                shared += staging.slopes.shared[j][i] * difference;
                task += staging.slopes.task[j][i] * difference;
            }
            const double shared_unit = k.inverse_lengthscales[d];
            const double task_unit = k.inverse_task_lengthscales[d];
            double& shared_sum = out(j, SUMS + d);
            double& task_sum = out(j, SUMS + k.dimension + d);
            shared_sum = (first_tile ? 0.0 : shared_sum) + 2 * shared * shared_unit * shared_unit;
            task_sum = (first_tile ? 0.0 : task_sum) + 2 * task * task_unit * task_unit;
        }
    }
}

// Writes one share of the sums for the points b from `column` on, as share number `slot` of `partial`.
__device__ __forceinline__ void contract_share(
    const Covariance& k, const Points& all_a, const Points& all_b, const Matrix& weights, Index share, Index shares,
    Index column, double offset_factor, const Matrix& partial, Index slot) {
    __shared__ Coordinates coordinates;
    __shared__ Staging staging;
    const Index outputs = SUMS + 2 * k.dimension;
    const Points b = slice(k, all_b, column, TILE_COLUMNS);
    const Matrix out = {&partial(column, slot * outputs), b.count, outputs, partial.stride};
    if (share * TILE_ROWS >= all_a.count) {
        for (Index s = warp(); s < outputs && lane() < b.count; s += WARPS) {
            out(lane(), s) = 0;
        }
        return;
    }

    double sums[SUMS][COLUMNS_EACH] = {};
    for (Index row = share * TILE_ROWS; row < all_a.count; row += shares * TILE_ROWS) {
        const Points a = slice(k, all_a, row, TILE_ROWS);
        const Matrix tile = {&weights(row, column), a.count, b.count, weights.stride};
        weigh(k, a, b, tile, distances(k, a, b, coordinates), staging, sums);
        add_gradients(k, a, b, coordinates, staging, out, row == share * TILE_ROWS);
        __syncthreads();
    }

#pragma unroll
    for (int c = 0; c < COLUMNS_EACH; c++) {
        if (warp() + c * WARPS < b.count) {
#pragma unroll
            for (int s = 0; s < SUMS; s++) {
                staging.sums[s][warp() + c * WARPS][lane()] = sums[s][c];
            }
        }
    }
    __syncthreads();
    if (warp() < SUMS && lane() < b.count) {
        double sum = 0;
        for (int l = 0; l < LANES; l++) {
            sum += staging.sums[warp()][lane()][l];
        }
        out(lane(), warp()) = warp() == SUMS - 1 ? offset_factor * sum : sum;
    }
}

// Asking for only one resident block lets the compiler keep the 28 running sums in registers.
extern "C" __global__ void __launch_bounds__(THREADS, 1)
    contract(Covariance k, Points a, Points b, Matrix weights, Index shares, Matrix partial) {
    const Index share = block() % shares;
    contract_share(k, a, b, weights, share, shares, block() / shares * TILE_COLUMNS, 1, partial, share);
}

// The same for many terms, each with `shares` shares and its matrix for weights. The points b are of task 0, and the
// offset sum is multiplied by that task's offset, so that the terms' sums can be added.
extern "C" __global__ void __launch_bounds__(THREADS, 1)
    contract_terms(const Term* terms, Points b, Index shares, Matrix partial) {
    const Index across = tiles(b.count, TILE_COLUMNS);
    const Index slot = block() / across;
    const Term& term = terms[slot / shares];
    const Index column = block() % across * TILE_COLUMNS;
    contract_share(term.k, term.a, b, term.matrix, slot % shares, shares, column, term.k.task_offsets[0], partial, slot);
}
