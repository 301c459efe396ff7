#include "solver/cubes/fresh_renamer.h"

#include <algorithm>
#include <utility>

namespace xnfkit::solver {

bool FreshRenamer::Rename(ProofStep& step) {
  if (step.is_packed) {
    const auto has_fresh = [this](PackedLineral lineral) { return lineral >> last_shared_ > 1; };
    if (last_shared_ >= kMaxPackedVariable || std::ranges::none_of(step.packed, has_fresh)) {
      return true;
    }
    Unpack(step.packed, step.clause);
    step.is_packed = false;
  }
  renamed_.clear();
  for (const LineralView lineral : step.clause) {
    lineral_.variables.assign(lineral.variables.begin(), lineral.variables.end());
    lineral_.negated = lineral.negated;
    for (Variable& variable : lineral_.variables) {
      if (variable <= last_shared_) continue;
      if (variable > kMaxVariable - shift_) return false;
      variable += shift_;
      last_used_ = std::max(last_used_, variable);
    }
    renamed_.Add(lineral_);
  }
  std::swap(step.clause, renamed_);
  return true;
}

}  // namespace xnfkit::solver
