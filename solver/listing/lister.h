// Lists the models that differ on a projection, with a proof that there are no others. Everything
// here is in the user's variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "solver/driver/driver.h"
#include "solver/driver/extension.h"
#include "solver/listing/cells.h"
#include "solver/listing/directions.h"

namespace xnfkit::solver {

struct ListRequest {
  // Without repeats.
  std::vector<Variable> projection;
  std::vector<Lineral> assumptions = {};
  // The proof carries each whole model, for a list that shows only a part of it.
  bool witnesses = false;
};

class Lister {
 public:
  // If there is a `proof` it gets a trace. There, the clause that excludes the projection of model
  // i has the id i above the last of `clauses`, and the lemmas follow kLastLateClause. An objective
  // is ignored.
  Lister(const Options& options, std::shared_ptr<const ClauseList> clauses, ProofWriter* proof,
         ListRequest request, const Extension& extension = {});

  // kSatisfiable with a further model, or kUnknown at a limit, after which the next call goes on.
  // The other two outcomes end the list.
  absl::StatusOr<Outcome> Next(const Limits& limits);

  // After kSatisfiable: the true variables, sorted.
  const std::vector<Variable>& model() { return driver_.model().TrueVariables(); }
  bool Value(Variable variable) { return driver_.model().Value(variable); }
  // After kAssumptionsFail.
  const std::vector<size_t>& failed_assumptions() const { return failed_; }

  const Statistics& statistics() { return driver_.context().statistics; }
  Progress progress() const { return driver_.progress(); }

 private:
  void Begin();
  absl::StatusOr<Outcome> FindCoset(const Limits& limits);
  void LogModel();
  void FoldLastTwo(size_t dimensions);

  Driver driver_;
  ProofLog& proof_ = driver_.context().proof;
  // In inner variables.
  ListRequest request_;
  std::vector<Direction> directions_;
  std::optional<Cells> cells_;
  std::optional<Outcome> end_;
  std::vector<size_t> failed_;

  // Of the clause that excludes the last model.
  ClauseId last_id_;
  // How many models of the current coset have been listed; 0 between cosets.
  uint64_t coset_position_ = 0;
  // The clauses that exclude those, one for each binary digit of that number.
  std::vector<ClauseId> excluding_;
};

}  // namespace xnfkit::solver
