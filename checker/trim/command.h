// The xnf-trim command: its arguments, its files and its report.
#pragma once

namespace xnfkit::trim {

inline constexpr int kExitWritten = 0;
inline constexpr int kExitWrongProof = 1;
inline constexpr int kExitError = 2;

// Returns the exit code.
int RunCommand(int argc, const char* const* argv);

}  // namespace xnfkit::trim
