// The calls of one solver: who answers them, the last answer, and its certificate.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/api/controls.h"
#include "solver/api/problem.h"
#include "solver/api/proof_files.h"
#include "solver/driver/solver.h"
#include "solver/threads/threads.h"

namespace xnfkit::api {

class Calls {
 public:
  Calls();

  bool is_started() const { return core_.has_value(); }
  // Before the first call.
  void AttachProof(const std::string& trace_path, const std::string& formula_path);
  void RecordProof();

  void SetThreads(size_t count);
  void SetBranchingOrder(std::vector<solver::VariableRange> ranges);
  void SetLemmaListener(std::function<void(ClauseView)> listener);

  Solver::Result Solve(std::vector<Lineral> assumptions);
  // Of the last call, unless a clause has come since.
  Solver::Result result() const { return result_; }
  bool Value(Variable variable) const;
  const std::vector<Variable>& model() const {
    return threaded_ ? threaded_->model : core_->model();
  }
  const std::vector<size_t>& failed() const { return failed_; }
  void WriteCertificate(const std::string& formula_path, const std::string& trace_path);

  const solver::GivenClauses& clauses() const { return core_ ? core_->clauses() : first_view_; }
  solver::Statistics statistics() const;

  solver::Options options;
  Problem problem;
  const std::shared_ptr<Controls> controls = std::make_shared<Controls>();

 private:
  void Store(ClauseView clause);
  void Start();
  absl::Status ProofStatus() const;
  solver::Outcome Search(Call& call);
  solver::Outcome SearchOnThreads(const solver::Limits& limits);
  bool SolveAgain(std::shared_ptr<const ClauseList> clauses, ProofWriter& proof, Call& call) const;

  size_t threads_ = 1;
  std::function<void(ClauseView)> listener_;
  // The core is built at the first call, when the options and the input of a proof are final.
  const std::shared_ptr<ClauseList> first_clauses_ = std::make_shared<ClauseList>();
  const solver::GivenClauses first_view_{first_clauses_};
  std::optional<ProofFiles> attached_;
  std::optional<ProofRecord> record_;
  std::optional<solver::Solver> core_;

  std::vector<Lineral> assumptions_;
  Solver::Result result_ = Solver::Result::kUnknown;
  std::vector<size_t> failed_;
  // If the last call went to the threads. A refutation of the clauses stays for good.
  std::optional<solver::ThreadedResult> threaded_;
  std::optional<ProofRecord> threaded_record_;
  solver::Statistics threaded_statistics_;
  solver::Progress threaded_progress_;
};

}  // namespace xnfkit::api
