#include "checker/check/untrusted/drat/weakening.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

namespace xnfkit::check::drat {

Weakening::Weakening(const ClauseList& formula, size_t cube_size)
    : first_unit_(static_cast<ClauseNumber>(formula.size() - cube_size + 1)) {
  for (size_t index = first_unit_ - 1; index < formula.size(); ++index) {
    const LineralView unit = *formula[index].begin();
    units_.push_back(2 * unit.variables[0] + unit.negated);
  }
}

void Weakening::Apply(HintedStep& step) {
  if (units_.empty()) return;
  if (UnitSet used = RemoveUnitHints(step); !std::ranges::all_of(used, std::logical_not())) {
    AddNegations(used, step);
    used_by_.emplace(step.number, std::move(used));
  }
  std::erase_if(step.deleted, [this](ClauseNumber number) { return IsUnit(number); });
  for (const ClauseNumber number : step.deleted) used_by_.erase(number);
}

// No unit is a RAT candidate: its resolvent would be the lemma, which is not implied.
Weakening::UnitSet Weakening::RemoveUnitHints(HintedStep& step) const {
  UnitSet used(units_.size() / 64 + 1);
  uint32_t kept = 0;
  auto candidate = step.candidates.begin();
  for (size_t index = 0; index < step.hints.size(); ++index) {
    const ClauseNumber hint = step.hints[index];
    if (candidate != step.candidates.end() && *candidate == index) {
      *candidate++ = kept;
    } else if (IsUnit(hint)) {
      used[(hint - first_unit_) / 64] |= uint64_t{1} << (hint - first_unit_) % 64;
      continue;
    }
    if (const auto found = used_by_.find(hint); found != used_by_.end()) {
      for (size_t word = 0; word < used.size(); ++word) used[word] |= found->second[word];
    }
    step.hints[kept++] = hint;
  }
  step.hints.resize(kept);
  return used;
}

void Weakening::AddNegations(const UnitSet& used, HintedStep& step) const {
  std::vector<uint32_t> own = step.literals;
  std::ranges::sort(own);
  for (size_t word = 0; word < used.size(); ++word) {
    for (uint64_t bits = used[word]; bits != 0; bits &= bits - 1) {
      const uint32_t unit = units_[64 * word + std::countr_zero(bits)];
      if (!std::ranges::binary_search(own, unit ^ 1)) step.literals.push_back(unit ^ 1);
      if (!std::ranges::binary_search(own, unit)) continue;
      // The lemma is now a tautology, which in a strict proof has no hints.
      step.hints.clear();
      step.candidates.clear();
    }
  }
}

}  // namespace xnfkit::check::drat
