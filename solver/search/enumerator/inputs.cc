#include "solver/search/enumerator/inputs.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "solver/search/enumerator/costs.h"

namespace xnfkit::solver::enumerator {
namespace {

// Guesses that later ones make redundant are dropped, at the price of a pass for each.
constexpr size_t kMaxGuesses = 2 * kMaxInputs;

struct Uses {
  bool occurs = false;
  bool is_output = false;
  bool is_sum_of_outputs = false;
  uint32_t gates = 0;
  uint32_t units = 0;
};

// By variable.
std::vector<Uses> CountUses(const ProblemModel& problem, const Rules& rules) {
  std::vector<Uses> uses(size_t{problem.variable_count()} + 1);
  problem.ForEachClause([&uses](ClauseId /*id*/, ClauseView clause) {
    for (const LineralView lineral : clause) {
      for (const Variable variable : lineral.variables) uses[variable].occurs = true;
    }
  });
  for (const Gate* const gate : rules.gates) {
    for (const Literal output : gate->outputs) uses[rules.VariableOf(output)].is_output = true;
    rules.ForEachRead(*gate, [&uses](Variable variable) { ++uses[variable].gates; });
  }
  for (const LineralView unit : rules.units) {
    const auto is_no_output = [&uses](Variable variable) { return !uses[variable].is_output; };
    const bool sums_outputs = std::ranges::count_if(unit.variables, is_no_output) == 1;
    for (const Variable variable : unit.variables) {
      ++uses[variable].units;
      uses[variable].is_sum_of_outputs |= sums_outputs;
    }
  }
  return uses;
}

// All variables that occur, by rising rank and then by number.
template <typename Rank>
std::vector<Variable> Candidates(const std::vector<Uses>& uses, Rank rank) {
  std::vector<std::pair<double, Variable>> ranks;
  for (Variable variable = 1; variable < uses.size(); ++variable) {
    if (uses[variable].occurs || uses[variable].units > 0)
      ranks.emplace_back(rank(uses[variable]), variable);
  }
  std::sort(ranks.begin(), ranks.end());
  std::vector<Variable> candidates;
  candidates.reserve(ranks.size());
  for (const auto& [order, variable] : ranks) candidates.push_back(variable);
  return candidates;
}

// The unknowns of a polynomial system: no gate or sum of gates defines them, many gates read them,
// and few XORs could define them.
double RankAsFactor(const Uses& use) {
  if (use.is_output) return 2;
  return use.is_sum_of_outputs ? 1 : -(use.gates / (1.0 + use.units));
}

// The key of a cipher is added in many places.
double RankAsSummand(const Uses& use) { return -static_cast<double>(use.units); }

// Encoders tend to number the inputs first.
double RankAlike(const Uses& /*use*/) { return 0; }

// Guesses until all is known, and keeps the smallest set that any attempt has found.
class Guesser {
 public:
  Guesser(Closure& closure, std::span<const Variable> suggested, Interruption& interruption)
      : closure_(closure), suggested_(suggested), interruption_(interruption) {}

  const std::optional<std::vector<Variable>>& best() const { return best_; }

  // Looking ahead suits a circuit that starts from known values, like a cipher with a part of its
  // key. Otherwise the candidates are taken in their order.
  void Attempt(std::vector<Variable> candidates, bool looks_ahead) {
    candidates_ = std::move(candidates);
    if (Guess(looks_ahead) && DropRedundant() && (!best_ || guesses_.size() < best_->size()))
      best_ = guesses_;
    closure_.GoBackTo(start_);
  }

 private:
  bool Guess(bool looks_ahead) {
    guesses_.clear();
    const auto guess = [this](Variable variable) {
      if (!closure_.IsKnown(variable)) guesses_.push_back(variable);
      closure_.Add(variable);
      return guesses_.size() <= kMaxGuesses && !ShouldStop();
    };
    if (!std::ranges::all_of(suggested_, guess)) return false;
    for (const Variable next : candidates_) {
      while (!closure_.IsKnown(next)) {
        if (!guess(looks_ahead ? MostTelling() : next)) return false;
      }
    }
    return true;
  }

  bool ShouldStop() { return interruption_.After(closure_.TakeTicks()); }

  // The first unknown candidate from which most follows. One that follows from another is no
  // better.
  Variable MostTelling() {
    const Closure::Mark mark = closure_.mark();
    std::vector<bool> is_covered(size_t{std::ranges::max(candidates_)} + 1);
    std::pair<size_t, Variable> best(0, 0);
    interruption_.After(candidates_.size());
    for (const Variable candidate : candidates_) {
      if (closure_.IsKnown(candidate) || is_covered[candidate]) continue;
      closure_.Add(candidate);
      const std::span gained = std::span(closure_.known()).subspan(mark.known);
      if (gained.size() > best.first) best = {gained.size(), candidate};
      for (const Variable variable : gained) {
        if (variable < is_covered.size()) is_covered[variable] = true;
      }
      closure_.GoBackTo(mark);
      if (ShouldStop()) break;
    }
    return best.second;
  }

  // No guess follows from those before it, so the last is needed.
  bool DropRedundant() {
    for (size_t index = guesses_.size(); index-- > 1;) {
      const Variable variable = guesses_[index - 1];
      const auto place = guesses_.erase(guesses_.begin() + static_cast<ptrdiff_t>(index - 1));
      closure_.GoBackTo(start_);
      closure_.Add(guesses_);
      if (!closure_.IsKnown(variable)) guesses_.insert(place, variable);
      if (guesses_.size() - index > kMaxInputs || ShouldStop()) return false;
    }
    return guesses_.size() <= kMaxInputs;
  }

  Closure& closure_;
  const Closure::Mark start_ = closure_.mark();
  const std::span<const Variable> suggested_;
  Interruption& interruption_;
  std::vector<Variable> candidates_;
  std::vector<Variable> guesses_;
  std::optional<std::vector<Variable>> best_;
};

}  // namespace

std::optional<Wiring> FindWiring(const ProblemModel& problem, const Rules& rules,
                                 std::span<const Variable> suggested, Interruption& interruption) {
  const std::vector<Uses> uses = CountUses(problem, rules);
  const auto has_no_rule = [](const Uses& use) {
    return use.occurs && !use.is_output && use.units == 0;
  };
  if (interruption.After(cost::kRankByClause * problem.clause_count()) ||
      std::cmp_greater(std::ranges::count_if(uses, has_no_rule), kMaxInputs)) {
    return std::nullopt;
  }
  Closure closure(problem.variable_count(), rules);
  Guesser guesser(closure, suggested, interruption);
  for (const auto rank : {RankAsFactor, RankAlike, RankAsSummand})
    guesser.Attempt(Candidates(uses, rank), /*looks_ahead=*/false);
  guesser.Attempt(Candidates(uses, RankAsFactor), /*looks_ahead=*/true);
  if (!guesser.best()) return std::nullopt;
  closure.Add(*guesser.best());
  return Wiring{*guesser.best(), closure.steps()};
}

}  // namespace xnfkit::solver::enumerator
