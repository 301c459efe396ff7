// Child processes, started without a shell, each in a process group that ends with it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/descriptor.h"
#include "common/status.h"

namespace xnfkit {

struct ProcessOptions {
  // The program is looked up on PATH unless its name has a slash.
  std::vector<std::string> arguments;
  // A descriptor to use as standard input (default: empty) or output (default: captured).
  int input_descriptor = -1;
  int output_descriptor = -1;
  // The same for standard error (default: captured).
  int error_descriptor = -1;
  // Further descriptors that the child inherits under the same numbers, for /dev/fd/N.
  std::vector<int> inherited_descriptors;
  // Seconds until the child is killed; 0 is no limit.
  double time_limit = 0;
};

struct ProcessResult {
  // -1 if a signal ended it.
  int exit_code = -1;
  int signal = 0;
  bool timed_out = false;
  std::string output;
  std::string errors;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  uint64_t peak_memory_bytes = 0;
};

// What a program that failed has printed, or else how it ended, for a message.
std::string ComplaintOf(const ProcessResult& result);

class Process {
 public:
  // Thread-safe. A child never blocks on captured output, so children can be awaited in any order.
  static absl::StatusOr<std::unique_ptr<Process>> Start(const ProcessOptions& options);
  // Kills what is left of the process group.
  ~Process();

  // Also that of its process group; 0 after Wait.
  int id() const { return id_; }
  void Signal(int signal);
  // Whether the child has ended, after waiting for at most so long.
  bool AwaitExit(int milliseconds) const;
  // Also kills the child when a stop is requested.
  ProcessResult Wait();

 private:
  Process() = default;

  // 0 once the child is reaped.
  int id_ = 0;
  // Becomes readable when the child ends; not open on kernels that lack pidfd_open.
  Descriptor exit_descriptor_;
  // Anonymous files that take the captured streams.
  Descriptor output_descriptor_;
  Descriptor error_descriptor_;
  double start_seconds_ = 0;
  double time_limit_ = 0;
  ProcessResult result_;
};

absl::StatusOr<ProcessResult> RunProcess(const ProcessOptions& options);

std::optional<std::string> FindOnPath(const std::string& program);
// One of our tools: beside the running program, or else on PATH.
absl::StatusOr<std::string> FindTool(const std::string& program);

}  // namespace xnfkit
