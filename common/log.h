// Logs are "c" lines on standard output; warnings and errors go to standard error.
// Each call takes a finished message, or a format in fmt's syntax with its arguments.
#pragma once

#include <fmt/core.h>

#include <string_view>

#include "common/status.h"

namespace xnfkit {
namespace internal {

enum class Severity { kVerbose, kInfo, kWarning, kError };

// Not a template, so that spdlog's headers stay out of every other file.
void Log(Severity severity, fmt::string_view format, fmt::format_args arguments);

template <Severity kSeverity>
struct LogCall {
  template <typename... Arguments>
  requires(sizeof...(Arguments) > 0) void operator()(fmt::format_string<const Arguments&...> format,
                                                     const Arguments&... arguments) const {
    Log(kSeverity, format, fmt::make_format_args(arguments...));
  }
  void operator()(std::string_view message) const { (*this)("{}", message); }
};

}  // namespace internal

enum class Verbosity { kQuiet, kNormal, kVerbose };

// Until a program sets it only errors are printed, so the library prints nothing.
void SetVerbosity(Verbosity verbosity);
Verbosity CurrentVerbosity();

// Sends logs and results to standard error, because standard output carries a proof or a formula.
void ReserveStandardOutput();

// Control characters other than line breaks and tabs are printed as escapes.
inline constexpr internal::LogCall<internal::Severity::kVerbose> LogVerbose;
inline constexpr internal::LogCall<internal::Severity::kInfo> LogInfo;
// These two have no prefix, and are printed even under -q.
inline constexpr internal::LogCall<internal::Severity::kWarning> LogWarning;
inline constexpr internal::LogCall<internal::Severity::kError> LogError;

// Prints an "s" or "v" line, at any verbosity. RunProgram notices if it could not be written.
void PrintResult(std::string_view line);
// Why a log or result line could not be written, if one could not.
absl::Status FlushResults();

// A line on standard error that rewrites itself; shown only on a terminal, and rate-limited.
void ShowProgress(std::string_view message);
void ClearProgress();

}  // namespace xnfkit
