// What the stand-ins for the driver, cuBLAS and cuSOLVER share. All of it lives in libcuda.so.1, behind one lock.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace emulator {

// CUresult.
enum Status : int {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    NOT_INITIALIZED = 3,
    NO_DEVICE = 100,
    INVALID_DEVICE = 101,
    INVALID_IMAGE = 200,
    INVALID_CONTEXT = 201,
    NO_BINARY_FOR_GPU = 209,
    INVALID_HANDLE = 400,
    NOT_FOUND = 500,
    ILLEGAL_ADDRESS = 700,
    LAUNCH_FAILED = 719,
};

// Work in the stream, with the call that put it there.
struct Queued {
    const char* call;
    std::function<void()> work;
};

// A device and its primary context.
struct Context {
    int architecture;
    int retained = 0;
    // After a kernel faults, every call reports this until the context is destroyed.
    Status fault = SUCCESS;
    size_t allocated = 0;
    // Live modules and library handles, with their kind.
    std::map<const void*, std::string> handles = {};
    // The default stream. Nothing in it runs until the host waits.
    std::deque<Queued> stream = {};
    // The size of each pinned host allocation, by its start.
    std::map<char*, size_t> pinned = {};
};

// The second is newer than the emulated NVRTC, so it can load only PTX.
constexpr int DEVICES = 2;
extern Context contexts[DEVICES];
extern thread_local std::vector<Context*> context_stack;

// What tests set and read.
struct Controls {
    size_t capacity = size_t{32} << 30;
    // The call to fail once, or "*" for any that cleaning up does not need, after `successes` more have worked.
    std::string failing_call;
    long successes = 0;
    Status failure = SUCCESS;
    // Relative error put into every cuBLAS product.
    double skew = 0;
    // Kernels, fills and library calls; blocking copies and synchronizations; bytes copied either way; NVRTC runs.
    size_t launches = 0, waits = 0, transferred = 0, compiles = 0;
    std::map<std::string, long> calls;
    std::vector<std::string> findings;
};
Controls& controls();
extern std::mutex lock;

enum class Needs { NOTHING, CONTEXT, CONTEXT_TO_FREE };

// Runs one API call under the lock and returns the Status that `body` throws, if any.
Status call(const char* name, Needs needs, const std::function<void()>& body);

// Records a misuse by the current call. Findings that no test takes are reported when the process ends.
void record(const std::string& finding);
[[noreturn]] void reject(Status status, const std::string& finding);

void require_default(const void* stream);

// Queues work, which must check again that its memory is live when it runs.
void enqueue(std::function<void()> work);

// Runs the stream to its end, and throws the fault of any work that fails.
void wait_for_stream();

Context& current();
void* create_handle(const char* kind);
void require_handle(const void* handle, const char* kind);
void destroy_handle(void* handle, const char* kind);

// Frees all that a context still has, and records it as leaked unless the context has faulted.
void destroy(Context& context);

// Device addresses are host addresses in one arena, and are never used twice. Each allocation starts a granule, and
// `ends` holds its end for every granule it covers: zero elsewhere, and once it is freed.
constexpr size_t ARENA = size_t{1} << 40;
constexpr size_t GRANULE = size_t{1} << 14;
extern uintptr_t arena;
extern uintptr_t* ends;

inline bool is_live(uintptr_t address, size_t bytes) {
    return address - arena < ARENA && bytes < ARENA && address + bytes <= ends[(address - arena) / GRANULE];
}

uintptr_t allocate(size_t bytes);
void release(uintptr_t address);
// Returns how many allocations the context had.
size_t release_all(Context& context);
size_t live_allocations();
void poison(void* start, size_t bytes);

// Says where an address that is not live lies.
std::string locate(uintptr_t address);

// Rejects the call unless the range lies in one live allocation of the current context.
void require_range(const void* start, size_t bytes, const std::string& what);

}  // namespace emulator
