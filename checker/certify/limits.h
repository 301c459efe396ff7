// Time and memory limits that are kept from outside, so that they hold for any program.
#pragma once

#include <cstdint>

#include "common/process.h"

namespace xnfkit::certify {

// 0 is no limit.
struct Limits {
  double seconds = 0;
  // Resident memory of the process and all that it starts, together.
  uint64_t megabytes = 0;
};

enum class Limit : uint8_t { kNone, kTime, kMemory };

struct LimitedResult : ProcessResult {
  Limit reached = Limit::kNone;
};

// For a process that has just started. Out of time, it gets SIGTERM and a moment to wind down; out
// of memory, it is killed at once.
LimitedResult WaitWithinLimits(Process& process, const Limits& limits);

// Waits for a tool of ours. If it is `unwanted` or a stop is requested, it gets SIGTERM and a
// moment to end its own children and remove its temporary files.
ProcessResult WaitOrTerminate(Process& process, bool unwanted);

}  // namespace xnfkit::certify
