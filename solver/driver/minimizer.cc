#include "solver/driver/minimizer.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/cube_tree.h"
#include "solver/driver/evaluation.h"

namespace xnfkit::solver {
namespace {

// Rounds double, and a round that finds no better model is followed by probes of this share.
constexpr Ticks kFirstRoundInTurns = 50;
constexpr Ticks kRoundByProbes = 8;

}  // namespace

// A soft clause of several linerals gets a variable that is true if the clause is false.
Minimizer::Minimizer(Driver& driver, std::shared_ptr<const Objective> objective)
    : driver_(driver), objective_(std::move(objective)) {
  driver_.BecomeIncremental();
  Clause prices;
  LoggedClauses relaxed;
  for (uint64_t number = 1; number <= objective_->clauses.size(); ++number) {
    const ClauseView soft = objective_->clauses[number - 1];
    if (soft.CountLinerals() == 1) {
      prices.Add(NegationOf(*soft.begin()));
      continue;
    }
    const Variable variable = context_.DefinedVariable();
    const Clause price = ClauseOf({{{&variable, 1}}});
    relaxations_.push_back(
        context_.proof.AddExtended({ExtendedRule::kRelaxation, price, {}, {&number, 1}}));
    relaxed.push_back({relaxations_.back(), Clause(soft)});
    relaxed.back().clause.AddLiteral(variable, false);
    prices.AddLiteral(variable, false);
  }
  driver_.AddLemmas(std::move(relaxed));
  NormalSum sum = Normalize(prices, objective_->weights, context_.variables);
  constant_ = sum.constant;
  count_ = driver_.bounds().Share(std::move(sum.count));
  std::vector<Lineral> thrifty;
  for (const Lineral& term : count_->terms) thrifty.push_back(CopyOf(NegationOf(term)));
  driver_.SetCostPreferences(std::move(thrifty));
}

Minimizer::~Minimizer() {
  Replace(descent_, std::nullopt);
  Replace(probe_, std::nullopt);
}

Weight Minimizer::CostOfModel() const { return CostUnder(*objective_, driver_.model()); }

ClauseId Minimizer::LogLimit(ProofLog& proof, Weight below) const {
  return proof.AddExtended({ExtendedRule::kLimit, {}, relaxations_, {&below, 1}});
}

void Minimizer::LimitCost(Weight below) {
  assert(!context_.many_calls);
  if (limit_ && *limit_ <= below) return;
  limit_ = below;
  if (below > constant_ && below - constant_ > count_->total) return;
  CountLimit limit{.count = count_, .premise = {LogLimit(context_.proof, below)}};
  if (below > constant_) {
    limit.most = below - constant_ - 1;
    return driver_.bounds().AddLimit(std::move(limit));
  }
  LoggedClauses empty;
  driver_.bounds().Refute(limit, empty);
  driver_.AddLemmas(std::move(empty));
}

void Minimizer::Replace(std::optional<Guard>& guard, std::optional<Weight> most) {
  if (guard && guard->most == most) return;
  if (guard) driver_.bounds().DropLimitsGuardedBy(guard->inner);
  if (guard && guard->definition.id != floor_.definition)
    context_.proof.Delete(guard->definition.id);
  guard.reset();
  if (!most) return;
  const Definition definition = count_->DefineAtMost(context_, *most);
  guard = {definition, context_.variables.ToInner(definition.holds()), *most};
  driver_.bounds().AddLimit({count_, *most, guard->inner, {definition.id}});
}

// A floor outlasts further clauses, but a model does not.
void Minimizer::Begin(std::span<const Lineral> assumptions) {
  const bool is_same = std::ranges::equal(assumptions, assumptions_);
  if (!is_same) {
    assumptions_.assign(assumptions.begin(), assumptions.end());
    floor_ = {};
  }
  if (given_ != driver_.given_count() || !is_same || round_ == 0) {
    given_ = driver_.given_count();
    costs_ = {};
    rise_ = 1;
    round_ = kFirstRoundInTurns * static_cast<Ticks>(context_.options.turn_ticks);
  }
  costs_.lower = constant_ + floor_.least;
}

absl::StatusOr<Outcome> Minimizer::Minimize(std::span<const Lineral> assumptions,
                                            const Limits& limits,
                                            const std::function<void()>& on_better_model) {
  Begin(assumptions);
  const uint64_t first_conflict = context_.statistics.conflicts;
  const Ticks start = driver_.progress().ticks;
  bool is_stopped = false;
  // What is left of the limits, with at most this much work.
  const auto rest = [&](Ticks ticks) {
    const uint64_t conflicts = context_.statistics.conflicts - first_conflict;
    const Ticks used = driver_.progress().ticks - std::min(start, driver_.progress().ticks);
    return Limits{limits.conflicts - std::min(conflicts, limits.conflicts),
                  std::min(ticks, limits.ticks - std::min(used, limits.ticks)), [&] {
                    return is_stopped = is_stopped || (limits.interrupted && limits.interrupted());
                  }};
  };
  for (Ticks probes_left = 0; !IsDone();) {
    const Ticks before = driver_.progress().ticks;
    const bool probes = probes_left > 0;
    XNF_ASSIGN_OR_RETURN(const Outcome outcome,
                         probes ? Probe(rest(probes_left)) : Descend(rest(round_)));
    if (outcome == Outcome::kSatisfiable) {
      NoteModel();
      if (on_better_model) on_better_model();
    } else if (outcome != Outcome::kUnknown && !costs_.upper && !limit_) {
      return outcome;
    }
    if (probes) {
      const Ticks used = driver_.progress().ticks - before + 1;
      probes_left -= outcome == Outcome::kUnknown ? probes_left : std::min(used, probes_left);
    } else if (outcome == Outcome::kUnknown && driver_.progress().ticks - before >= round_) {
      probes_left = Gap() > 1 ? round_ / kRoundByProbes : 0;
      round_ *= 2;
    }
    const Limits left = rest(round_);
    const bool is_over = left.conflicts == 0 || left.ticks == 0 || left.interrupted();
    if (is_over && !IsDone()) return Outcome::kUnknown;
  }
  return Outcome::kSatisfiable;
}

// From the lower bound to the best cost that is known, or 0 if none is.
Weight Minimizer::Gap() const {
  if (!costs_.upper && !limit_) return 0;
  const Weight best =
      std::min(costs_.upper.value_or(kMaxTotalWeight), limit_.value_or(kMaxTotalWeight));
  return best - std::min(best, costs_.lower);
}

void Minimizer::NoteModel() {
  assert(!costs_.upper || CostOfModel() < *costs_.upper);
  costs_.upper = CostOfModel();
  costs_.model = driver_.model().TrueVariables();
  // A solver that gets no further call can make its limits final, which lets it simplify.
  if (!context_.many_calls && !IsDone()) LimitCost(*costs_.upper);
}

absl::StatusOr<Outcome> Minimizer::Descend(const Limits& limits) {
  if (context_.many_calls) {
    Replace(descent_, costs_.upper ? std::optional(*costs_.upper - constant_ - 1) : std::nullopt);
  }
  return SolveUnder(descent_, /*is_probe=*/false, limits);
}

absl::StatusOr<Outcome> Minimizer::Probe(const Limits& limits) {
  rise_ = std::clamp<Weight>(rise_, 1, std::max<Weight>(Gap() / 2, 1));
  Replace(probe_, floor_.least + rise_ - 1);
  XNF_ASSIGN_OR_RETURN(const Outcome outcome, SolveUnder(probe_, /*is_probe=*/true, limits));
  rise_ = outcome == Outcome::kUnknown ? rise_ / 2 : 2 * rise_;
  return outcome;
}

absl::StatusOr<Outcome> Minimizer::SolveUnder(const std::optional<Guard>& guard, bool is_probe,
                                              const Limits& limits) {
  std::vector<Lineral> assumptions = assumptions_;
  if (guard) assumptions.push_back(guard->inner);
  std::optional<Goal>& goal = driver_.goal();
  if (!count_->terms.empty()) goal = {count_, floor_, is_probe};
  absl::StatusOr<Outcome> outcome = driver_.Solve(assumptions, limits);
  if (goal) floor_ = std::exchange(goal, std::nullopt)->floor;
  costs_.lower = constant_ + floor_.least;
  if (!outcome.ok() || *outcome == Outcome::kUnknown || *outcome == Outcome::kSatisfiable)
    return outcome;
  const bool fails = *outcome == Outcome::kAssumptionsFail;
  const ClauseId lemma = fails ? driver_.failed_assumptions().lemma : 0;
  if (guard && fails && driver_.failed_assumptions().indices.back() == assumptions_.size()) {
    floor_ = {guard->most + 1, guard->definition.variable, guard->definition.id, lemma};
  } else if (limit_) {
    floor_ = {.least = *limit_ - std::min(*limit_, constant_), .lemma = lemma};
    is_refuted_ = !fails;
  }
  costs_.lower = constant_ + floor_.least;
  return outcome;
}

void Minimizer::WriteLowerBound(ProofWriter& writer) const {
  if (is_refuted_) return;
  Statistics unused;
  ProofLog proof(context_.variables, unused);
  proof.SetWriter(&writer);
  proof.TakeIds(context_.proof.last_id());
  // Otherwise the lemma rests on a limit that the proof has already.
  if (floor_.lemma == 0 || floor_.definition != 0) {
    const Definition within{floor_.variable, floor_.definition};
    TreeStep step(floor_.lemma == 0 ? Clause() : ClauseOf({within.holds()}));
    step.Add(step.Cite(LogLimit(proof, costs_.lower)));
    if (floor_.lemma != 0) step.Add(step.CiteConverse(within.id));
    step.Close();
    step.Log(proof);
    if (floor_.lemma == 0) return;
  }
  proof.AddOuter(context_.variables.ToOuter(NegationOf(assumptions_)), {&floor_.lemma, 1});
}

}  // namespace xnfkit::solver
