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
#include "solver/api/proof_record.h"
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
  void Prefer(std::vector<Lineral> literals);
  void SetLemmaListener(std::function<void(ClauseView)> listener);

  Solver::Result Solve(std::vector<Lineral> assumptions);
  Solver::Minimum Minimize(Objective objective, std::vector<Lineral> assumptions);
  // Of the last call, unless a constraint has come since.
  Solver::Result result() const { return result_; }
  bool has_minimum() const { return best_ != nullptr && result_ == Solver::Result::kSatisfiable; }
  bool Value(Variable variable) const;
  const std::vector<Variable>& model() const;
  const std::vector<size_t>& failed() const { return failed_; }

  // These are in certificates.cc.
  void WriteRefutation(const std::string& formula_path, const std::string& trace_path);
  void WriteMinimum(const std::string& formula_path, const std::string& trace_path,
                    const std::string& model_path);

  const solver::GivenClauses& clauses() const { return core_ ? core_->clauses() : first_view_; }
  solver::Statistics statistics() const;

  solver::Options options;
  Problem problem;
  const std::shared_ptr<Controls> controls = std::make_shared<Controls>();

 private:
  void Announce();
  void Store(ClauseView clause);
  void Begin(std::vector<Lineral> assumptions);
  void Start();
  Solver::Result End(solver::Outcome outcome);
  absl::Status ProofStatus() const;
  solver::Outcome Search(Call& call, bool minimizes);
  solver::Outcome SearchAlone(const solver::Limits& limits, bool minimizes);
  solver::Outcome SearchOnThreads(const solver::Limits& limits, bool minimizes);
  void ReportModel(const solver::Costs& costs);
  Weight lower_bound() const;

  bool RefuteAgain(const FileProblem& file, ProofWriter& proof, Call& call) const;
  bool ProveLowerBoundAgain(const FileProblem& file, ProofWriter& proof, Call& call) const;
  bool ReplayLowerBound(const FileProblem& file, ProofWriter& proof, Call& call);

  size_t threads_ = 1;
  std::function<void(ClauseView)> listener_;
  // The core is built at the first call, when the options and the input of a proof are final.
  const std::shared_ptr<Formula> first_ = std::make_shared<Formula>();
  const solver::GivenClauses first_view_{{first_, &first_->clauses}};
  std::optional<ProofFiles> attached_;
  std::optional<ProofRecord> record_;
  std::optional<solver::Solver> core_;
  bool is_core_extended_ = false;
  // What the core has: so many of the problem's bounds, and this objective.
  size_t given_bounds_ = 0;
  std::shared_ptr<const Objective> objective_;
  // Those that it has yet to get.
  std::vector<Lineral> preferred_;

  std::vector<Lineral> assumptions_;
  Solver::Result result_ = Solver::Result::kUnknown;
  std::vector<size_t> failed_;
  // If the last call minimised and has a model: the core's or the threads', whichever has the
  // better.
  const solver::Costs* best_ = nullptr;
  // The last model that threads have shown to the callback.
  solver::Costs reported_;
  // If the last call went to the threads. A refutation of the clauses stays for good.
  std::optional<solver::ThreadedResult> threaded_;
  std::optional<ProofRecord> threaded_record_;
  solver::Statistics threaded_statistics_;
  solver::Progress threaded_progress_;
};

}  // namespace xnfkit::api
