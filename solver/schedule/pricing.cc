#include "solver/schedule/pricing.h"

#include <algorithm>
#include <utility>

namespace xnfkit::solver {
namespace {

// A call begins with the engine whose answers have been cheapest: for so many turns, or so many
// times that price. The others get a small share, so that their prices stay known.
constexpr double kTurnsByPrice = 4;
constexpr double kPatienceInPrices = 8;
constexpr double kTrialShare = 0.02;
// What the parity engine does not count of starting a search, by clauses and variables; and what an
// engine's first turn takes, with the search for gates.
constexpr Cost kRebuild{.fixed = 20'000, .per_item = 300};
constexpr Cost kFirstTurn{.fixed = 100'000, .per_item = 5000};

// On plain clauses under a counter's long XORs, glue gave nearly all the work to the parity engine,
// which was ten times slower. There the Boolean engine starts, and a call goes by price for about
// the time of a thousand conflicts of the other. With many columns it keeps half of the work after
// that.
constexpr size_t kPlainClausesPerSum = 10;
constexpr uint64_t kWideColumns = 512;
constexpr double kHeadStartPerSquaredColumn = 300;
constexpr double kLeastWideShare = 0.5;

const Contender* Cheapest(std::span<const Contender> contenders) {
  const Contender* best = nullptr;
  for (const Contender& contender : contenders) {
    if (contender.price.is_known() &&
        (best == nullptr || contender.price.TicksPerAnswer() < best->price.TicksPerAnswer())) {
      best = &contender;
    }
  }
  return best;
}

}  // namespace

Pricing::Pricing(const Context& context, const ProblemModel& problem)
    : context_(context), problem_(problem) {
  if (context.many_calls)
    problem.ForEachSince({}, [this](ClauseId /*id*/, ClauseView clause) { NoteClause(clause); });
}

void Pricing::NoteClause(ClauseView clause) {
  size_t longest = 0;
  for (const LineralView lineral : clause) longest = std::max(longest, lineral.variables.size());
  has_long_sum_ |= std::cmp_greater_equal(longest, context_.options.boolean_whole);
  if (longest + 1 == clause.words().size()) return;
  ++clause_count_;
  clauses_with_sums_ += longest > 1 ? 1 : 0;
}

void Pricing::NoteAnswer(std::span<const Contender> contenders) {
  if (const Contender* best = Cheapest(contenders))
    patience_ = kPatienceInPrices * best->price.TicksPerAnswer();
}

bool Pricing::IsHashedCircuit(bool incremental) const {
  return context_.many_calls && incremental && has_long_sum_ &&
         kPlainClausesPerSum * clauses_with_sums_ < clause_count_;
}

bool Pricing::Applies(Ticks ticks, const MatrixSize& size, bool incremental) const {
  const auto columns = static_cast<double>(size.columns);
  const double limit =
      std::max({kTurnsByPrice * static_cast<double>(context_.options.turn_ticks), patience_,
                IsHashedCircuit(incremental) ? kHeadStartPerSquaredColumn * columns * columns : 0});
  return context_.many_calls && static_cast<double>(ticks) < limit;
}

size_t Pricing::Choose(std::span<const Contender> contenders, const MatrixSize& size,
                       bool incremental) const {
  const Contender* best = Cheapest(contenders);
  double total = 0;
  for (const Contender& contender : contenders) total += contender.price.total_ticks();
  for (const Contender& contender : contenders) {
    if (contender.price.total_ticks() + RebuildCost(contender) < kTrialShare * total)
      best = &contender;
  }
  if (best != nullptr) return best - contenders.data();
  const bool has_sums = HasManySums(size) && !IsHashedCircuit(incremental);
  const auto first = std::ranges::find(
      contenders, has_sums ? EngineChoice::kParity : EngineChoice::kBoolean, &Contender::kind);
  return first == contenders.end() ? 0 : first - contenders.begin();
}

double Pricing::RebuildCost(const Contender& contender) const {
  if (contender.engine == nullptr) return static_cast<double>(kFirstTurn(problem_.size()));
  const std::pair<size_t, size_t> variables(problem_.variable_count(),
                                            problem_.free_variable_count());
  if (contender.kind == EngineChoice::kBoolean || contender.seen_variables == variables) return 0;
  return static_cast<double>(kRebuild(problem_.size()));
}

double Pricing::LeastBooleanShare(const MatrixSize& size, bool incremental) const {
  return IsHashedCircuit(incremental) && size.columns > kWideColumns ? kLeastWideShare : 0;
}

}  // namespace xnfkit::solver
