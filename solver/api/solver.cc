#include "xnfkit/solver.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>

#include "common/resources.h"
#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/limits.h"
#include "solver/solver.h"

namespace xnfkit {
namespace {

void ThrowIfError(const absl::Status& status) {
  if (!status.ok()) throw Error(std::string(MessageOf(status)));
}

template <typename Value>
Value ValueOrThrow(absl::StatusOr<Value> result) {
  ThrowIfError(result.status());
  return *std::move(result);
}

Lineral ToRecord(const Solver::Lineral& lineral) {
  if (lineral.literals.size() > kMaxLineralLength) {
    throw Error(Concat("the length of a lineral exceeds the limit of ", kMaxLineralLength));
  }
  Lineral record;
  for (const int32_t literal : lineral.literals) {
    if (literal == 0 || literal == INT32_MIN) throw Error(Concat(literal, " is not a literal"));
    record.variables.push_back(static_cast<Variable>(std::abs(literal)));
    record.negated ^= literal < 0;
  }
  NormalizeVariables(record.variables);
  return record;
}

Solver::Lineral FromRecord(LineralView record) {
  std::vector<int32_t> literals(record.variables.begin(), record.variables.end());
  if (record.negated && literals.empty()) literals = {1, 1};
  if (record.negated) literals[0] = -literals[0];
  return literals;
}

// The files of AttachProof.
class AttachedProof {
 public:
  AttachedProof(const std::string& trace_path, const std::string& formula_path) {
    if (!formula_path.empty())
      formula_ = ValueOrThrow(Output::Open(formula_path, {.atomic = true}));
    trace_ = ValueOrThrow(Output::Open(trace_path, {.compress = true}));
  }

  ProofWriter* Start(const ClauseList& clauses) {
    FormulaFingerprint fingerprint;
    Variable largest = 0;
    for (size_t i = 0; i < clauses.size(); ++i) {
      fingerprint.Add(clauses[i]);
      for (const LineralView lineral : clauses[i]) {
        if (!lineral.variables.empty()) largest = std::max(largest, lineral.variables.back());
      }
    }
    if (formula_ != nullptr) {
      WriteFormula(*formula_, largest, clauses);
      ThrowIfError(formula_->Close());
    }
    writer_ = MakeProofWriter(*trace_, ProofFormat::kTrace, fingerprint);
    return writer_.get();
  }

  Output& trace() { return *trace_; }

 private:
  std::unique_ptr<Output> formula_;
  std::unique_ptr<Output> trace_;
  std::unique_ptr<ProofWriter> writer_;
};

}  // namespace

class Solver::Impl {
 public:
  void RequireNotStarted(std::string_view function) const {
    if (core) throw Error(Concat(function, " must come before the first Solve"));
  }

  void RequireResult(Result wanted, const char* complaint) const {
    if (result != wanted) throw Error(complaint);
  }

  void Add(ClauseView clause) {
    if (core) {
      ThrowIfError(core->AddClause(clause));
    } else {
      first_clauses->Add(clause);
    }
    result = Result::kUnknown;
  }

  solver::Outcome Search(std::span<const xnfkit::Lineral> assumptions) {
    if (!core) core.emplace(options, first_clauses, proof ? proof->Start(*first_clauses) : nullptr);
    const double start = WallSeconds();
    solver::Limits limits;
    if (conflict_limit) limits.conflicts = *conflict_limit;
    // The first reason to stop counts, whatever the callback says later.
    bool stop = false;
    limits.interrupted = [&] {
      ReportLearned();
      stop = stop || interrupted || (time_limit && WallSeconds() - start >= *time_limit) ||
             (proof && !proof->trace().status().ok()) || (should_stop && should_stop());
      return stop;
    };
    absl::StatusOr<solver::Outcome> outcome = solver::Outcome::kUnknown;
    if (!limits.interrupted()) outcome = core->Solve(assumptions, limits);
    ReportLearned();
    interrupted = false;
    if (proof && outcome.value_or(solver::Outcome::kUnknown) == solver::Outcome::kUnsatisfiable) {
      proof->trace().Close().IgnoreError();
    }
    if (proof) ThrowIfError(proof->trace().status());
    return ValueOrThrow(std::move(outcome));
  }

  void ReportLearned() {
    if (!learned) return;
    const solver::Findings findings = core->TakeFindings();
    for (const xnfkit::Lineral& unit : findings.units) learned(Linerals(1, FromRecord(unit)));
    for (const solver::LoggedClause& found : findings.short_clauses) {
      Linerals clause;
      for (const LineralView lineral : found.clause) clause.push_back(FromRecord(lineral));
      learned(clause);
    }
  }

