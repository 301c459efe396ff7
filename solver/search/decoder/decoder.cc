#include "solver/search/decoder/decoder.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "common/log.h"
#include "formats/linerals.h"
#include "solver/core/random.h"
#include "solver/problem/substitution.h"
#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/decoder/costs.h"
#include "solver/search/decoder/information_sets.h"
#include "solver/search/decoder/weight_bound.h"

namespace xnfkit::solver {
namespace {

// The other engines first do this many times the work of looking for a bound.
constexpr Ticks kWaitPerSamplingCost = 4;
// From then on it gets as much as they do. Its part is divided by one more for so much work, and
// for so many rejected words, up to a limit. Fitted on the public decoding and distance formulas.
constexpr Ticks kTicksPerDivisor = 50'000'000;
constexpr size_t kRejectionsPerDivisor = 32;
constexpr Ticks kMaxDivisor = 12;
constexpr Ticks kLeastTurn = 100'000;
// It retires when it would have found any given word this many times over.
constexpr double kExpectedFinds = 12;
// Some hours. A search that is still dearer leaves the time to the engines that use all clauses.
constexpr double kMaxExpectedTicks = 1e13;
// A round over more linerals would take many milliseconds.
constexpr size_t kMaxLinerals = 1024;
// So many rejected words show that the other clauses are the hard part.
constexpr size_t kMaxTested = 2000;
constexpr size_t kProposalsInARound = 64;
constexpr Cost kTestBudgetByClauses{.fixed = 100'000, .per_item = 300};

class Decoder final : public Specialist {
 public:
  Decoder(Context& context, const ProblemModel& problem);

  Ticks Claim(Ticks others) const override;
  bool IsNearAnAnswer() const override { return false; }

  Outcome Search(Ticks budget) override;
  Assignment Model() const override { return tester_->Model(); }
  Findings TakeFindings() override { return tester_ ? tester_->TakeFindings() : Findings(); }

 private:
  using Word = decoder::InformationSets::Word;

  void Retire() { is_retired_ = true; }
  bool HasParities() const;
  bool Prepare();
  Outcome Test(const Word& word);
  Outcome SearchUnder(std::span<const Lineral> values);
  void AddImpliedValues(std::vector<Lineral>& values);

  Context& context_;
  const ProblemModel& problem_;
  Random random_;
  bool is_retired_ = false;
  // What it waits for before it first looks at the formula.
  const Ticks entry_price_;
  Ticks ticks_ = 0;

  decoder::WeightBound bound_;
  std::optional<decoder::InformationSets> sets_;
  double rounds_left_ = 0;
  std::vector<Word> proposals_;
  FlatHashSet<Word> tested_;
  std::unique_ptr<Engine> tester_;
};

Decoder::Decoder(Context& context, const ProblemModel& problem)
    : context_(context),
      problem_(problem),
      random_(context.options.seed),
      entry_price_(kWaitPerSamplingCost * decoder::cost::kSampleClause * problem.clause_count()) {}

Ticks Decoder::Claim(Ticks others) const {
  const Ticks divisor = 1 + ticks_ / kTicksPerDivisor + tested_.size() / kRejectionsPerDivisor;
  const Ticks due = others / std::min(divisor, kMaxDivisor);
  if (is_retired_ || others < entry_price_ || due <= ticks_) return 0;
  return std::clamp(due - ticks_, kLeastTurn, kTicksPerDivisor);
}

bool Decoder::HasParities() const {
  bool found = false;
  problem_.ForEachUnit([&found](LineralView unit) { found = found || unit.variables.size() > 2; });
  if (found) return true;
  problem_.ForEachClause([&found](ClauseId /*id*/, ClauseView clause) {
    for (const LineralView lineral : clause) found = found || lineral.variables.size() > 1;
  });
  return found;
}

// False if there is nothing to decode.
bool Decoder::Prepare() {
  if (!HasParities()) return false;
  ticks_ += decoder::cost::kSampleClause * problem_.clause_count();
  std::optional<decoder::WeightBound> bound = decoder::FindWeightBound(problem_, random_);
  if (!bound || bound->linerals.size() > kMaxLinerals) return false;
  bound_ = *std::move(bound);
  std::vector<Lineral> reduced;
  for (const Lineral& lineral : bound_.linerals) reduced.push_back(problem_.Reduce(lineral));
  sets_.emplace(reduced, ticks_);
  const double chance = sets_->Chance(bound_.most_true);
  if (sets_->dimension() == reduced.size() ||
      static_cast<double>(sets_->RoundCost()) > chance * kMaxExpectedTicks)
    return false;
  rounds_left_ = kExpectedFinds / chance;
  LogInfo("decoding: at most {} of {} literals seem to hold, under {} parities", bound_.most_true,
          reduced.size(), reduced.size() - sets_->dimension());
  return true;
}

Outcome Decoder::Search(Ticks budget) {
  const Ticks end = ticks_ + budget;
  if (!sets_ && !Prepare()) Retire();
  while (!is_retired_ && ticks_ < end && !context_.OutOfConflicts() && !context_.Interrupted()) {
    if (!proposals_.empty()) {
      const Word word = std::move(proposals_.back());
      proposals_.pop_back();
      if (!tested_.insert(word).second) continue;
      if (const Outcome outcome = Test(word); outcome != Outcome::kUnknown) return outcome;
    } else if (--rounds_left_ < 0 || tested_.size() > kMaxTested) {
      Retire();
    } else {
      sets_->RunRound(bound_.most_true, kProposalsInARound, random_, proposals_);
      ticks_ += sets_->RoundCost();
      ++context_.statistics.decoder_rounds;
    }
  }
  return Outcome::kUnknown;
}

Outcome Decoder::Test(const Word& word) {
  if (tester_ == nullptr) {
    tester_ = MakeBooleanEngine(context_, problem_, /*incremental=*/true);
    ticks_ += decoder::cost::kBuildEngineByClause * problem_.clause_count();
  }
  if (tester_ == nullptr) return Outcome::kUnknown;
  ++context_.statistics.decoder_proposals;
  std::vector<Lineral> values = bound_.linerals;
  for (size_t bit = 0; bit < values.size(); ++bit)
    values[bit].negated ^= !decoder::InformationSets::Has(word, bit);
  Outcome outcome = SearchUnder(values);
  if (outcome == Outcome::kUnknown) {
    AddImpliedValues(values);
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

// The Boolean engine would have to search for what elimination gives at once.
void Decoder::AddImpliedValues(std::vector<Lineral>& values) {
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
  for (const Lineral& lineral : bound_.unweighted) {
    const Lineral rest = reduce(lineral);
    if (rest.variables.empty())
      values.push_back({lineral.variables, lineral.negated == rest.negated});
  }
}

}  // namespace

std::unique_ptr<Specialist> MakeDecoder(Context& context, const ProblemModel& problem) {
  return std::make_unique<Decoder>(context, problem);
}

}  // namespace xnfkit::solver
