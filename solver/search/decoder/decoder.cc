#include "solver/search/decoder/decoder.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "common/log.h"
#include "formats/linerals.h"
#include "solver/core/interruption.h"
#include "solver/core/random.h"
#include "solver/search/boolean/proposer.h"
#include "solver/search/decoder/costs.h"
#include "solver/search/decoder/hunt.h"
#include "solver/search/decoder/screen.h"
#include "solver/search/decoder/systematic_code.h"
#include "solver/search/trial.h"

namespace xnfkit::solver {
namespace {

constexpr Cost kEliminationBudgetBySize{.fixed = 100'000'000, .per_item = 1000};
constexpr Cost kTestBudgetByClauses{.fixed = 100'000, .per_item = 300};
// There may be no light word, or the other clauses may be the hard part. So its estimate doubles
// each time that it should have found a given word so often, or has had so many rejected.
constexpr double kFindsPerDoubling = 2;
constexpr double kRejectionsPerDoubling = 32;
constexpr double kMaxDoublings = 64;

// Reduces linerals to the variables that stay free when some values hold besides the units.
class ReducerUnder {
 public:
  ReducerUnder(const ProblemModel& problem, std::span<const Lineral> values, Ticks& ticks)
      : problem_(problem), ticks_(ticks) {
    solved_.GrowTo(problem.variable_count());
    for (const Lineral& value : values) {
      const Lineral zero = (*this)(NegationOf(value));
      if (!zero.variables.empty()) solved_.Eliminate(zero.variables.back(), zero);
    }
  }

  Lineral operator()(LineralView lineral) {
    const Lineral free = problem_.Reduce(lineral);
    ticks_ += decoder::cost::kReduceVariables(free.variables.size());
    return CopyOf(solved_.Reduce(free, storage_));
  }

 private:
  const ProblemModel& problem_;
  Ticks& ticks_;
  Substitution solved_;
  Lineral storage_;
};

// Any change of the problem or the assumptions makes it look for a bound again.
class Decoder final : public Proposer {
 public:
  Decoder(Context& context, Simplifier& simplifier)
      : Proposer(context, simplifier.problem()), simplifier_(simplifier) {}

  std::string_view name() const override { return "decoder"; }
  Outlook Assess() override;
  SearchProgress progress() const override { return {.ticks = ticks_}; }

  // It never fails a call.
  Outcome Search(Ticks budget) override;

  void Assume(std::span<const Lineral> assumptions) override {
    if (!std::ranges::equal(assumptions, assumptions_)) experience_ = {};
    assumptions_.assign(assumptions.begin(), assumptions.end());
    has_looked_ = false;
  }
  void AddClause(ClauseId id, ClauseView clause) override {
    Proposer::AddClause(id, clause);
    has_looked_ = false;
  }
  void Forget(std::span<const ClauseId> ids) override {
    Proposer::Forget(ids);
    if (!ids.empty()) experience_ = {};
    has_looked_ = false;
  }

 private:
  using Word = decoder::Word;

  void Look();
  void StartHunt();
  Outcome Step();
  Outcome TestWord(const Word& word);

  Simplifier& simplifier_;
  Random random_{context_.options.seed};
  std::vector<Lineral> assumptions_;
  Trial trial_;
  bool has_looked_ = false;
  WeightBound bound_;
  decoder::Hunt::Experience experience_;
  std::optional<decoder::Hunt> hunt_;
  // These gave a model or were cut short. They count as rejected until something changes.
  std::vector<Word> set_aside_;
};

Outlook Decoder::Assess() {
  if (!has_looked_) return trial_.Before(simplifier_.PriceOfBound());
  if (!hunt_) return {.prior = 0};
  const double doublings =
      experience_.finds / kFindsPerDoubling +
      static_cast<double>(experience_.rejected.size()) / kRejectionsPerDoubling;
  if (doublings > kMaxDoublings) return {.prior = 0};
  const double one_find =
      hunt_->ExpectedCost() + static_cast<double>(kTestBudgetByClauses(problem_.size()));
  const double expected = std::ldexp(one_find, static_cast<int>(doublings));
  return {.setup = static_cast<Ticks>(hunt_->RoundCost()), .least = expected, .likely = expected};
}

void Decoder::Look() {
  const bool was_hunting = hunt_.has_value();
  hunt_.reset();
  for (const Word& word : std::exchange(set_aside_, {})) experience_.rejected.erase(word);
  if (const WeightBound* const bound = simplifier_.UpdateBound(assumptions_, ticks_)) {
    if (bound->linerals != bound_.linerals || bound->most_true > bound_.most_true) experience_ = {};
    bound_ = *bound;
    StartHunt();
  }
  if (hunt_ && !was_hunting && !context_.is_incremental)
    LogInfo("decoding: at most {} of {} literals", bound_.most_true, bound_.linerals.size());
  has_looked_ = hunt_ || !context_.Interrupted();
  if (has_looked_) trial_.NoteResult(hunt_.has_value());
}

// As a rule this takes a pass over the bound and one over the clauses, and no elimination.
void Decoder::StartHunt() {
  ReducerUnder reduce(problem_, assumptions_, ticks_);
  std::vector<Lineral> linerals;
  linerals.reserve(bound_.linerals.size());
  for (const Lineral& lineral : bound_.linerals) linerals.push_back(reduce(lineral));
  const decoder::Screen screen =
      decoder::MakeScreen(problem_, linerals, std::ref(reduce), random_, ticks_);
  Interruption interruption(context_, kEliminationBudgetBySize(problem_.size()));
  std::optional<decoder::SystematicCode> code =
      decoder::SystematicCode::Of(linerals, screen, interruption);
  ticks_ += interruption.spent();
  if (code && code->dimension() < linerals.size() && code->constant_weight() <= bound_.most_true)
    hunt_.emplace(*std::move(code), bound_.most_true, experience_, ticks_);
}

Outcome Decoder::Search(Ticks budget) {
  if (!has_looked_) {
    Look();
    return Outcome::kUnknown;
  }
  Interruption interruption(context_, budget);
  while (hunt_ && !context_.OutOfConflicts()) {
    const Ticks before = ticks_;
    const Outcome outcome = Step();
    if (outcome != Outcome::kUnknown || interruption.After(ticks_ - before)) return outcome;
  }
  return Outcome::kUnknown;
}

Outcome Decoder::Step() {
  std::optional<Word> word = hunt_->TakeWord();
  if (!word) {
    if (hunt_->Step(random_, ticks_)) ++context_.statistics.decoder_rounds;
    return Outcome::kUnknown;
  }
  const Outcome outcome = TestWord(*word);
  if (outcome != Outcome::kAssumptionsFail) set_aside_.push_back(*word);
  experience_.rejected.insert(*std::move(word));
  return outcome == Outcome::kAssumptionsFail ? Outcome::kUnknown : outcome;
}

Outcome Decoder::TestWord(const Word& word) {
  if (!BuildTester()) return Outcome::kUnknown;
  ++context_.statistics.decoder_proposals;
  std::vector<Lineral> values = assumptions_;
  for (size_t bit = 0; bit < bound_.linerals.size(); ++bit) {
    values.push_back(bound_.linerals[bit]);
    values.back().negated ^= !word[bit];
  }
  const Ticks budget = kTestBudgetByClauses(problem_.clause_count());
  Outcome outcome = Test(values, budget);
  if (outcome == Outcome::kUnknown) {
    // The Boolean engine would have to search for what elimination gives at once.
    ReducerUnder reduce(problem_, values, ticks_);
    for (const Lineral& other : bound_.unweighted) {
      const Lineral reduced = reduce(other);
      if (reduced.variables.empty())
        values.push_back({other.variables, other.negated == reduced.negated});
    }
    outcome = Test(values, budget);
  }
  return outcome;
}

}  // namespace

std::unique_ptr<Searcher> MakeDecoder(Context& context, Simplifier& simplifier) {
  return std::make_unique<Decoder>(context, simplifier);
}

}  // namespace xnfkit::solver
