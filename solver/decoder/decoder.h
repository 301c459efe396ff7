// Looks for a model where parities meet a bound on the number of true literals, as in decoding or
// in learning a noisy parity. Information-set decoding proposes values that meet both, and a
// Boolean engine, under those as assumptions, completes or rejects them. So it needs no proof steps
// of its own, and a wrong guess at the bound only wastes its share of the work.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "common/hash_map.h"
#include "solver/core/engine.h"
#include "solver/core/random.h"
#include "solver/decoder/information_sets.h"
#include "solver/decoder/weight_bound.h"
#include "solver/root/root_formula.h"

namespace xnfkit::solver {

// It serves a fixed formula without assumptions, and retires when that changes.
class Decoder final : public Engine {
 public:
  Decoder(Context& context, const RootFormula& root);

  // What it is owed when the other engines have done this much; 0 if it wants no turn.
  Ticks Claim(Ticks others) const;
  void Retire();

  Outcome Search(Ticks budget) override;
  Assignment Model() const override { return tester_->Model(); }
  EngineProgress progress() const override { return {.ticks = ticks_}; }

  void Assume(std::span<const Lineral> /*assumptions*/) override { Retire(); }
  void AddClause(ClauseId /*id*/, ClauseView /*clause*/) override { Retire(); }
  void Import(const Findings& /*findings*/) override {}
  Findings TakeFindings() override { return tester_ ? tester_->TakeFindings() : Findings(); }
  const FailedAssumptions& failed_assumptions() const override { return no_assumptions_; }
  std::optional<Lineral> SuggestSplit() override { return std::nullopt; }

 private:
  using Word = decoder::InformationSets::Word;

  bool HasParities() const;
  bool Prepare();
  Outcome Test(const Word& word);
  Outcome SearchUnder(std::span<const Lineral> values);
  void AddImpliedValues(std::vector<Lineral>& values);

  Context& context_;
  const RootFormula& root_;
  Random random_;
  bool is_retired_;
  // What it waits for before it first looks at the formula.
  const Ticks entry_price_;
  Ticks ticks_ = 0;

  decoder::WeightBound bound_;
  std::optional<decoder::InformationSets> sets_;
  double rounds_left_ = 0;
  std::vector<Word> proposals_;
  FlatHashSet<Word> tested_;
  std::unique_ptr<Engine> tester_;
  const FailedAssumptions no_assumptions_;
};

}  // namespace xnfkit::solver
