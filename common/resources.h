// What this process has used and may use.
#pragma once

#include <cstdint>

#include "common/status.h"

namespace xnfkit {

// Since the process started.
double WallSeconds();
double CpuSeconds();
// Of the calling thread alone.
double ThreadCpuSeconds();
// Of the processes that this one has started and waited for, and theirs.
double ChildCpuSeconds();
uint64_t PeakMemoryBytes();
double PeakMegabytes();

// Allocations past the limit throw std::bad_alloc. A limit of 0 is none. The kernel counts the
// whole of a thread's stack, of which little is ever used, so room for `threads` stacks is added.
absl::Status LimitMemory(uint64_t megabytes, uint64_t threads = 0);

// Throws std::bad_alloc and remembers it. RunProgram makes this the new-handler.
[[noreturn]] void ThrowOutOfMemory();
bool MemoryRanOut();

}  // namespace xnfkit
