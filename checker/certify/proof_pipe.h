// Carries a proof from the solver to the checker, and on request into a file as well.
#pragma once

#include <unistd.h>

#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "common/output.h"

namespace xnfkit::certify {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int number() const { return number_; }

 private:
  int number_;
};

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
  // Without this, the copy is discarded.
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
