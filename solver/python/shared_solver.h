// A solver that Python's threads may all hold. Every method is called with the GIL.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <utility>

#include "xnfkit/solver.h"

namespace xnfkit::python {

class SharedSolver {
 public:
  // A daemon thread that took the GIL while the interpreter exits would abort the process.
  inline static std::atomic<bool> is_exiting = false;

  SharedSolver() {
    solver_.SetStopCallback([this] { return raised_ != nullptr || HasSignalRaised(); });
  }
  SharedSolver(const SharedSolver&) = delete;
  SharedSolver& operator=(const SharedSolver&) = delete;

  // No Python code may run between this and the use of the result.
  Solver& Idle() {
    if (is_busy_) throw Error("the solver is in a call; only interrupt() can be used meanwhile");
    return solver_;
  }
  void Interrupt() { solver_.Interrupt(); }

  // `report` is None, or takes the fields of a Progress. What it raises ends the call.
  void SetProgressCallback(pybind11::object report) {
    Solver& solver = Idle();
    std::swap(report_, report);
    if (report_.is_none()) return solver.SetProgressCallback(nullptr);
    solver.SetProgressCallback([this](const Solver::Progress& progress) {
      if (is_exiting) return;
      const pybind11::gil_scoped_acquire acquired;
      try {
        if (!raised_)
          report_(progress.seconds, progress.conflicts, progress.share_done, progress.seconds_left);
      } catch (const pybind11::error_already_set&) {
        raised_ = std::current_exception();
      }
    });
  }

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
    // Handlers run on the main thread alone.
    if (gettid() == getpid()) {
      const pybind11::gil_scoped_acquire acquired;
      if (PyErr_CheckSignals() != 0)
        raised_ = std::make_exception_ptr(pybind11::error_already_set());
    }
    next_look_ = Clock::now() + kBetweenLooks;
    return raised_ != nullptr;
  }

  Solver solver_;
  pybind11::object report_;
  bool is_busy_ = false;
  Clock::time_point next_look_;
  std::exception_ptr raised_;
};

}  // namespace xnfkit::python
