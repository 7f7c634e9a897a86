// Runs a grid: blocks one at a time, and a block's threads as fibers that yield at each barrier. Every load and store
// of a kernel passes through check(). Every other launch runs blocks and threads backwards, so a result that depends on
// their order is not repeatable.
#include "module.h"

// Saves the callee-saved registers and the stack pointer in *from, and resumes the fiber whose stack pointer is `to`.
extern "C" void emulator_switch(void** from, void* to);
asm(R"(
    .pushsection .text
    .hidden emulator_switch
    .globl emulator_switch
emulator_switch:
    push %rbx; push %rbp; push %r12; push %r13; push %r14; push %r15
    mov %rsp, (%rdi)
    mov %rsi, %rsp
    pop %r15; pop %r14; pop %r13; pop %r12; pop %rbp; pop %rbx
    pop %rax
    jmp *%rax
    .popsection
)");

namespace emulator {
namespace {

constexpr unsigned MOST_THREADS = 1024;
// The odd cache line keeps the tops of the stacks out of one cache set.
constexpr size_t STACK = (64 << 10) + 9 * 64;
constexpr int FINISHED = -1;

struct Fiber {
    void* stack_pointer;
    Dimensions index;
    // The line of the barrier that it waits at, or FINISHED.
    int waiting_at;
};

alignas(64) char stacks[MOST_THREADS][STACK];
Fiber fibers[MOST_THREADS];

struct {
    const Function* function;
    void** parameters;
    Dimensions grid, block, block_index;
    unsigned thread;
    void* scheduler;
    uintptr_t shared;
    size_t shared_bytes;
    Cell* cells;
    uint64_t epoch, first_epoch_of_block;
    Status fault;
    bool backwards;
} now;

Dimensions unflatten(uint64_t flat, Dimensions size) {
    return {unsigned(flat % size.x), unsigned(flat / size.x % size.y), unsigned(flat / size.x / size.y)};
}

void yield(int waiting_at) {
    fibers[now.thread].waiting_at = waiting_at;
    emulator_switch(&fibers[now.thread].stack_pointer, now.scheduler);
}

[[noreturn]] void run_thread() {
    now.function->entry->run(now.parameters);
    yield(FINISHED);
    __builtin_unreachable();
}

void set_fault(Status status, const std::string& finding) {
    record(now.function->name + ", block " + std::to_string(now.block_index.x) + ", thread " +
           std::to_string(now.thread) + ": " + finding);
    now.fault = status;
}

// Abandons the thread before the access happens.
[[noreturn, gnu::cold]] void stop(Status status, bool write, const char* problem, uintptr_t address = 0) {
    set_fault(status, std::string(write ? "write " : "read ") + (problem == nullptr ? locate(address) : problem));
    yield(FINISHED);
    __builtin_unreachable();
}

// Threads run one after another within an epoch, so the first reader and the last writer are enough to see any race.
[[gnu::always_inline]] inline void check_shared(Cell& cell, bool write) {
    if (!cell.declared) {
        stop(ILLEGAL_ADDRESS, write, "out of bounds of shared memory");
    }
    if ((cell.written == now.epoch && cell.writer != now.thread) ||
        (write && cell.read == now.epoch && cell.first_reader != now.thread)) {
        stop(LAUNCH_FAILED, write, "of shared memory races with another thread: missing barrier");
    }
    if (write) {
        cell.written = now.epoch;
        cell.writer = now.thread;
    } else if (cell.written < now.first_epoch_of_block) {
        stop(LAUNCH_FAILED, write, "of shared memory that this block has not written: missing barrier or store");
    } else if (cell.read != now.epoch) {
        cell.read = now.epoch;
        cell.first_reader = now.thread;
    }
}

[[gnu::always_inline]] inline void check(const void* pointer, size_t bytes, size_t alignment, bool write) {
    const auto address = reinterpret_cast<uintptr_t>(pointer);
    if (address - now.shared < now.shared_bytes && address - now.shared + bytes <= now.shared_bytes) {
        for (size_t offset = 0; offset < bytes; offset += CELL) {
            check_shared(now.cells[(address - now.shared + offset) / CELL], write);
        }
    } else if (is_live(address, bytes)) {
        if (address % alignment != 0) {
            stop(ILLEGAL_ADDRESS, write, "at a misaligned address");
        }
    } else if (address - reinterpret_cast<uintptr_t>(stacks[now.thread]) >= STACK) {
        const Module& module = *now.function->module;
        if (write || address - module.constants >= module.constant_bytes) {
            stop(ILLEGAL_ADDRESS, write, nullptr, address);
        }
    }
}

void run_block(unsigned threads) {
    for (unsigned t = 0; t < threads; t++) {
        // As emulator_switch leaves a stack: six registers, the address to resume at, and a slot for alignment.
        void** top = reinterpret_cast<void**>(stacks[t] + STACK) - 8;
        top[6] = reinterpret_cast<void*>(run_thread);
        fibers[t].stack_pointer = top;
    }
    now.first_epoch_of_block = now.epoch + 1;
    const unsigned first = now.backwards ? threads - 1 : 0;
    do {
        now.epoch++;
        for (unsigned t = 0; t < threads && now.fault == SUCCESS; t++) {
            now.thread = now.backwards ? first - t : t;
            emulator_switch(&now.scheduler, fibers[now.thread].stack_pointer);
            if (now.fault == SUCCESS && fibers[now.thread].waiting_at != fibers[first].waiting_at) {
                set_fault(LAUNCH_FAILED, "the threads of a block did not all reach the same barrier");
            }
        }
    } while (now.fault == SUCCESS && fibers[first].waiting_at != FINISHED);
}

}  // namespace

unsigned builtin(Builtin which, int axis) {
    const Dimensions& value = which == THREAD_INDEX  ? fibers[now.thread].index
                              : which == BLOCK_INDEX ? now.block_index
                              : which == BLOCK_SIZE  ? now.block
                                                     : now.grid;
    return axis == 0 ? value.x : axis == 1 ? value.y : value.z;
}

void barrier(int line) { yield(line); }

void require_legal_sizes(const Function& function, Dimensions grid, Dimensions block) {
    const uint64_t blocks = uint64_t{grid.x} * grid.y * grid.z;
    const uint64_t threads = uint64_t{block.x} * block.y * block.z;
    if (blocks == 0 || grid.x > 0x7fffffff || grid.y > 65535 || grid.z > 65535) {
        reject(INVALID_VALUE, function.name + ": illegal grid size");
    }
    if (threads == 0 || threads > MOST_THREADS || threads > function.entry->most_threads || block.z > 64) {
        reject(INVALID_VALUE, function.name + ": illegal block size");
    }
}

void launch(const Function& function, Dimensions grid, Dimensions block, void** parameters) {
    const uint64_t blocks = uint64_t{grid.x} * grid.y * grid.z;
    const unsigned threads = block.x * block.y * block.z;
    now.function = &function;
    now.parameters = parameters;
    now.grid = grid;
    now.block = block;
    now.shared = function.module->shared;
    now.shared_bytes = function.module->cells.size() * CELL;
    now.cells = function.module->cells.data();
    now.fault = SUCCESS;
    now.backwards = !now.backwards;
    for (unsigned t = 0; t < threads; t++) {
        fibers[t].index = unflatten(t, block);
    }
    for (uint64_t b = 0; b < blocks && now.fault == SUCCESS; b++) {
        now.block_index = unflatten(now.backwards ? blocks - 1 - b : b, grid);
        run_block(threads);
    }
    current().fault = now.fault;
}

#define ACCESS_HOOKS(bytes)                                                          \
    extern "C" void __tsan_read##bytes(void* p) { check(p, bytes, bytes, false); }   \
    extern "C" void __tsan_write##bytes(void* p) { check(p, bytes, bytes, true); }

ACCESS_HOOKS(1)
ACCESS_HOOKS(2)
ACCESS_HOOKS(4)
ACCESS_HOOKS(8)
ACCESS_HOOKS(16)
extern "C" void __tsan_read_range(void* p, size_t bytes) { check(p, bytes, 1, false); }
extern "C" void __tsan_write_range(void* p, size_t bytes) { check(p, bytes, 1, true); }
extern "C" void __tsan_init() {}

}  // namespace emulator
