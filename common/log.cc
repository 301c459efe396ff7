#include "common/log.h"

#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/base_sink.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <memory>
#include <mutex>
#include <string>

#include "common/descriptor.h"
#include "common/resources.h"

namespace xnfkit {
namespace {

constexpr double kProgressIntervalSeconds = 0.2;
constexpr size_t kHeldBytes = size_t{1} << 15;
constexpr std::string_view kEraseLine = "\r\x1b[K";

std::string EscapeControls(std::string_view text) {
  std::string printable;
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_control = (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f;
    printable += is_control ? fmt::format("\\x{:02x}", byte) : std::string(1, character);
  }
  return printable;
}

// The pattern flag %*: the message, made printable. Every line of a log is a comment.
class MessageFlag final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& entry, const std::tm& /*time*/,
              spdlog::memory_buf_t& text) override {
    const bool is_comment = entry.level < spdlog::level::warn;
    if (is_comment) text.push_back('c');
    char previous = '\n';
    for (const char character : EscapeControls({entry.payload.data(), entry.payload.size()})) {
      if (is_comment && previous == '\n' && character != '\n') text.push_back(' ');
      text.push_back(character);
      if (is_comment && character == '\n') text.push_back('c');
      previous = character;
    }
  }
  std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<MessageFlag>();
  }
};

// Both standard streams behind one lock, so that lines never mix with each other or with progress.
// spdlog's own console sinks would drop a failed write, and go on waiting for a pipe after a stop.
class ConsoleSink final : public spdlog::sinks::base_sink<std::mutex> {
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
    std::string line = EscapeControls(message.substr(0, message.find('\n')));
    winsize window{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
      line = line.substr(0, window.ws_col - 1U);
    }
    WriteError(line.insert(0, kEraseLine));
    shows_progress_ = true;
  }

 private:
  void sink_it_(const spdlog::details::log_msg& entry) override {
    spdlog::memory_buf_t text;
    formatter_->format(entry, text);
    const bool is_diagnostic = entry.level >= spdlog::level::warn;
    if (!is_diagnostic) held_.append(text.data(), text.size());
    flush_();
    if (is_diagnostic) WriteError({text.data(), text.size()});
  }

  void flush_() override {
    if (shows_progress_) WriteError(kEraseLine);
    shows_progress_ = false;
    const char* name = descriptor_ == STDOUT_FILENO ? "<stdout>" : "<stderr>";
    if (status_.ok()) status_ = WriteAll(descriptor_, name, held_);
    held_.clear();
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

struct Console {
  Console() {
    auto formatter = std::make_unique<spdlog::pattern_formatter>();
    formatter->add_flag<MessageFlag>('*').set_pattern("%*");
    logger.set_formatter(std::move(formatter));
    logger.set_level(spdlog::level::err);
  }

  std::shared_ptr<ConsoleSink> sink = std::make_shared<ConsoleSink>();
  spdlog::logger logger{"xnfkit", sink};
};

Console& TheConsole() {
  static Console console;
  return console;
}

}  // namespace

void internal::Log(Severity severity, fmt::string_view format, fmt::format_args arguments) {
  constexpr spdlog::level::level_enum kLevels[] = {spdlog::level::debug, spdlog::level::info,
                                                   spdlog::level::warn, spdlog::level::err};
  const spdlog::level::level_enum level = kLevels[static_cast<size_t>(severity)];
  spdlog::logger& logger = TheConsole().logger;
  if (logger.should_log(level))
    logger.log(level, spdlog::string_view_t(fmt::vformat(format, arguments)));
}

void SetVerbosity(Verbosity verbosity) {
  constexpr spdlog::level::level_enum kLevels[] = {spdlog::level::warn, spdlog::level::info,
                                                   spdlog::level::debug};
  TheConsole().logger.set_level(kLevels[static_cast<size_t>(verbosity)]);
}

Verbosity CurrentVerbosity() {
  const spdlog::logger& logger = TheConsole().logger;
  if (logger.should_log(spdlog::level::debug)) return Verbosity::kVerbose;
  return logger.should_log(spdlog::level::info) ? Verbosity::kNormal : Verbosity::kQuiet;
}

void ReserveStandardOutput() { TheConsole().sink->UseStandardError(); }

void PrintResult(std::string_view line) { TheConsole().sink->PrintResult(line); }

absl::Status FlushResults() { return TheConsole().sink->Finish(); }

void ShowProgress(std::string_view message) {
  static const bool on_terminal = isatty(STDERR_FILENO) != 0;
  if (on_terminal && CurrentVerbosity() != Verbosity::kQuiet) {
    TheConsole().sink->ShowProgress(message);
  }
}

void ClearProgress() { TheConsole().sink->flush(); }

}  // namespace xnfkit
