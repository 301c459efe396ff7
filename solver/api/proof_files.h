// A formula and its trace, as the library writes them. Everything here throws on failure.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/output.h"
#include "formats/proof_writer.h"
#include "solver/api/problem.h"
#include "solver/driver/extension.h"
#include "solver/driver/given_clauses.h"

namespace xnfkit::api {

// A problem with its variables numbered as in files.
struct FileProblem {
  // The problem's constraints, a unit clause for each of `units`, and the objective if there is
  // one. The bounds stay as they are only if the problem `is_extended`.
  FileProblem(Problem problem, const solver::GivenClauses& given, std::span<const Lineral> units,
              const std::optional<Objective>& objective);

  std::shared_ptr<const ClauseList> clauses() const { return {formula, &formula->clauses}; }
  // For a solver of these clauses. It moves the bounds and the objective out of `formula`.
  solver::Extension TakeExtension() const {
    return ValueOrThrow(solver::TakeExtension(*formula, {}, is_extended));
  }

  const std::shared_ptr<Formula> formula = std::make_shared<Formula>();
  const bool is_extended;
  const size_t unit_count;
  // With those that the bounds' clauses have taken.
  Variables variables;
};

// Refuses outputs that are one file or an input, and a proof in the place of a formula.
void GuardOutputs(const std::vector<std::string>& inputs, const std::string& trace_path,
                  std::vector<std::string> other_paths);

class ProofFiles {
 public:
  // An empty `formula_path` is no file. With `atomic`, neither file appears before Close.
  ProofFiles(const std::string& formula_path, const std::string& trace_path, bool atomic);

  Output* formula() { return formula_.get(); }
  // Writes the formula, and begins the trace.
  ProofWriter& Start(const Formula& formula, bool is_extended);
  const absl::Status& status() const { return trace_->status(); }
  void Close();

 private:
  const bool atomic_;
  std::unique_ptr<Output> formula_;
  std::unique_ptr<Output> trace_;
  std::unique_ptr<ProofWriter> writer_;
};

}  // namespace xnfkit::api
