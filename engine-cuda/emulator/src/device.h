// The part of CUDA C++ that the kernels use, for g++. The NVRTC stand-in puts it before the source.
//
// Kernels are compiled with -fsanitize=thread but not linked to the sanitizer: the compiler then calls launch.cpp
// before every load and store. A __shared__ variable is a static one, which works because blocks run one at a time.
#pragma once

#include <utility>

namespace emulator {

struct Dimensions {
    unsigned x, y, z;
};

enum Builtin { THREAD_INDEX, BLOCK_INDEX, BLOCK_SIZE, GRID_SIZE };

// Constant for as long as a thread runs. One axis at a time, since the compiler merges only calls that return a number.
[[gnu::const]] unsigned builtin(Builtin which, int axis);

[[gnu::always_inline]] inline Dimensions builtin(Builtin which) {
    return {builtin(which, 0), builtin(which, 1), builtin(which, 2)};
}

void barrier(int line);

// What a module exports for each kernel, under the name emulator_entry_<kernel>.
struct Entry {
    void (*run)(void** parameters);
    unsigned most_threads;
    // The size of each parameter, and then a zero.
    const std::size_t* parameter_bytes;
};

template <typename... Parameter>
constexpr std::size_t BYTES[] = {sizeof(Parameter)..., 0};

template <typename... Parameter>
constexpr const std::size_t* parameter_bytes(void (*)(Parameter...)) {
    return BYTES<Parameter...>;
}

template <typename... Parameter, std::size_t... I>
[[gnu::no_sanitize_thread]] void unpack(void (*kernel)(Parameter...), void** values, std::index_sequence<I...>) {
    kernel(*static_cast<Parameter*>(values[I])...);
}

template <typename... Parameter>
void unpack(void (*kernel)(Parameter...), void** values) {
    unpack(kernel, values, std::index_sequence_for<Parameter...>{});
}

}  // namespace emulator

#ifdef EMULATOR_KERNELS

#define __global__ __attribute__((noinline))
#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __launch_bounds__(...)
#define __shared__ __attribute__((aligned(4096))) static
#define __syncthreads() emulator::barrier(__LINE__)
#define threadIdx emulator::builtin(emulator::THREAD_INDEX)
#define blockIdx emulator::builtin(emulator::BLOCK_INDEX)
#define blockDim emulator::builtin(emulator::BLOCK_SIZE)
#define gridDim emulator::builtin(emulator::GRID_SIZE)

#define EMULATOR_ENTRY(kernel, most_threads)                                                    \
    extern "C" [[gnu::visibility("default")]] const emulator::Entry emulator_entry_##kernel = { \
        [](void** values) { emulator::unpack(kernel, values); }, most_threads, emulator::parameter_bytes(kernel)};

extern "C" {
double exp(double);
double log(double);
double log1p(double);
double sqrt(double);
}

inline bool isnan(double x) { return __builtin_isnan(x); }

// Good to x = 100, where the long double factors leave their range.
inline double erfcx(double x) { return __builtin_expl(1.0L * x * x) * __builtin_erfcl(x); }

inline double __longlong_as_double(long long bits) { return __builtin_bit_cast(double, bits); }

#endif
