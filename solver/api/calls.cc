#include "solver/api/calls.h"

#include <algorithm>
#include <iterator>
#include <mutex>
#include <numeric>
#include <utility>

#include "formats/linerals.h"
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
  problem.announce = [this] { Announce(); };
}

void Calls::Announce() {
  if (core_ && attached_) {
    throw Error(
        "clauses cannot be added while a proof is written; RecordProof and WriteCertificate allow "
        "them");
  }
  result_ = Solver::Result::kUnknown;
}

void Calls::Store(ClauseView clause) {
  Announce();
  if (core_) {
    ThrowIfError(core_->AddClause(clause));
  } else {
    first_->clauses.Add(clause);
  }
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

void Calls::Prefer(std::vector<Lineral> literals) {
  std::ranges::move(literals, std::back_inserter(preferred_));
}

void Calls::SetLemmaListener(std::function<void(ClauseView)> listener) {
  listener_ = std::move(listener);
  if (core_) core_->SetLemmaListener(listener_);
}

// Bounds wait for a call, since only then is it known whether a plain proof needs them as clauses.
void Calls::Begin(std::vector<Lineral> assumptions) {
  assumptions_ = std::move(assumptions);
  result_ = Solver::Result::kUnknown;
  best_ = nullptr;
  failed_.clear();
  const bool extends = problem.is_extended || (!record_ && !attached_);
  if (!extends && !problem.bounds.empty()) {
    const ClauseList encoded = problem.EncodeBounds();
    for (size_t index = 0; index < encoded.size(); ++index) Store(encoded[index]);
  }
  if (!core_) Start();
  if (extends && !std::exchange(is_core_extended_, true))
    core_->Extend({.fresh_variable = [this] { return problem.variables.TakeDefined(); }});
  for (; given_bounds_ < problem.bounds.size(); ++given_bounds_)
    core_->AddBound(problem.bounds[given_bounds_]);
  for (const Lineral& literal : std::exchange(preferred_, {})) core_->Prefer(literal);
}

void Calls::Start() {
  ProofWriter* proof = record_ ? &*record_ : nullptr;
  if (attached_) {
    if (problem.is_extended && !problem.variables.AreDefinedAboveAll())
      throw Error("an attached proof has no room for extended steps above these variables");
    first_->summary.variable_count = problem.variables.CountAsTheyAre();
    first_->bounds = problem.bounds;
    first_->objective = problem.soft_clauses;
    proof = &attached_->Start(*first_, problem.is_extended);
  }
  core_.emplace(options, first_view_.input, proof);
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
  Begin(std::move(assumptions));
  Call call(*controls, [this] { return !ProofStatus().ok(); });
  return End(call.ShouldStop() ? Outcome::kUnknown : Search(call, /*minimizes=*/false));
}

// The files' soft clauses come first in every objective, so the proof's relaxations stay right.
Solver::Minimum Calls::Minimize(Objective objective, std::vector<Lineral> assumptions) {
  if (attached_) throw Error("Minimize cannot write to an attached proof; use RecordProof instead");
  problem.is_extended = true;
  Begin(std::move(assumptions));
  if (objective_ == nullptr || *objective_ != objective) {
    objective_ = std::make_shared<const Objective>(std::move(objective));
    core_->SetObjective(objective_);
  }
  Call call(*controls, [this] { return !ProofStatus().ok(); });
  if (call.ShouldStop()) return {.result = End(Outcome::kUnknown), .upper = std::nullopt};
  const Outcome outcome = Search(call, /*minimizes=*/true);
  const Solver::Result result = End(best_ != nullptr ? Outcome::kSatisfiable : outcome);
  return {.result = result,
          .lower = result == Solver::Result::kUnsatisfiable ? 0 : lower_bound(),
          .upper = best_ != nullptr ? best_->upper : std::nullopt};
}

Weight Calls::lower_bound() const {
  return std::max(core_->costs().lower, threaded_ ? threaded_->costs.lower : 0);
}

Solver::Result Calls::End(Outcome outcome) {
  if (attached_ && outcome == Outcome::kUnsatisfiable) attached_->Close();
  ThrowIfError(ProofStatus());
  if (outcome == Outcome::kSatisfiable && !problem.systems.empty()) problem.TestSystems(model());
  if (outcome == Outcome::kAssumptionsFail)
    failed_ = threaded_ ? threaded_->failed : core_->failed_assumptions().indices;
  return result_ = ResultOf(outcome);
}

Outcome Calls::Search(Call& call, bool minimizes) {
  if (threaded_ && threaded_->outcome == Outcome::kUnsatisfiable) return threaded_->outcome;
  threaded_.reset();
  threaded_record_.reset();
  call.Watch([this] { return core_->progress(); });
  solver::Limits limits = call.limits();
  if (threads_ == 1) return SearchAlone(limits, minimizes);

  solver::Limits alone = limits;
  alone.ticks = kBeforeThreads.fixed * static_cast<solver::Ticks>(options.solo_ticks) +
                kBeforeThreads.per_item * clauses().size();
  const uint64_t conflicts = core_->statistics().conflicts;
  const Outcome outcome = SearchAlone(alone, minimizes);
  limits.conflicts -= std::min(limits.conflicts, core_->statistics().conflicts - conflicts);
  if (outcome != Outcome::kUnknown || limits.conflicts == 0 || call.ShouldStop()) return outcome;
  threaded_progress_ = {};
  call.Watch([this] { return threaded_progress_; });
  return SearchOnThreads(limits, minimizes);
}

Outcome Calls::SearchAlone(const solver::Limits& limits, bool minimizes) {
  if (!minimizes) return ValueOrThrow(core_->Solve(assumptions_, limits));
  const absl::StatusOr<Outcome> outcome =
      core_->Minimize(assumptions_, limits, [this] { ReportModel(core_->costs()); });
  if (core_->costs().upper) best_ = &core_->costs();
  return ValueOrThrow(outcome);
}

void Calls::ReportModel(const solver::Costs& costs) {
  if (!controls->found) return;
  best_ = &costs;
  result_ = Solver::Result::kSatisfiable;
  controls->found(costs.upper.value());
  result_ = Solver::Result::kUnknown;
}

// To threads that minimise, the assumptions are unit clauses, as they will be in the certificate.
Outcome Calls::SearchOnThreads(const solver::Limits& limits, bool minimizes) {
  const auto all = std::make_shared<ClauseList>();
  for (size_t index = 0; index < clauses().size(); ++index) all->Add(clauses()[index]);
  std::span<const Lineral> assumed = assumptions_;
  if (minimizes) {
    for (const Lineral& unit : std::exchange(assumed, {})) all->Add(ClauseOf({unit}));
  }
  std::mutex mutex;
  solver::Extension extension{.bounds = problem.bounds,
                              .objective = minimizes ? objective_ : nullptr};
  if (is_core_extended_) {
    extension.fresh_variable = [&] {
      const std::scoped_lock lock(mutex);
      return problem.variables.TakeDefined();
    };
  }
  if (record_) threaded_record_.emplace(all->size());
  // The threads know nothing of the models that were found before them. The callback may ask which
  // variables are taken, so none is defined meanwhile.
  const auto report_if_better = [&](const solver::Costs& costs) {
    const std::scoped_lock lock(mutex);
    if (best_ == nullptr || costs.upper < best_->upper) ReportModel(reported_ = costs);
  };
  threaded_ = ValueOrThrow(solver::SolveWithThreads(
      options, all, threads_, threaded_record_ ? &*threaded_record_ : nullptr, limits, assumed,
      &threaded_progress_, extension, report_if_better));
  threaded_statistics_ += threaded_->statistics;
  const std::optional<Weight>& cost = threaded_->costs.upper;
  if (cost && (best_ == nullptr || cost < best_->upper)) best_ = &threaded_->costs;
  if (threaded_->outcome == Outcome::kUnsatisfiable && assumed.size() < assumptions_.size()) {
    threaded_->outcome = Outcome::kAssumptionsFail;
    threaded_->failed.resize(assumptions_.size());
    std::iota(threaded_->failed.begin(), threaded_->failed.end(), 0);
  }
  return threaded_->outcome;
}

const std::vector<Variable>& Calls::model() const {
  if (best_ != nullptr) return best_->model;
  return threaded_ ? threaded_->model : core_->model();
}

bool Calls::Value(Variable variable) const {
  return best_ != nullptr || threaded_ ? std::ranges::binary_search(model(), variable)
                                       : core_->Value(variable);
}

solver::Statistics Calls::statistics() const {
  solver::Statistics statistics = threaded_statistics_;
  if (core_) statistics += core_->statistics();
  return statistics;
}

}  // namespace xnfkit::api
