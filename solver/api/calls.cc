#include "solver/api/calls.h"

#include <algorithm>
#include <utility>

#include "solver/core/proof_log.h"

namespace xnfkit::api {
namespace {

using solver::Outcome;

// Threads start from the bare clauses, so the solver that has learned goes first, for several times
// the work of that start: so many times the option solo_ticks, and so many ticks for each clause.
constexpr solver::Cost kBeforeThreads{.fixed = 10, .per_item = 2000};

constexpr const char* kAttachedOnThreads =
    "AttachProof works on one thread; with several, use RecordProof and WriteCertificate";

}  // namespace

Calls::Calls() {
  problem.store = [this](ClauseView clause) { Store(clause); };
}

void Calls::Store(ClauseView clause) {
  if (core_ && attached_) {
    throw Error(
        "clauses cannot be added while a proof is written; RecordProof and WriteCertificate allow "
        "them");
  }
  if (core_) {
    ThrowIfError(core_->AddClause(clause));
  } else {
    first_clauses_->Add(clause);
  }
  result_ = Solver::Result::kUnknown;
}

void Calls::AttachProof(const std::string& trace_path, const std::string& formula_path) {
  if (attached_ || record_) throw Error("a proof is already attached");
  if (threads_ > 1) throw Error(kAttachedOnThreads);
  GuardOutputs(problem.input_paths, trace_path, {formula_path});
  attached_.emplace(formula_path, trace_path, /*atomic=*/false);
}

void Calls::RecordProof() {
  if (attached_) throw Error("a proof is already attached");
  if (!record_) record_.emplace(solver::kLastLateClause);
}

void Calls::SetThreads(size_t count) {
  constexpr size_t kMaxThreads = 1024;
  if (count == 0 || count > kMaxThreads)
    throw Error(Concat("the number of threads must be from 1 to ", kMaxThreads));
  if (attached_ && count > 1) throw Error(kAttachedOnThreads);
  threads_ = count;
}

void Calls::SetBranchingOrder(std::vector<solver::VariableRange> ranges) {
  options.decide_first = std::move(ranges);
  if (core_) core_->SetFirstDecisions(options.decide_first);
}

void Calls::SetLemmaListener(std::function<void(ClauseView)> listener) {
  listener_ = std::move(listener);
  if (core_) core_->SetLemmaListener(listener_);
}

void Calls::Start() {
  ProofWriter* proof = record_ ? &*record_ : nullptr;
  if (attached_) proof = &attached_->Start(*first_clauses_, 0);
  core_.emplace(options, first_clauses_, proof);
  core_->ExpectManyCalls();
  core_->SetLemmaListener(listener_);
}

absl::Status Calls::ProofStatus() const {
  if (attached_) return attached_->status();
  absl::Status status = record_ ? record_->status() : absl::OkStatus();
  if (threaded_record_) status.Update(threaded_record_->status());
  return status;
}

Solver::Result Calls::Solve(std::vector<Lineral> assumptions) {
  assumptions_ = std::move(assumptions);
  result_ = Solver::Result::kUnknown;
  failed_.clear();
  if (!core_) Start();
  Call call(*controls, [this] { return !ProofStatus().ok(); });
  const Outcome outcome = call.ShouldStop() ? Outcome::kUnknown : Search(call);
  if (attached_ && outcome == Outcome::kUnsatisfiable) attached_->Close();
  ThrowIfError(ProofStatus());
  if (outcome == Outcome::kSatisfiable && !problem.systems.empty()) problem.TestSystems(model());
  if (outcome == Outcome::kAssumptionsFail)
    failed_ = threaded_ ? threaded_->failed : core_->failed_assumptions().indices;
  return result_ = ResultOf(outcome);
}

Outcome Calls::Search(Call& call) {
  if (threaded_ && threaded_->outcome == Outcome::kUnsatisfiable) return threaded_->outcome;
  threaded_.reset();
  threaded_record_.reset();
  call.Watch([this] { return core_->progress(); });
  solver::Limits limits = call.limits();
  if (threads_ == 1) return ValueOrThrow(core_->Solve(assumptions_, limits));

  solver::Limits alone = limits;
  alone.ticks = kBeforeThreads.fixed * static_cast<solver::Ticks>(options.solo_ticks) +
                kBeforeThreads.per_item * clauses().size();
  const uint64_t conflicts = core_->statistics().conflicts;
  const Outcome outcome = ValueOrThrow(core_->Solve(assumptions_, alone));
  limits.conflicts -= std::min(limits.conflicts, core_->statistics().conflicts - conflicts);
  if (outcome != Outcome::kUnknown || limits.conflicts == 0 || call.ShouldStop()) return outcome;
  threaded_progress_ = {};
  call.Watch([this] { return threaded_progress_; });
  return SearchOnThreads(limits);
}

Outcome Calls::SearchOnThreads(const solver::Limits& limits) {
  if (record_) threaded_record_.emplace(clauses().size());
  threaded_ = ValueOrThrow(solver::SolveWithThreads(
      options, ClausesForFile(clauses(), {}, Variables()), threads_,
      threaded_record_ ? &*threaded_record_ : nullptr, limits, assumptions_, &threaded_progress_));
  threaded_statistics_ += threaded_->statistics;
  return threaded_->outcome;
}

bool Calls::Value(Variable variable) const {
  return threaded_ ? std::ranges::binary_search(threaded_->model, variable)
                   : core_->Value(variable);
}

void Calls::WriteCertificate(const std::string& formula_path, const std::string& trace_path) {
  if (formula_path.empty() || trace_path.empty())
    throw Error("a certificate needs two paths: a formula and a trace");
  GuardOutputs(problem.input_paths, trace_path, {formula_path});
  std::vector<Lineral> units;
  for (const size_t index : failed_) units.push_back(assumptions_[index]);
  const std::shared_ptr<const ClauseList> all = ClausesForFile(clauses(), units, problem.variables);
  ProofFiles files(formula_path, trace_path, /*atomic=*/true);
  ProofWriter& proof = files.Start(*all, problem.variables.CountInFiles());
  Call call(*controls, [&files] { return !files.status().ok(); });
  const bool is_complete =
      record_ ? ReplayRefutation(threaded_ ? *threaded_record_ : *record_, *all, units.size(),
                                 problem.variables, proof, [&call] { return call.ShouldStop(); })
              : SolveAgain(all, proof, call);
  ThrowIfError(files.status());
  if (!is_complete) throw Error("a limit or an interruption came before the certificate's end");
  files.Close();
}

bool Calls::SolveAgain(std::shared_ptr<const ClauseList> clauses, ProofWriter& proof,
                       Call& call) const {
  const Outcome outcome =
      threads_ == 1
          ? ValueOrThrow(
                solver::Solver(options, std::move(clauses), &proof).Solve({}, call.limits()))
          : ValueOrThrow(solver::SolveWithThreads(options, std::move(clauses), threads_, &proof,
                                                  call.limits()))
                .outcome;
  if (outcome == Outcome::kSatisfiable)
    throw Error("internal error: the clauses and the failed assumptions have a model");
  return outcome == Outcome::kUnsatisfiable;
}

solver::Statistics Calls::statistics() const {
  solver::Statistics statistics = threaded_statistics_;
  if (core_) statistics += core_->statistics();
  return statistics;
}

}  // namespace xnfkit::api
