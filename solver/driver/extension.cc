#include "solver/driver/extension.h"

#include <algorithm>
#include <atomic>
#include <new>
#include <utility>

#include "common/text.h"

namespace xnfkit::solver {

absl::StatusOr<Extension> TakeExtension(Formula& formula, std::span<const Lineral> assumptions,
                                        bool is_wanted) {
  // More definitions than this would not fit into memory.
  constexpr Variable kRoom = 1 << 27;
  Variable largest = formula.summary.variable_count;
  for (const Lineral& lineral : assumptions) {
    if (!lineral.variables.empty()) largest = std::max(largest, lineral.variables.back());
  }
  const bool has_room = largest <= kMaxVariable - kRoom;
  if (formula.summary.has_weights && !has_room) {
    return absl::InvalidArgumentError(
        Concat("bounds and weights need room for further variables, so the largest can be ",
               kMaxVariable - kRoom, ", not ", largest));
  }
  if (!has_room || (!is_wanted && !formula.summary.has_weights)) return Extension();
  Extension extension{.bounds = std::exchange(formula.bounds, {})};
  extension.fresh_variable = [last = std::make_shared<std::atomic<uint64_t>>(largest)] {
    const uint64_t variable = ++*last;
    if (variable > kMaxVariable) throw std::bad_alloc();
    return static_cast<Variable>(variable);
  };
  if (formula.objective)
    extension.objective = std::make_shared<Objective>(*std::exchange(formula.objective, {}));
  return extension;
}

}  // namespace xnfkit::solver
