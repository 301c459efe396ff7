// Carries a proof from the solver to the checker, and on request into a file as well.
#pragma once

#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "common/descriptor.h"
#include "common/output.h"

namespace xnfkit::certify {

// Must outlive the processes at its ends, whose exit is what ends the copying.
class ProofPipe {
 public:
  // `copy_path` may be empty.
  static absl::StatusOr<std::unique_ptr<ProofPipe>> Open(const std::string& copy_path);
  ~ProofPipe();

  // To be closed as soon as the process has it.
  Descriptor TakeSolverEnd() { return std::move(solver_end_); }
  Descriptor TakeCheckerEnd() { return std::move(checker_end_); }

  // Once both processes are gone: whether the copy could be written so far.
  absl::Status Finish();
  // Only with a `copy_path`, and after Finish. Without this, the copy is discarded.
  absl::Status KeepCopy();

 private:
  void Relay(Descriptor from, Descriptor to);

  Descriptor solver_end_;
  Descriptor checker_end_;
  std::unique_ptr<Output> copy_;
  absl::Status relay_status_;
  std::thread relay_;
};

}  // namespace xnfkit::certify
