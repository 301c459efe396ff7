#include "checker/check/extended/extended_rules.h"

#include <cassert>
#include <utility>

#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

// The first lineral, which must be a variable, and the others.
Variable HeadOf(ClauseView linerals) { return (*linerals.begin()).variables[0]; }
ClauseView TailOf(ClauseView linerals) { return ClauseView(linerals.words().subspan(2)); }

}  // namespace

std::optional<Flaw> ExtendedRules::Apply(ClauseId id, const ExtendedStepView& step) {
  // A RAT lemma need not hold in a model, and the other rules rely on that it does.
  if (kernel_.rat_count() > 0)
    return FlawOf("it follows a RAT step, and an extended proof has none");
  const std::optional<Fault> fault = kernel_.CheckId(id);
  if (fault && fault->cause == Cause::kIdDoesNotRise) return FlawOf("under --strict ids must rise");
  if (fault || bounds_.contains(id)) return FlawOf("its id is taken");
  added_clause_ = nullptr;
  switch (step.rule) {
    case ExtendedRule::kInput:
      return TakeInput(id, step);
    case ExtendedRule::kDefinition:
      return Define(id, step);
    case ExtendedRule::kRelaxation:
      return Relax(id, step);
    case ExtendedRule::kLimit:
      return Limit(id, step);
    case ExtendedRule::kTree:
      return ProveByTree(id, step);
  }
  return FlawOf("there is no such rule");
}

std::optional<Fault> ExtendedRules::ApplyPlain(ProofStep& step) {
  if (step.kind == ProofStep::Kind::kDelete) return Delete(step);
  if (bounds_.contains(step.id)) return Fault{Cause::kIdIsLive};
  return kernel_.Apply(step);
}

std::optional<Flaw> ExtendedRules::TakeInput(ClauseId id, const ExtendedStepView& step) {
  if (!step.linerals.empty() || !step.ids.empty() || step.numbers.size() != 1) {
    return FlawOf("it must have one number and nothing else");
  }
  const uint64_t number = step.numbers[0];
  if (number == 0 || number > formula_.bounds.size()) {
    return FlawOf("it names bound ", number, ", but the formula has ", formula_.bounds.size());
  }
  AddBound(id, {formula_.bounds[number - 1]});
  return std::nullopt;
}

std::optional<Flaw> ExtendedRules::Define(ClauseId id, const ExtendedStepView& step) {
  if (!step.ids.empty() || step.numbers.size() != step.linerals.CountLinerals()) {
    return FlawOf("it must have as many numbers as linerals, and no id");
  }
  if (std::optional<Flaw> flaw = TakeFresh(step.linerals)) return flaw;
  Bound bound = {.linerals = Clause(TailOf(step.linerals)),
                 .weights = {step.numbers.begin() + 1, step.numbers.end()},
                 .at_least = step.numbers[0]};
  AddBound(id, {std::move(bound), HeadOf(step.linerals)});
  return std::nullopt;
}

std::optional<Flaw> ExtendedRules::Relax(ClauseId id, const ExtendedStepView& step) {
  if (step.linerals.CountLinerals() != 1 || !step.ids.empty() || step.numbers.size() != 1) {
    return FlawOf("it must have one lineral, one number and no id");
  }
  const uint64_t number = step.numbers[0];
  const size_t count = formula_.objective ? formula_.objective->clauses.size() : 0;
  if (number == 0 || number > count) {
    return FlawOf("it names soft clause ", number, ", but the formula has ", count);
  }
  if (std::optional<Flaw> flaw = TakeFresh(step.linerals)) return flaw;
  relaxed_ = Clause(formula_.objective->clauses[number - 1]);
  relaxed_.Add(*step.linerals.begin());
  relaxations_.emplace(id, Relaxation{number - 1, HeadOf(step.linerals)});
  AddClause(id, relaxed_);
  return std::nullopt;
}

