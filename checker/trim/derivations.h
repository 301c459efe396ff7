// How the equations of a replayed step came about: a graph in which each sums earlier ones.
//
// Recording a summand is one store. Keeping the set of facts behind each equation up to date would
// be a row operation of its own, and only a translation with gates needs those sets.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "checker/trim/replay_types.h"

namespace xnfkit::trim {

enum class Derivation : uint32_t {};

class Derivations {
 public:
  enum class Kind : uint8_t {
    // The summands plus the next fact. That is a row of the lemma, or what a hint yields: the value
    // of a column, or an equation of several.
    kAssumedFact,
    kPropagatedValue,
    kPropagatedEquation,
    // The summands alone: a row of the basis in a new form.
    kBasisRow,
    // The summands alone: why a row of the hint at hand is closed, or equals its first open row.
    kPremise,
  };

  explicit Derivations(size_t max_facts) { sum_.Reserve(max_facts); }

  void Clear();

  // Summands are added one by one, and then closed into a derivation, or taken away.
  void AddSummand(Derivation summand) { summands_.push_back(summand); }
  void AddSummands(std::span<const Derivation> summands) {
    for (const Derivation summand : summands) AddSummand(summand);
  }
  Derivation Close(Kind kind) {
    entries_.push_back({summands_.size(), kind});
    return static_cast<Derivation>(entries_.size() - 1);
  }
  void TakeSummands(std::vector<Derivation>& summands) {
    summands.clear();
    for (size_t index = ClosedEnd(); index < summands_.size(); ++index) {
      summands.push_back(summands_[index]);
    }
    DropSummands();
  }
  void DropSummands() { summands_.resize(ClosedEnd()); }
  // Turns a premise of a hint that came to nothing into a derivation that nothing uses.
  void Abandon(Derivation premise) { entries_[Raw(premise)].kind = Kind::kBasisRow; }

  // Valid until the next call.
  FactSet FactsOf(Derivation derivation);
  // As in Replay. The premises after the last propagated fact are those of the conflict.
  std::span<const uint32_t> NeededHints(uint32_t hint_count);

 private:
  struct Entry {
    size_t summands_end;
    Kind kind;
  };
  // The entries from `begin` up to `fact` were closed while this hint was propagated.
  struct NeededHint {
    uint32_t index;
    uint32_t begin;
    uint32_t fact;
  };

  size_t ClosedEnd() const { return entries_.empty() ? 0 : entries_.back().summands_end; }
  std::span<const Derivation> SummandsOf(size_t entry) const;
  FactSet KnownFactsOf(Derivation derivation) const;
  void SelectHints(uint32_t hint_count);
  void ScheduleHints();
  void Schedule(const NeededHint& hint);
  void PushPremises(const NeededHint& hint);

  std::vector<Entry> entries_;
  std::vector<Derivation> summands_;

  // The fact sets of the first entries, one after another, and where each starts.
  std::vector<Block> fact_sets_;
  std::vector<size_t> fact_set_starts_ = {0};
  uint32_t facts_numbered_ = 0;
  Accumulator sum_;
  std::vector<Block> scratch_;

  // With its default seed, so that a run can be repeated.
  std::mt19937_64 random_;
  std::vector<uint64_t> tags_;
  // Last first.
  std::vector<NeededHint> selected_;
  // For each entry: kUnmarked, kReached, or the place in `selected_` of a hint that is put off.
  std::vector<uint32_t> marks_;
  std::vector<uint32_t> stack_;
  std::vector<uint32_t> schedule_;
};

}  // namespace xnfkit::trim
