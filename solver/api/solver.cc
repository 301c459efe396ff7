#include "xnfkit/solver.h"

#include "solver/api/calls.h"
#include "solver/api/listing.h"

namespace xnfkit {

class Solver::Impl : public api::Calls {
 public:
  void RequireNotStarted(std::string_view function) const {
    if (is_started()) throw Error(Concat(function, " must come before the first Solve"));
  }
  void RequireModel() const {
    if (result() != Result::kSatisfiable)
      throw Error("there is no model: Solve has not just found one");
  }
  void RequireRefutation(std::string_view lack) const {
    if (result() != Result::kUnsatisfiable)
      throw Error(Concat(lack, ": Solve has not just answered unsatisfiable"));
  }

  void ReportLearned(ClauseView lemma) const {
    if (lemma.empty() || lemma.CountLinerals() > learn_limit) return;
    Linerals clause;
    for (const LineralView lineral : lemma) {
      for (const Variable variable : lineral.variables) {
        if (problem.variables.IsTaken(variable)) return;
      }
      clause.push_back(api::FromRecord(lineral));
    }
    learned(clause);
  }

  std::function<void(const Linerals&)> learned;
  size_t learn_limit = 2;
};

const char* Solver::Signature() { return "xnfkit " XNFKIT_VERSION; }

Solver::Solver() : impl_(std::make_unique<Impl>()) {}
Solver::~Solver() = default;
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;

void Solver::SetOption(const std::string& name, const std::string& value) {
  impl_->RequireNotStarted("SetOption");
  if (name == "extended") {
    if (value != "true" && value != "false") throw Error("the option extended takes true or false");
    // What has needed it stays.
    impl_->problem.is_extended = impl_->problem.is_extended || value == "true";
    return;
  }
  api::ThrowIfError(solver::SetOption(impl_->options, name, value));
}

void Solver::SetThreads(size_t count) { impl_->SetThreads(count); }

void Solver::SetBranchingOrder(const std::vector<int32_t>& variables) {
  std::vector<solver::VariableRange> ranges;
  ranges.reserve(variables.size());
  for (const int32_t number : variables)
    ranges.push_back({api::AsVariable(number), api::AsVariable(number)});
  impl_->SetBranchingOrder(std::move(ranges));
}

void Solver::Prefer(const std::vector<int32_t>& literals) {
  impl_->Prefer(impl_->problem.Admit(Each(literals)));
}

void Solver::AddClause(const Linerals& clause) { impl_->problem.AddClause(clause); }

void Solver::AddClauses(const int32_t* literals, size_t count) {
  impl_->problem.AddClauses({literals, count});
}

void Solver::AddXor(const std::vector<int32_t>& literals, bool odd) {
  Linerals clause(1, literals);
  std::vector<int32_t>& terms = clause[0].literals;
  if (!odd && terms.empty()) terms = {1, 1};
  if (!odd && terms[0] != INT32_MIN) terms[0] = -terms[0];
  AddClause(clause);
}

void Solver::AddAtMost(const Linerals& linerals, size_t bound) {
  AddSumAtMost(linerals, bound, {});
}

void Solver::AddAtLeast(const Linerals& linerals, size_t bound) {
  AddSumAtLeast(linerals, bound, {});
}

void Solver::AddSumAtMost(const Linerals& linerals, uint64_t bound, const Weights& weights,
                          const std::optional<Lineral>& only_if) {
  impl_->problem.AddBound(linerals, weights, api::Relation::kAtMost, bound, only_if);
}

void Solver::AddSumAtLeast(const Linerals& linerals, uint64_t bound, const Weights& weights,
                           const std::optional<Lineral>& only_if) {
  impl_->problem.AddBound(linerals, weights, api::Relation::kAtLeast, bound, only_if);
}

int32_t Solver::AddFile(const std::string& path) { return AddFile(path, "auto"); }

int32_t Solver::AddFile(const std::string& path, const std::string& spelling) {
  return static_cast<int32_t>(impl_->problem.AddFile(path, spelling, impl_->options));
}

int32_t Solver::AddPolynomials(const std::string& text, const std::string& spelling) {
  return static_cast<int32_t>(impl_->problem.AddPolynomials(text, spelling, impl_->options));
}

int32_t Solver::VariableCount() const {
  return static_cast<int32_t>(impl_->problem.variables.largest());
}

std::vector<std::string> Solver::VariableNames() const { return impl_->problem.names.All(); }

Solver::Result Solver::Solve(const Linerals& assumptions) {
  return impl_->Solve(impl_->problem.Admit(assumptions));
}

Solver::Minimum Solver::Minimize(const Linerals& linerals, const Weights& weights,
                                 const Linerals& assumptions) {
  Objective objective = impl_->problem.AdmitObjective(linerals, weights);
  return impl_->Minimize(std::move(objective), impl_->problem.Admit(assumptions));
}

bool Solver::Value(const Lineral& lineral) const {
  impl_->RequireModel();
  return api::Evaluate(lineral, [this](Variable variable) { return impl_->Value(variable); });
}

std::vector<int32_t> Solver::TrueVariables() const {
  impl_->RequireModel();
  std::vector<int32_t> variables;
  for (const Variable variable : impl_->model()) {
    if (!impl_->problem.variables.IsTaken(variable))
      variables.push_back(static_cast<int32_t>(variable));
  }
  return variables;
}

const std::vector<size_t>& Solver::FailedAssumptions() const {
  impl_->RequireRefutation("no assumptions failed");
  return impl_->failed();
}

Solver::Listing Solver::List(const ListOptions& options) const {
  return Listing(std::make_unique<Listing::Impl>(impl_->problem, impl_->clauses(), impl_->options,
                                                 impl_->controls, options));
}

void Solver::SetConflictLimit(std::optional<uint64_t> conflicts) {
  impl_->controls->conflict_limit = conflicts;
}

void Solver::SetTimeLimit(std::optional<double> seconds) {
  if (seconds && !(*seconds >= 0))
    throw Error("a time limit must be a number that is not negative");
  impl_->controls->time_limit = seconds;
}

void Solver::Interrupt() noexcept { impl_->controls->interrupted = true; }

void Solver::SetStopCallback(std::function<bool()> should_stop) {
  impl_->controls->should_stop = std::move(should_stop);
}

void Solver::SetProgressCallback(std::function<void(const Progress& progress)> report) {
  impl_->controls->report = std::move(report);
}

void Solver::SetLearnCallback(std::function<void(const Linerals& clause)> learned) {
  impl_->learned = std::move(learned);
  if (!impl_->learned) return impl_->SetLemmaListener(nullptr);
  impl_->SetLemmaListener([impl = impl_.get()](ClauseView lemma) { impl->ReportLearned(lemma); });
}

void Solver::SetLearnLimit(size_t linerals) { impl_->learn_limit = linerals; }

void Solver::SetModelCallback(std::function<void(uint64_t cost)> found) {
  impl_->controls->found = std::move(found);
}

void Solver::WriteCertificate(const std::string& formula_path, const std::string& trace_path) {
  if (impl_->has_minimum())
    throw Error(
        "the certificate of a minimum needs a path for the model (WriteMinimumCertificate)");
  impl_->RequireRefutation("there is nothing to certify");
  impl_->WriteRefutation(formula_path, trace_path);
}

void Solver::WriteMinimumCertificate(const std::string& formula_path, const std::string& trace_path,
                                     const std::string& model_path) {
  if (!impl_->has_minimum())
    throw Error("there is no minimum to certify: Minimize has not just found a model");
  impl_->WriteMinimum(formula_path, trace_path, model_path);
}

void Solver::RecordProof() {
  impl_->RequireNotStarted("RecordProof");
  impl_->RecordProof();
}

void Solver::AttachProof(const std::string& trace_path, const std::string& formula_path) {
  impl_->RequireNotStarted("AttachProof");
  impl_->AttachProof(trace_path, formula_path);
}

std::map<std::string, uint64_t> Solver::Statistics() const {
  const solver::Statistics statistics = impl_->statistics();
  return {{"conflicts", statistics.conflicts},
          {"decisions", statistics.decisions},
          {"propagations", statistics.propagations}};
}

}  // namespace xnfkit