std::optional<Flaw> ExtendedRules::Limit(ClauseId id, const ExtendedStepView& step) {
  if (!step.linerals.empty() || step.numbers.size() != 1) {
    return FlawOf("it must have one number and no lineral");
  }
  if (!formula_.objective) return FlawOf("the formula has no objective");
  const Objective& objective = *formula_.objective;
  std::vector<Variable> relaxed_by(objective.clauses.size());
  for (const ClauseId cited : step.ids) {
    const auto found = relaxations_.find(cited);
    if (found == relaxations_.end()) return FlawOf("id ", cited, " is no live relaxation");
    const auto [soft_clause, variable] = found->second;
    if (std::exchange(relaxed_by[soft_clause], variable) != 0) {
      return FlawOf("it relaxes soft clause ", soft_clause + 1, " twice");
    }
  }
  Bound bound;
  Weight total = 0;
  for (size_t i = 0; i < relaxed_by.size(); ++i) {
    if (relaxed_by[i] != 0) {
      bound.linerals.AddLiteral(relaxed_by[i], /*negated=*/true);
    } else if (objective.clauses[i].CountLinerals() == 1) {
      bound.linerals.Add(*objective.clauses[i].begin());
    } else {
      continue;
    }
    assert(objective.weights[i] <= kMaxTotalWeight - total);
    bound.weights.push_back(objective.weights[i]);
    total += objective.weights[i];
  }
  const Weight cost = step.numbers[0];
  bound.at_least = cost > total ? 0 : total - cost + 1;
  AddBound(id, {std::move(bound)});
  return std::nullopt;
}

std::optional<Flaw> ExtendedRules::ProveByTree(ClauseId id, const ExtendedStepView& step) {
  cited_.clear();
  for (const ClauseId cited : step.ids) {
    if (const LiveBound* bound = FindBound(cited)) {
      cited_.push_back({.bound = bound});
    } else if (std::optional<Clause> clause = kernel_.Find(cited)) {
      cited_.push_back({.clause = *std::move(clause)});
    } else {
      return FlawOf("premise ", cited_.size(), " (id ", cited, ") is not live");
    }
  }
  if (std::optional<Flaw> flaw = tree_.Check(step, cited_)) return flaw;
  AddClause(id, tree_.lemma());
  return std::nullopt;
}

// Sees that the first of the linerals is a fresh variable, and that none of theirs is from now on.
std::optional<Flaw> ExtendedRules::TakeFresh(ClauseView linerals) {
  if (linerals.empty() || (*linerals.begin()).variables.size() != 1 ||
      (*linerals.begin()).negated) {
    return FlawOf("its first lineral must be one variable without a minus");
  }
  const Variable fresh = HeadOf(linerals);
  if (fresh <= last_reserved_) {
    return FlawOf("variable ", fresh, " is not fresh: the formula and the claim go up to ",
                  last_reserved_);
  }
  for (const LineralView lineral : TailOf(linerals)) {
    for (const Variable variable : lineral.variables) {
      if (variable > last_reserved_) named_.insert(variable);
    }
  }
  if (named_.insert(fresh).second) return std::nullopt;
  return FlawOf("variable ", fresh,
                " is not fresh: this or an earlier definition or relaxation uses it");
}

void ExtendedRules::AddBound(ClauseId id, LiveBound bound) {
  assert(bound.bound.weights.size() == bound.bound.linerals.view().CountLinerals());
  bounds_.emplace(id, std::move(bound));
  kernel_.NoteId(id);
}

void ExtendedRules::AddClause(ClauseId id, const Clause& clause) {
  kernel_.Admit(id, clause);
  added_clause_ = &clause;
}

std::optional<Fault> ExtendedRules::Delete(const ProofStep& step) {
  deletion_.kind = ProofStep::Kind::kDelete;
  for (size_t i = 0; i < step.ids.size(); ++i) {
    if (bounds_.erase(step.ids[i]) > 0) continue;
    relaxations_.erase(step.ids[i]);
    deletion_.ids = {step.ids[i]};
    if (const std::optional<Fault> fault = kernel_.Apply(deletion_)) return Fault{fault->cause, i};
  }
  return std::nullopt;
}

const LiveBound* ExtendedRules::FindBound(ClauseId id) const {
  const auto found = bounds_.find(id);
  return found == bounds_.end() ? nullptr : &found->second;
}

}  // namespace xnfkit::check
