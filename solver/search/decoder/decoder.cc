#include "solver/search/decoder/decoder.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "common/log.h"
#include "formats/linerals.h"
#include "solver/core/interruption.h"
#include "solver/core/random.h"
#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/decoder/costs.h"
#include "solver/search/decoder/information_sets.h"
#include "solver/search/trial.h"

namespace xnfkit::solver {
namespace {

// A round over more linerals would take many milliseconds.
constexpr size_t kMaxLinerals = 1024;
constexpr size_t kProposalsInARound = 64;
constexpr Cost kTestBudgetByClauses{.fixed = 100'000, .per_item = 300};
// There may be no light word, or the other clauses may be the hard part. So its estimate doubles
// each time that it should have found a given word so often, or has had so many rejected.
constexpr double kFindsPerDoubling = 2;
constexpr double kRejectionsPerDoubling = 32;
constexpr double kMaxDoublings = 64;

// Any change of the problem or the assumptions makes it look for a bound again.
class Decoder final : public Searcher {
 public:
  Decoder(Context& context, Simplifier& simplifier) : context_(context), simplifier_(simplifier) {}

  std::string_view name() const override { return "decoder"; }
  Outlook Assess() override;
  SearchProgress progress() const override { return {.ticks = ticks_}; }

  Outcome Search(Ticks budget) override;
  Assignment Model() const override { return tester_->Model(); }
  // It never fails a call.
  const FailedAssumptions& failed_assumptions() const override {
    return tester_->failed_assumptions();
  }

  void Assume(std::span<const Lineral> assumptions) override {
    assumptions_.assign(assumptions.begin(), assumptions.end());
    has_looked_ = false;
  }
  void AddClause(ClauseId id, ClauseView clause) override {
    if (tester_) tester_->AddClause(id, clause);
    has_looked_ = false;
  }
  void Forget(std::span<const ClauseId> ids) override {
    if (tester_) tester_->Forget(ids);
    has_looked_ = false;
  }
  Findings TakeFindings() override { return tester_ ? tester_->TakeFindings() : Findings(); }

 private:
  using Word = decoder::InformationSets::Word;

  // The search for the light words of one code.
  struct Hunt {
    decoder::InformationSets sets;
    // That a round finds a given word.
    double chance = 0;
    uint64_t rounds = 0;
    std::vector<Word> proposals = {};
    FlatHashSet<Word> tested = {};
  };

  const WeightBound& bound() const { return *problem_.structure().bound; }
  void Look();
  std::vector<Lineral> ReduceUnder(std::span<const Lineral> values,
                                   std::span<const Lineral> linerals);
  Outcome Step();
  Outcome Test(const Word& word);
  Outcome SearchUnder(std::span<const Lineral> values);

  Context& context_;
  Simplifier& simplifier_;
  const ProblemModel& problem_ = simplifier_.problem();
  Random random_{context_.options.seed};
  std::vector<Lineral> assumptions_;
  Ticks ticks_ = 0;
  Trial trial_;
  bool has_looked_ = false;
  std::optional<Hunt> hunt_;
  std::unique_ptr<Searcher> tester_;
};

Outlook Decoder::Assess() {
  if (!has_looked_) return trial_.Before(simplifier_.PriceOfBound());
  if (!hunt_) return {.prior = 0};
  const double doublings = static_cast<double>(hunt_->rounds) * hunt_->chance / kFindsPerDoubling +
                           static_cast<double>(hunt_->tested.size()) / kRejectionsPerDoubling;
  if (doublings > kMaxDoublings) return {.prior = 0};
  const double one_find = static_cast<double>(hunt_->sets.RoundCost()) / hunt_->chance +
                          static_cast<double>(kTestBudgetByClauses(problem_.size()));
  const double expected = std::ldexp(one_find, static_cast<int>(doublings));
  return {.least = expected, .likely = expected};
}

void Decoder::Look() {
  hunt_.reset();
  if (simplifier_.UpdateBound(assumptions_, ticks_) != nullptr &&
      bound().linerals.size() <= kMaxLinerals) {
    decoder::InformationSets sets(ReduceUnder(assumptions_, bound().linerals), ticks_);
    const size_t parities = bound().linerals.size() - sets.dimension();
    const double chance = sets.Chance(bound().most_true);
    if (parities > 0 && chance > 0) hunt_.emplace(Hunt{std::move(sets), chance});
    if (hunt_ && !context_.is_incremental) {
      LogInfo("decoding: at most {} of {} literals seem to hold, under {} parities",
              bound().most_true, bound().linerals.size(), parities);
    }
  }
  has_looked_ = hunt_ || !context_.Interrupted();
  if (has_looked_) trial_.NoteResult(hunt_.has_value());
}

// The linerals over the variables that stay free when the values hold besides the problem's units.
std::vector<Lineral> Decoder::ReduceUnder(std::span<const Lineral> values,
                                          std::span<const Lineral> linerals) {
  Substitution solved;
  solved.GrowTo(problem_.variable_count());
  Lineral storage;
  const auto reduce = [&](LineralView lineral) {
    const Lineral free = problem_.Reduce(lineral);
    ticks_ += decoder::cost::kReduceVariables(free.variables.size());
    return CopyOf(solved.Reduce(free, storage));
  };
  for (const Lineral& value : values) {
    const Lineral zero = reduce(NegationOf(value));
    if (!zero.variables.empty()) solved.Eliminate(zero.variables.back(), zero);
  }
  std::vector<Lineral> reduced;
  for (const Lineral& lineral : linerals) reduced.push_back(reduce(lineral));
  return reduced;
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
  if (hunt_->proposals.empty()) {
    hunt_->sets.RunRound(bound().most_true, kProposalsInARound, random_, hunt_->proposals);
    ticks_ += hunt_->sets.RoundCost();
    ++hunt_->rounds;
    ++context_.statistics.decoder_rounds;
    return Outcome::kUnknown;
  }
  const Word word = std::move(hunt_->proposals.back());
  hunt_->proposals.pop_back();
  ticks_ += decoder::cost::kLookUpWord;
  return hunt_->tested.insert(word).second ? Test(word) : Outcome::kUnknown;
}

Outcome Decoder::Test(const Word& word) {
  if (tester_ == nullptr) {
    tester_ = MakeBooleanEngine(context_, problem_, /*incremental=*/true);
    ticks_ += decoder::cost::kBuildEngineByClause * problem_.clause_count();
  }
  if (tester_ == nullptr) return Outcome::kUnknown;
  ++context_.statistics.decoder_proposals;
  std::vector<Lineral> values = assumptions_;
  for (size_t bit = 0; bit < bound().linerals.size(); ++bit) {
    values.push_back(bound().linerals[bit]);
    values.back().negated ^= !word[bit];
  }
  Outcome outcome = SearchUnder(values);
  if (outcome == Outcome::kUnknown) {
    // The Boolean engine would have to search for what elimination gives at once.
    const std::vector<Lineral>& others = bound().unweighted;
    const std::vector<Lineral> reduced = ReduceUnder(values, others);
    for (size_t index = 0; index < others.size(); ++index) {
      if (reduced[index].variables.empty())
        values.push_back(
            {others[index].variables, others[index].negated == reduced[index].negated});
    }
    outcome = SearchUnder(values);
  }
  return outcome == Outcome::kAssumptionsFail ? Outcome::kUnknown : outcome;
}

Outcome Decoder::SearchUnder(std::span<const Lineral> values) {
  const Ticks start = tester_->progress().ticks;
  tester_->Assume(values);
  const Outcome outcome = tester_->Search(kTestBudgetByClauses(problem_.clause_count()));
  ticks_ += tester_->progress().ticks - start + decoder::cost::kAssumeLinerals(values.size());
  return outcome;
}

}  // namespace

std::unique_ptr<Searcher> MakeDecoder(Context& context, Simplifier& simplifier) {
  return std::make_unique<Decoder>(context, simplifier);
}

}  // namespace xnfkit::solver
