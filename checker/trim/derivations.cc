#include "checker/trim/derivations.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::trim {
namespace {

constexpr uint32_t kUnmarked = UINT32_MAX;
constexpr uint32_t kReached = UINT32_MAX - 1;

bool IsPropagated(Derivations::Kind kind) {
  return kind == Derivations::Kind::kPropagatedValue ||
         kind == Derivations::Kind::kPropagatedEquation;
}

}  // namespace

void Derivations::Clear() {
  entries_.clear();
  summands_.clear();
  fact_sets_.clear();
  fact_set_starts_.resize(1);
  facts_numbered_ = 0;
}

inline std::span<const Derivation> Derivations::SummandsOf(size_t entry) const {
  return {summands_.data() + (entry == 0 ? 0 : entries_[entry - 1].summands_end),
          summands_.data() + entries_[entry].summands_end};
}

FactSet Derivations::KnownFactsOf(Derivation derivation) const {
  return {fact_sets_.data() + fact_set_starts_[Raw(derivation)],
          fact_sets_.data() + fact_set_starts_[Raw(derivation) + 1]};
}

FactSet Derivations::FactsOf(Derivation derivation) {
  assert(Raw(derivation) < entries_.size());
  for (size_t entry = fact_set_starts_.size() - 1; entry <= Raw(derivation); ++entry) {
    for (const Derivation summand : SummandsOf(entry)) sum_.Add(KnownFactsOf(summand));
    if (const Kind kind = entries_[entry].kind; kind == Kind::kAssumedFact || IsPropagated(kind)) {
      const Column bit{facts_numbered_++};
      sum_.Add(Block{BitOf(bit), BlockOf(bit), 0});
    }
    sum_.Take(scratch_);
    fact_sets_.insert(fact_sets_.end(), scratch_.begin(), scratch_.end());
    fact_set_starts_.push_back(fact_sets_.size());
  }
  return KnownFactsOf(derivation);
}

// A fact is needed if a needed premise reaches it on an odd number of paths; on an even number it
// cancels. So each needed premise gets a random tag, and tags are summed down the graph, for all
// premises in one pass. A fact that cancels in all of them gets 0, and any other fact only by a
// chance of 2^-64. The step itself was checked exactly: this only selects hints.
void Derivations::SelectHints(uint32_t hint_count) {
  tags_.assign(entries_.size(), 0);
  uint32_t hint = hint_count - 1;
  selected_.assign(1, {hint, 0, static_cast<uint32_t>(entries_.size())});
  bool hint_is_needed = true;
  for (auto entry = static_cast<uint32_t>(entries_.size()); entry-- > 0;) {
    uint64_t tag = tags_[entry];
    if (IsPropagated(entries_[entry].kind)) {
      if (hint_is_needed) selected_.back().begin = entry + 1;
      --hint;
      hint_is_needed = tag != 0;
      if (hint_is_needed) selected_.push_back({hint, 0, entry});
    } else if (entries_[entry].kind == Kind::kPremise && hint_is_needed) {
      tag = random_();
    }
    if (tag == 0) continue;
    for (const Derivation summand : SummandsOf(entry)) tags_[Raw(summand)] ^= tag;
  }
  assert(hint == 0);
}

// The facts are independent, so any order is strict in which each hint follows those that its
// premises reach. A hint that leaves an equation is put off until then, when a checker will find
// more of its columns fixed: xnf-verify takes a fifth less time on Grain.
void Derivations::ScheduleHints() {
  marks_.assign(entries_.size(), kUnmarked);
  schedule_.clear();
  for (auto place = static_cast<uint32_t>(selected_.size()); place-- > 0;) {
    const NeededHint& hint = selected_[place];
    if (place > 0 && entries_[hint.fact].kind == Kind::kPropagatedEquation) {
      marks_[hint.fact] = place;
    } else {
      Schedule(hint);
    }
  }
  assert(schedule_.size() == selected_.size());
}

void Derivations::Schedule(const NeededHint& hint) {
  const auto first = static_cast<ptrdiff_t>(schedule_.size());
  for (PushPremises(hint); !stack_.empty();) {
    const uint32_t entry = stack_.back();
    stack_.pop_back();
    for (const Derivation summand : SummandsOf(entry)) {
      const uint32_t mark = std::exchange(marks_[Raw(summand)], kReached);
      if (mark == kReached) continue;
      stack_.push_back(Raw(summand));
      if (mark == kUnmarked) continue;
      schedule_.push_back(selected_[mark].index);
      PushPremises(selected_[mark]);
    }
  }
  std::sort(schedule_.begin() + first, schedule_.end());
  schedule_.push_back(hint.index);
}

void Derivations::PushPremises(const NeededHint& hint) {
  for (uint32_t entry = hint.begin; entry < hint.fact; ++entry) {
    if (entries_[entry].kind == Kind::kPremise) stack_.push_back(entry);
  }
}

std::span<const uint32_t> Derivations::NeededHints(uint32_t hint_count) {
  SelectHints(hint_count);
  ScheduleHints();
  return schedule_;
}

}  // namespace xnfkit::trim
