// A solver that Python's threads may all hold. Every method is called with the GIL.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <utility>

#include "absl/cleanup/cleanup.h"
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
  // The same for what only looks at the model, as the callback of minimize may.
  const Solver& AtModel() { return is_in_model_callback_ ? solver_ : Idle(); }
  void Interrupt() { solver_.Interrupt(); }

  // `report` is None, or takes the fields of a Progress. What it raises ends the call.
  void SetProgressCallback(pybind11::object report) {
    Solver& solver = Idle();
    std::swap(report_, report);
    if (report_.is_none()) return solver.SetProgressCallback(nullptr);
    solver.SetProgressCallback([this](const Solver::Progress& progress) {
      CallBack([&] {
        report_(progress.seconds, progress.conflicts, progress.share_done, progress.seconds_left);
      });
    });
  }
  // Likewise for each better model. `found` takes its cost.
  void SetModelCallback(pybind11::object found) {
    Solver& solver = Idle();
    std::swap(found_, found);
    if (found_.is_none()) return solver.SetModelCallback(nullptr);
    solver.SetModelCallback([this](uint64_t cost) {
      CallBack([&] {
        is_in_model_callback_ = true;
        const absl::Cleanup leave = [this] { is_in_model_callback_ = false; };
        found_(cost);
      });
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

  // These two are called without the GIL.
  template <typename Body>
  void CallBack(Body body) {
    if (is_exiting) return;
    const pybind11::gil_scoped_acquire acquired;
    try {
      if (!raised_) body();
    } catch (const pybind11::error_already_set&) {
      raised_ = std::current_exception();
    }
  }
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
  pybind11::object found_;
  bool is_busy_ = false;
  bool is_in_model_callback_ = false;
  Clock::time_point next_look_;
  std::exception_ptr raised_;
};

}  // namespace xnfkit::python