  solver::Options options;
  std::optional<uint64_t> conflict_limit;
  std::optional<double> time_limit;
  std::atomic<bool> interrupted = false;
  std::function<bool()> should_stop;
  std::function<void(const Linerals&)> learned;

  // The core is built at the first Solve, when the options and the input of a proof are final.
  std::shared_ptr<ClauseList> first_clauses = std::make_shared<ClauseList>();
  std::vector<std::string> input_paths;
  std::optional<AttachedProof> proof;
  std::optional<solver::Solver> core;

  Result result = Result::kUnknown;
  std::vector<size_t> failed_assumptions;
};

const char* Solver::Signature() { return "xnfkit " XNFKIT_VERSION; }

Solver::Solver() : impl_(std::make_unique<Impl>()) {}
Solver::~Solver() = default;
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;

void Solver::SetOption(const std::string& name, const std::string& value) {
  impl_->RequireNotStarted("SetOption");
  ThrowIfError(solver::SetOption(impl_->options, name, value));
}

void Solver::AddClause(const Linerals& clause) {
  Clause record;
  for (const Lineral& lineral : clause) record.Add(ToRecord(lineral));
  if (record.view().words().size() > kMaxClauseLength) {
    throw Error(Concat("the length of a clause exceeds the limit of ", kMaxClauseLength));
  }
  impl_->Add(record);
}

int32_t Solver::AddFile(const std::string& path) {
  const Formula formula = ValueOrThrow(ReadFormulaFile(path));
  for (size_t i = 0; i < formula.clauses.size(); ++i) impl_->Add(formula.clauses[i]);
  if (path != "-") impl_->input_paths.push_back(path);
  return static_cast<int32_t>(formula.summary.variable_count);
}

Solver::Result Solver::Solve(const Linerals& assumptions) {
  std::vector<xnfkit::Lineral> records;
  records.reserve(assumptions.size());
  for (const Lineral& assumption : assumptions) records.push_back(ToRecord(assumption));
  impl_->result = Result::kUnknown;
  impl_->failed_assumptions.clear();
  const solver::Outcome outcome = impl_->Search(records);
  if (outcome == solver::Outcome::kUnknown) return Result::kUnknown;
  if (outcome == solver::Outcome::kAssumptionsFail) {
    impl_->failed_assumptions = impl_->core->failed_assumptions().indices;
  }
  const bool satisfiable = outcome == solver::Outcome::kSatisfiable;
  return impl_->result = satisfiable ? Result::kSatisfiable : Result::kUnsatisfiable;
}

bool Solver::Value(const Lineral& lineral) const {
  impl_->RequireResult(Result::kSatisfiable, "there is no model: Solve has not just found one");
  const xnfkit::Lineral record = ToRecord(lineral);
  bool value = record.negated;
  for (const Variable variable : record.variables) {
    value ^= std::ranges::binary_search(impl_->core->model(), variable);
  }
  return value;
}

const std::vector<size_t>& Solver::FailedAssumptions() const {
  impl_->RequireResult(Result::kUnsatisfiable,
                       "no assumptions failed: Solve has not just answered unsatisfiable");
  return impl_->failed_assumptions;
}

void Solver::SetConflictLimit(std::optional<uint64_t> conflicts) {
  impl_->conflict_limit = conflicts;
}

void Solver::SetTimeLimit(std::optional<double> seconds) {
  if (seconds && !(*seconds >= 0))
    throw Error("a time limit must be a number that is not negative");
  impl_->time_limit = seconds;
}

void Solver::Interrupt() noexcept { impl_->interrupted = true; }

void Solver::SetStopCallback(std::function<bool()> should_stop) {
  impl_->should_stop = std::move(should_stop);
}

void Solver::SetLearnCallback(std::function<void(const Linerals& clause)> learned) {
  impl_->learned = std::move(learned);
}

void Solver::AttachProof(const std::string& trace_path, const std::string& formula_path) {
  impl_->RequireNotStarted("AttachProof");
  if (impl_->proof) throw Error("a proof is already attached");
  ThrowIfError(CheckDistinctFiles(impl_->input_paths, {trace_path, formula_path}));
  if (!CheckNotFormula(trace_path).ok()) {
    throw Error(trace_path + ": this file holds a formula; remove it to write a proof there");
  }
  impl_->proof.emplace(trace_path, formula_path);
}

std::map<std::string, uint64_t> Solver::Statistics() const {
  const solver::Statistics statistics =
      impl_->core ? impl_->core->statistics() : solver::Statistics();
  return {{"conflicts", statistics.conflicts},
          {"decisions", statistics.decisions},
          {"propagations", statistics.propagations}};
}

}  // namespace xnfkit
