// Carries a proof from the solver to the checker, and on request into files as well.
#pragma once

#include <memory>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "common/descriptor.h"
#include "common/output.h"

namespace xnfkit::certify {

// Both ends block, and are closed in a child that is not given them.
absl::Status MakePipe(Descriptor& read_end, Descriptor& write_end);

// Must outlive the processes at its ends, whose exit is what ends the copying.
class ProofPipe {
 public:
  // Empty paths are passed over.
  static absl::StatusOr<std::unique_ptr<ProofPipe>> Open(
      const std::vector<std::string>& copy_paths);
  ~ProofPipe();

  // To be closed as soon as the process has it.
  Descriptor TakeSolverEnd() { return std::move(solver_end_); }
  Descriptor TakeCheckerEnd() { return std::move(checker_end_); }

  // Once both processes are gone: whether the copies could be written so far.
  absl::Status Finish();
  // After Finish. Without this, the copies are discarded.
  absl::Status KeepCopies();

 private:
  void Relay(Descriptor from, Descriptor to);

  Descriptor solver_end_;
  Descriptor checker_end_;
  std::vector<std::unique_ptr<Output>> copies_;
  absl::Status relay_status_;
  std::thread relay_;
};

}  // namespace xnfkit::certify
