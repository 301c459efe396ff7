// Logs are "c" lines on standard output; warnings and errors go to standard error.
#pragma once

#include <string_view>

#include "common/status.h"

namespace xnfkit {

enum class Verbosity { kQuiet, kNormal, kVerbose };

// Quiet until a program sets it, so that the library prints nothing.
void SetVerbosity(Verbosity verbosity);
Verbosity CurrentVerbosity();

// Sends logs and results to standard error, because standard output carries a proof or a formula.
void ReserveStandardOutput();

void LogInfo(std::string_view message);
void LogVerbose(std::string_view message);
// Printed as given, even under -q. Library users see no warnings.
void LogWarning(std::string_view message);
void LogError(std::string_view message);

// Prints an "s" or "v" line, at any verbosity. RunProgram notices if it could not be written.
void PrintResult(std::string_view line);
// Why a log or result line could not be written, if one could not.
absl::Status FlushResults();

// A line on standard error that rewrites itself; shown only on a terminal, and rate-limited.
void ShowProgress(std::string_view message);
void ClearProgress();

}  // namespace xnfkit
