// A formula and its trace, as the library writes them. Everything here throws on failure.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "common/output.h"
#include "formats/proof_writer.h"
#include "solver/api/proof_record.h"
#include "solver/api/variables.h"
#include "solver/driver/given_clauses.h"

namespace xnfkit::api {

// The clauses, and then a unit clause for each of `units`, numbered as in files.
std::shared_ptr<const ClauseList> ClausesForFile(const solver::GivenClauses& clauses,
                                                 std::span<const Lineral> units,
                                                 const Variables& variables);

// Refuses outputs that are one file or an input, and a proof in the place of a formula.
void GuardOutputs(const std::vector<std::string>& inputs, const std::string& trace_path,
                  std::vector<std::string> other_paths);

class ProofFiles {
 public:
  // An empty `formula_path` is no file. With `atomic`, neither file appears before Close.
  ProofFiles(const std::string& formula_path, const std::string& trace_path, bool atomic);

  Output* formula() { return formula_.get(); }
  // Writes the formula, and begins the trace.
  ProofWriter& Start(const ClauseList& clauses, Variable variable_count);
  const absl::Status& status() const { return trace_->status(); }
  void Close();

 private:
  const bool atomic_;
  std::unique_ptr<Output> formula_;
  std::unique_ptr<Output> trace_;
  std::unique_ptr<ProofWriter> writer_;
};

// Refutes `clauses` by a record whose last lemma is empty, or the negation of the last `unit_count`
// of them. Gives up, and returns false, once `should_stop` says so.
bool ReplayRefutation(ProofRecord& record, const ClauseList& clauses, size_t unit_count,
                      const Variables& variables, ProofWriter& writer,
                      const std::function<bool()>& should_stop);

}  // namespace xnfkit::api
