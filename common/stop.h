// The process-wide request to wind down. Handlers only set a flag; long loops poll it.
#pragma once

#include <string_view>

namespace xnfkit {

// SIGINT and SIGTERM request a stop, and interrupt blocked reads and writes.
void StopOnSignals();
void StopAfter(double seconds);

// One relaxed load.
bool StopRequested();
// "interrupted", "terminated" or "time limit reached".
std::string_view StopReason();

}  // namespace xnfkit
