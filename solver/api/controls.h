// What ends a call early. A solver shares it with its listings.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "common/resources.h"
#include "solver/core/limits.h"

namespace xnfkit::api {

struct Controls {
  std::optional<uint64_t> conflict_limit;
  std::optional<double> time_limit;
  std::atomic<bool> interrupted = false;
  std::function<bool()> should_stop;
};

// One call under those controls. It uses up an interruption.
class Call {
 public:
  // The call also stops once `has_failed` says so.
  Call(Controls& controls, std::function<bool()> has_failed)
      : controls_(controls),
        has_failed_(std::move(has_failed)),
        start_(controls.time_limit ? WallSeconds() : 0) {}
  ~Call() { controls_.interrupted = false; }

  // The first reason to stop counts, whatever the callback says later.
  bool ShouldStop() {
    stopped_ = stopped_ || controls_.interrupted ||
               (controls_.time_limit && WallSeconds() - start_ >= *controls_.time_limit) ||
               has_failed_() || (controls_.should_stop && controls_.should_stop());
    return stopped_;
  }

  solver::Limits limits() {
    return {.conflicts = controls_.conflict_limit.value_or(solver::Limits().conflicts),
            .interrupted = [this] { return ShouldStop(); }};
  }

 private:
  Controls& controls_;
  const std::function<bool()> has_failed_;
  const double start_;
  bool stopped_ = false;
};

}  // namespace xnfkit::api
