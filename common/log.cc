#include "common/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "absl/strings/str_split.h"
#include "common/descriptor.h"
#include "common/resources.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr double kProgressIntervalSeconds = 0.2;
constexpr size_t kHeldBytes = size_t{1} << 15;
constexpr std::string_view kEraseLine = "\r\x1b[K";

std::atomic<Verbosity> current_verbosity = Verbosity::kQuiet;
std::atomic<bool> in_program = false;

// Both standard streams behind one lock, so that lines never mix with each other or with progress.
class Console final : public spdlog::sinks::base_sink<std::mutex> {
 public:
  void UseStandardError() {
    const std::lock_guard lock(mutex_);
    descriptor_ = STDERR_FILENO;
  }

  // The lines of a model are held back until its last one, to save system calls.
  void PrintResult(std::string_view line) {
    const std::lock_guard lock(mutex_);
    held_.append(line).push_back('\n');
    if (!line.starts_with("v ") || line.ends_with(" 0") || held_.size() >= kHeldBytes) flush_();
  }

  absl::Status Finish() {
    const std::lock_guard lock(mutex_);
    flush_();
    return status_;
  }

  void ShowProgress(std::string_view message) {
    const std::lock_guard lock(mutex_);
    if (WallSeconds() < next_progress_seconds_) return;
    next_progress_seconds_ = WallSeconds() + kProgressIntervalSeconds;
    winsize window{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
      message = message.substr(0, window.ws_col - 1U);
    }
    WriteError(Concat(kEraseLine, message));
    shows_progress_ = true;
  }

 private:
  void sink_it_(const spdlog::details::log_msg& entry) override {
    const absl::string_view message(entry.payload.data(), entry.payload.size());
    if (entry.level >= spdlog::level::warn) {
      flush_();
      WriteError(message.data(), message.size());
      return;
    }
    for (const absl::string_view line : absl::StrSplit(message, '\n')) {
      absl::StrAppend(&held_, line.empty() ? "c" : "c ", line, "\n");
    }
    flush_();
  }

  void flush_() override {
    if (shows_progress_) WriteError(kEraseLine);
    shows_progress_ = false;
    const char* name = descriptor_ == STDOUT_FILENO ? "<stdout>" : "<stderr>";
    if (status_.ok()) status_ = WriteAll(descriptor_, name, held_);
    held_.clear();
  }

  static void WriteError(const char* line, size_t size) {
    WriteError(std::string(line, size) + '\n');
  }
  // Nowhere is left to report a failure.
  static void WriteError(std::string_view bytes) {
    WriteAll(STDERR_FILENO, "<stderr>", bytes).IgnoreError();
  }

  int descriptor_ = STDOUT_FILENO;
  std::string held_;
  absl::Status status_;
  bool shows_progress_ = false;
  double next_progress_seconds_ = 0;
};

const std::shared_ptr<Console>& TheConsole() {
  static const auto console = std::make_shared<Console>();
  return console;
}

void Log(spdlog::level::level_enum level, std::string_view message) {
  static spdlog::logger logger("xnfkit", TheConsole());
  logger.log(level, spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace

void SetVerbosity(Verbosity verbosity) {
  current_verbosity = verbosity;
  in_program = true;
}

Verbosity CurrentVerbosity() { return current_verbosity; }

void ReserveStandardOutput() { TheConsole()->UseStandardError(); }

void LogInfo(std::string_view message) {
  if (CurrentVerbosity() != Verbosity::kQuiet) Log(spdlog::level::info, message);
}

void LogVerbose(std::string_view message) {
  if (CurrentVerbosity() == Verbosity::kVerbose) Log(spdlog::level::info, message);
}

void LogWarning(std::string_view message) {
  if (in_program) Log(spdlog::level::warn, message);
}

void LogError(std::string_view message) { Log(spdlog::level::err, message); }

void PrintResult(std::string_view line) { TheConsole()->PrintResult(line); }

absl::Status FlushResults() { return TheConsole()->Finish(); }

void ShowProgress(std::string_view message) {
  static const bool on_terminal = isatty(STDERR_FILENO) != 0;
  if (on_terminal && CurrentVerbosity() != Verbosity::kQuiet) TheConsole()->ShowProgress(message);
}

void ClearProgress() { TheConsole()->flush(); }

}  // namespace xnfkit
