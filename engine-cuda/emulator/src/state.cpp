// Contexts, handles, injected failures and the report at exit.
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "emulator.h"

namespace emulator {

Context contexts[DEVICES] = {{80}, {120}};
thread_local std::vector<Context*> context_stack;
std::mutex lock;

namespace {

const char* current_call = "";

bool is_injected(const char* name, Needs needs) {
    Controls& c = controls();
    const bool needed_to_free =
        needs == Needs::CONTEXT_TO_FREE || std::strstr(name, "Current") || std::strstr(name, "Release");
    const bool matches = c.failing_call == name || (c.failing_call == "*" && !needed_to_free);
    if (matches && c.successes-- == 0) {
        c.failing_call.clear();
        return true;
    }
    return false;
}

void write_counts() {
    const char* path = std::getenv("PREHEAT_EMULATOR_COUNTS");
    if (path == nullptr) {
        return;
    }
    FILE* file = std::fopen(path, "w");
    if (file == nullptr) {
        record(std::string("cannot write the counts to ") + path);
        return;
    }
    const Controls& c = controls();
    std::fprintf(file, "{\"launches\":%zu,\"waits\":%zu,\"bytes\":%zu,\"compiles\":%zu}\n", c.launches, c.waits,
                 c.transferred, c.compiles);
    std::fclose(file);
}

// The last thing to run when the process ends in good order.
struct Report {
    ~Report() {
        write_counts();
        // If another thread is in a call, the process was stopped in mid-work and what it holds is no leak.
        if (!lock.try_lock()) {
            return;
        }
        current_call = "exit";
        for (Context& context : contexts) {
            if (context.retained > 0) {
                record("leak: a context was never released");
                destroy(context);
            }
        }
        const char* path = std::getenv("PREHEAT_EMULATOR_REPORT");
        FILE* file = path == nullptr ? nullptr : std::fopen(path, "a");
        for (const std::string& finding : controls().findings) {
            std::fprintf(file == nullptr ? stderr : file, "CUDA emulator: %s\n", finding.c_str());
        }
    }
} report;

}  // namespace

Controls& controls() {
    static Controls* const instance = [] {
        auto* fresh = new Controls;
        if (const char* bytes = std::getenv("PREHEAT_EMULATOR_MEMORY")) {
            fresh->capacity = std::strtoull(bytes, nullptr, 10);
        }
        return fresh;
    }();
    return *instance;
}

Status call(const char* name, Needs needs, const std::function<void()>& body) {
    const std::lock_guard<std::mutex> guard(lock);
    current_call = name;
    controls().calls[name]++;
    try {
        if (needs != Needs::NOTHING && current().fault != SUCCESS) {
            return current().fault;
        }
        if (is_injected(name, needs)) {
            return controls().failure;
        }
        body();
        return SUCCESS;
    } catch (Status status) {
        return status;
    }
}

void record(const std::string& finding) { controls().findings.push_back(current_call + (": " + finding)); }

void reject(Status status, const std::string& finding) {
    record(finding);
    throw status;
}

void require_default(const void* stream) {
    if (stream != nullptr) {
        reject(INVALID_VALUE, "only the default stream is emulated");
    }
}

void enqueue(std::function<void()> work) { current().stream.push_back({current_call, std::move(work)}); }

void wait_for_stream() {
    controls().waits++;
    Context& context = current();
    const char* waiting_call = current_call;
    for (; !context.stream.empty(); context.stream.pop_front()) {
        current_call = context.stream.front().call;
        try {
            if (context.fault == SUCCESS) {
                context.stream.front().work();
            }
        } catch (Status) {
            context.fault = ILLEGAL_ADDRESS;
        }
    }
    current_call = waiting_call;
    if (context.fault != SUCCESS) {
        throw context.fault;
    }
}

Context& current() {
    if (context_stack.empty() || context_stack.back()->retained == 0) {
        reject(INVALID_CONTEXT, "no context is current on this thread");
    }
    return *context_stack.back();
}

void* create_handle(const char* kind) {
    // Never repeated, so a stale handle cannot pass for a new one.
    static uintptr_t next = 0x1000;
    void* handle = reinterpret_cast<void*>(next += 16);
    current().handles[handle] = kind;
    return handle;
}

void require_handle(const void* handle, const char* kind) {
    const auto found = current().handles.find(handle);
    if (found == current().handles.end() || found->second != kind) {
        reject(INVALID_HANDLE, std::string("not a live ") + kind + " of the current context");
    }
}

void destroy_handle(void* handle, const char* kind) {
    require_handle(handle, kind);
    current().handles.erase(handle);
}

void destroy(Context& context) {
    const size_t bytes = context.allocated;
    const size_t allocations = release_all(context);
    if (context.fault == SUCCESS) {
        if (allocations > 0) {
            record("leak: " + std::to_string(bytes) + " bytes in " + std::to_string(allocations) + " allocations");
        }
        if (!context.pinned.empty()) {
            record("leak: pinned host memory");
        }
        for (const auto& [handle, kind] : context.handles) {
            record("leak: a " + kind);
        }
    }
    for (const auto& [start, size] : context.pinned) {
        std::free(start);
    }
    context = {context.architecture};
}

}  // namespace emulator
