#include "solver/driver/solver.h"

#include <cassert>
#include <utility>

#include "solver/driver/driver.h"
#include "solver/driver/minimizer.h"

namespace xnfkit::solver {

Solver::Solver(const Options& options, std::shared_ptr<const ClauseList> clauses,
               ProofWriter* proof)
    : driver_(std::make_unique<Driver>(options, std::move(clauses), proof)) {}

Solver::~Solver() = default;

void Solver::ExpectManyCalls() { driver_->ExpectManyCalls(); }

void Solver::Extend(const Extension& extension) {
  driver_->context().fresh_variable = extension.fresh_variable;
  for (const Bound& bound : extension.bounds) AddBound(bound);
  if (extension.objective) SetObjective(extension.objective);
}

void Solver::AddBound(Bound bound) { driver_->AddBound(std::move(bound)); }

void Solver::SetObjective(std::shared_ptr<const Objective> objective) {
  assert(driver_->context().fresh_variable);
  minimizer_ = std::make_unique<Minimizer>(*driver_, std::move(objective));
}

void Solver::Prefer(LineralView literal) {
  driver_->Prefer(driver_->context().variables.ToInner(literal));
}

absl::Status Solver::AddClause(ClauseView clause) {
  if (driver_->context().proof.enabled() && !driver_->context().many_calls) {
    return absl::FailedPreconditionError("clauses cannot be added while a proof is written");
  }
  driver_->AddClause(clause);
  return absl::OkStatus();
}

const GivenClauses& Solver::clauses() const { return driver_->clauses(); }

void Solver::SetFirstDecisions(std::vector<VariableRange> ranges) {
  driver_->SetFirstDecisions(std::move(ranges));
}

void Solver::SetLemmaListener(std::function<void(ClauseView)> listener) {
  driver_->context().proof.SetListener(std::move(listener));
}

std::vector<Lineral> Solver::ToInner(std::span<const Lineral> assumptions) {
  std::vector<Lineral> inner;
  inner.reserve(assumptions.size());
  for (const Lineral& assumption : assumptions)
    inner.push_back(driver_->context().variables.ToInner(assumption));
  return inner;
}

absl::StatusOr<Outcome> Solver::Solve(std::span<const Lineral> assumptions, const Limits& limits) {
  return driver_->Solve(ToInner(assumptions), limits);
}

absl::StatusOr<Outcome> Solver::Minimize(std::span<const Lineral> assumptions, const Limits& limits,
                                         const std::function<void()>& on_better_model) {
  return minimizer_->Minimize(ToInner(assumptions), limits, on_better_model);
}

const Costs& Solver::costs() const { return minimizer_->costs(); }

Weight Solver::CostOfModel() const { return minimizer_->CostOfModel(); }

void Solver::LimitCost(Weight below) { minimizer_->LimitCost(below); }

void Solver::WriteLowerBound(ProofWriter& writer) const { minimizer_->WriteLowerBound(writer); }

const std::vector<Variable>& Solver::model() const { return driver_->model().TrueVariables(); }

bool Solver::Value(Variable variable) const { return driver_->model().Value(variable); }

const FailedAssumptions& Solver::failed_assumptions() const {
  return driver_->failed_assumptions();
}

std::optional<Lineral> Solver::SuggestSplit() {
  const std::optional<Lineral> split = driver_->SuggestSplit();
  if (!split) return std::nullopt;
  return driver_->context().variables.ToOuter(*split);
}

bool Solver::SplitsWell() const { return driver_->SplitsWell(); }

Progress Solver::progress() const { return driver_->progress(); }

Findings Solver::TakeFindings() { return driver_->TakeFindings(); }

void Solver::Import(const Findings& findings) { driver_->Import(findings); }

const Statistics& Solver::statistics() const { return driver_->context().statistics; }

}  // namespace xnfkit::solver
