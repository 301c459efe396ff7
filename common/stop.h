// The process-wide request to wind down. Handlers only set a flag; long loops poll it.
#pragma once

#include <atomic>
#include <string_view>

namespace xnfkit {
namespace internal {
// The signal that asked for the stop, or 0.
inline std::atomic<int> stop_signal = 0;
}  // namespace internal

// SIGINT and SIGTERM request a stop, and interrupt blocked reads and writes.
void StopOnSignals();
// So does SIGHUP, unless it is ignored, as under nohup.
void StopOnHangUp();
void StopAfter(double seconds);

// One relaxed load.
inline bool StopRequested() { return internal::stop_signal.load(std::memory_order_relaxed) != 0; }
// "interrupted", "terminated" or "time limit reached".
std::string_view StopReason();

}  // namespace xnfkit
