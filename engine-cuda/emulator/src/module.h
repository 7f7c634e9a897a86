// Loading compiled kernels, and running them.
#pragma once

#include <memory>

#include "device.h"
#include "emulator.h"

namespace emulator {

// Who last touched four bytes of shared memory. An epoch is the stretch between two barriers of one block.
struct Cell {
    uint64_t written;
    uint64_t read;
    uint16_t writer;
    uint16_t first_reader;
    bool declared;
};

constexpr size_t CELL = 4;

struct Module;

struct Function {
    std::string name;
    const Entry* entry;
    Module* module;
};

struct Module {
    std::shared_ptr<void> library;
    // The __shared__ variables lie between shared and shared + CELL * cells.size().
    uintptr_t shared = 0;
    std::vector<Cell> cells;
    uintptr_t constants = 0;
    size_t constant_bytes = 0;
    std::map<std::string, Function> functions;
};

// The image is text from the NVRTC stand-in: "sm" or "compute", the architecture, and the path of a shared library.
Module load(const char* image);

void require_legal_sizes(const Function& function, Dimensions grid, Dimensions block);

// Runs a whole grid. A fault is recorded, and left in the context for the next call to report.
void launch(const Function& function, Dimensions grid, Dimensions block, void** parameters);

}  // namespace emulator
