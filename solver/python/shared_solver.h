// A solver that Python's threads may all hold. Every method is called with the GIL.
#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <chrono>
#include <exception>
#include <utility>

#include "xnfkit/solver.h"

namespace xnfkit::python {

class SharedSolver {
 public:
  SharedSolver() {
    solver_.SetStopCallback([this] { return HasSignalRaised(); });
  }
  SharedSolver(const SharedSolver&) = delete;
  SharedSolver& operator=(const SharedSolver&) = delete;

  // No Python code may run between this and the use of the result.
  Solver& Idle() {
    if (is_busy_) throw Error("the solver is in a call; only interrupt() can be used meanwhile");
    return solver_;
  }
  void Interrupt() { solver_.Interrupt(); }

  // Runs `work` without the GIL. What a signal's handler raises ends it, and is raised here.
  template <typename Work>
  void Run(Work work) {
    Solver& solver = Idle();
    is_busy_ = true;
    next_look_ = Clock::now() + kBetweenLooks;
    std::exception_ptr failure;
    {
      const pybind11::gil_scoped_release released;
      try {
        work(solver);
      } catch (const std::exception&) {
        failure = std::current_exception();
      }
    }
    is_busy_ = false;
    if (raised_) failure = std::exchange(raised_, nullptr);
    if (failure) std::rethrow_exception(failure);
  }

 private:
  using Clock = std::chrono::steady_clock;
  // Taking the GIL from a busy thread can cost 5 ms.
  static constexpr std::chrono::milliseconds kBetweenLooks{100};

  // Without the GIL.
  bool HasSignalRaised() {
    if (Clock::now() < next_look_) return false;
    // Handlers run on the main thread alone. A daemon thread that took the GIL while the
    // interpreter exits would abort the process.
    if (gettid() == getpid()) {
      const pybind11::gil_scoped_acquire acquired;
      if (PyErr_CheckSignals() != 0)
        raised_ = std::make_exception_ptr(pybind11::error_already_set());
    }
    next_look_ = Clock::now() + kBetweenLooks;
    return raised_ != nullptr;
  }

  Solver solver_;
  bool is_busy_ = false;
  Clock::time_point next_look_;
  std::exception_ptr raised_;
};

}  // namespace xnfkit::python
