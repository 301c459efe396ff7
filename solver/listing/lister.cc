#include "solver/listing/lister.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace xnfkit::solver {

Lister::Lister(const Options& options, std::shared_ptr<const ClauseList> clauses,
               ProofWriter* proof, ListRequest request, const Extension& extension)
    : driver_(options, std::move(clauses), proof),
      request_(std::move(request)),
      last_id_(driver_.clauses().size()) {
  driver_.ExpectManyCalls();
  driver_.BecomeIncremental();
  driver_.context().fresh_variable = extension.fresh_variable;
  driver_.EncodeAtOnce();
  for (const Bound& bound : extension.bounds) driver_.AddBound(bound);
  VariableMap& variables = driver_.context().variables;
  for (Variable& variable : request_.projection) variable = variables.ToInner(variable);
  for (Lineral& assumption : request_.assumptions) assumption = variables.ToInner(assumption);
}

void Lister::Begin() {
  ListStructure structure =
      FindListStructure(driver_.problem(), request_.projection, request_.assumptions,
                        driver_.context().options.list_cosets);
  directions_ = std::move(structure.directions);
  cells_.emplace(driver_, request_.assumptions, std::move(structure.invariants));
}

absl::StatusOr<Outcome> Lister::Next(const Limits& limits) {
  if (end_) return *end_;
  if (!cells_) {
    if (const std::optional<Outcome> early = driver_.Simplify(limits)) return *early;
    Begin();
  }
  if (coset_position_ == uint64_t{1} << directions_.size()) {
    coset_position_ = 0;
    cells_->Block(excluding_.back());
    excluding_.clear();
  }
  if (coset_position_ == 0) {
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, FindCoset(limits));
    if (outcome != Outcome::kSatisfiable) return outcome;
  } else {
    // A Gray code, whose every run of 2^k models from a multiple of 2^k on is a subcube.
    for (const Variable variable : directions_[std::countr_zero(coset_position_)].flipped)
      driver_.model().Flip(variable);
    XNF_RETURN_IF_ERROR(driver_.TestModel(cells_->cube()));
  }
  LogModel();
  return Outcome::kSatisfiable;
}

absl::StatusOr<Outcome> Lister::FindCoset(const Limits& limits) {
  const uint64_t conflicts = statistics().conflicts;
  for (Limits rest = limits;;) {
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, driver_.Solve(cells_->cube(), rest));
    if (outcome != Outcome::kAssumptionsFail) return outcome;
    if (std::optional<FailedAssumptions> last = cells_->Leave(driver_.failed_assumptions())) {
      failed_ = std::move(last->indices);
      return end_.emplace(failed_.empty() ? Outcome::kUnsatisfiable : Outcome::kAssumptionsFail);
    }
    rest.conflicts =
        limits.conflicts - std::min(limits.conflicts, statistics().conflicts - conflicts);
  }
}

void Lister::LogModel() {
  excluding_.push_back(++last_id_);
  const int folds = std::countr_zero(++coset_position_);
  if (request_.witnesses && proof_.enabled()) {
    Lineral ones;
    for (const Variable variable : model())
      ones.variables.push_back(driver_.context().variables.FindInner(variable));
    std::ranges::sort(ones.variables);
    Clause witness;
    witness.Add({.variables = {}, .negated = true});
    witness.Add(ones);
    proof_.Delete(proof_.Add(witness, {}));
  }
  for (int dimensions = 1; dimensions <= folds; ++dimensions) FoldLastTwo(dimensions);
}

// The two clauses exclude the halves of the subcube that the first `dimensions` directions span.
void Lister::FoldLastTwo(size_t dimensions) {
  const std::array hints = {excluding_[excluding_.size() - 2], excluding_.back()};
  excluding_.pop_back();
  Clause lemma;
  if (proof_.enabled()) {
    lemma = cells_->BlockingClause();
    for (const Direction& direction : std::span(directions_).subspan(dimensions)) {
      lemma.AddLiteral(direction.coordinate,
                       driver_.model().HoldsInner({{&direction.coordinate, 1}}));
    }
  }
  excluding_.back() = proof_.Add(lemma, hints);
  for (const ClauseId hint : hints) proof_.Delete(hint);
}

}  // namespace xnfkit::solver
