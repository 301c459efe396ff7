// The certificate of a solver's last answer: its recorded steps, or those of a second search.
#include <algorithm>
#include <iterator>
#include <vector>

#include "formats/model.h"
#include "solver/api/calls.h"
#include "solver/api/replay.h"

namespace xnfkit::api {
namespace {

void Finish(ProofFiles& files, bool is_complete) {
  ThrowIfError(files.status());
  if (!is_complete) throw Error("a limit or an interruption came before the certificate's end");
  files.Close();
}

bool IsRefuted(solver::Outcome outcome) {
  if (outcome == solver::Outcome::kSatisfiable)
    throw Error("internal error: the second search for a certificate has found a model");
  return outcome == solver::Outcome::kUnsatisfiable;
}

// It lists the variables that occur, since their numbers need not be dense.
void WriteBestModel(const FileProblem& file, const solver::Costs& costs, bool is_optimal,
                    Output& output) {
  const Formula& formula = *file.formula;
  ClauseList others = formula.objective.value().clauses;
  for (const Bound& bound : formula.bounds) others.Add(bound.linerals);
  std::vector<Variable> listed;
  std::ranges::set_union(solver::OccurringVariables(formula.clauses),
                         solver::OccurringVariables(others), std::back_inserter(listed));
  std::vector<Variable> ones;
  ones.reserve(costs.model.size());
  for (const Variable variable : costs.model) ones.push_back(file.variables.ForFile(variable));
  output.Write(Concat("o ", costs.upper.value(), "\n",
                      is_optimal ? kOptimumLine : VerdictLine(Verdict::kSatisfiable), "\n"));
  WritePartialModel(listed, ones, [&](std::string_view line) { output.Write(Concat(line, "\n")); });
}

}  // namespace

// A record may speak of the soft clauses, so the formula has them too.
void Calls::WriteRefutation(const std::string& formula_path, const std::string& trace_path) {
  if (formula_path.empty() || trace_path.empty())
    throw Error("a certificate needs two paths: a formula and a trace");
  GuardOutputs(problem.input_paths, trace_path, {formula_path});
  std::vector<Lineral> units;
  for (const size_t index : failed_) units.push_back(assumptions_[index]);
  const FileProblem file(problem, clauses(), units, problem.soft_clauses);
  ProofFiles files(formula_path, trace_path, /*atomic=*/true);
  ProofWriter& proof = files.Start(*file.formula, file.is_extended);
  Call call(*controls, [&files] { return !files.status().ok(); });
  if (!record_) return Finish(files, RefuteAgain(file, proof, call));
  Replay replay(threaded_ ? *threaded_record_ : *record_, file, proof);
  const bool is_copied = replay.CopyRecord([&call] { return call.ShouldStop(); });
  if (is_copied) replay.RefuteUnits();
  Finish(files, is_copied);
}

bool Calls::RefuteAgain(const FileProblem& file, ProofWriter& proof, Call& call) const {
  solver::Extension extension = file.TakeExtension();
  extension.objective = nullptr;
  if (threads_ > 1) {
    return IsRefuted(
        ValueOrThrow(solver::SolveWithThreads(options, file.clauses(), threads_, &proof,
                                              call.limits(), {}, nullptr, extension))
            .outcome);
  }
  solver::Solver again(options, file.clauses(), &proof);
  again.Extend(extension);
  return IsRefuted(ValueOrThrow(again.Solve({}, call.limits())));
}

void Calls::WriteMinimum(const std::string& formula_path, const std::string& trace_path,
                         const std::string& model_path) {
  if (formula_path.empty() || trace_path.empty() || model_path.empty())
    throw Error("the certificate of a minimum needs three paths: a formula, a trace and a model");
  GuardOutputs(problem.input_paths, trace_path, {formula_path, model_path});
  const FileProblem file(problem, clauses(), assumptions_, *objective_);
  const std::unique_ptr<Output> model = ValueOrThrow(Output::Open(model_path, {.atomic = true}));
  WriteBestModel(file, *best_, best_->upper == lower_bound(), *model);
  ThrowIfError(model->status());
  ProofFiles files(formula_path, trace_path, /*atomic=*/true);
  ProofWriter& proof = files.Start(*file.formula, /*is_extended=*/true);
  Call call(*controls, [&files] { return !files.status().ok(); });
  Finish(files,
         record_ ? ReplayLowerBound(file, proof, call) : ProveLowerBoundAgain(file, proof, call));
  ThrowIfError(model->Close());
}

// The threads' record ends with their bound, and the core's stays open for later calls.
bool Calls::ReplayLowerBound(const FileProblem& file, ProofWriter& proof, Call& call) {
  const bool is_by_threads = lower_bound() > core_->costs().lower;
  Replay replay(is_by_threads ? *threaded_record_ : *record_, file, proof);
  if (!replay.CopyRecord([&call] { return call.ShouldStop(); })) return false;
  if (!is_by_threads) core_->WriteLowerBound(replay);
  replay.RefuteUnits();
  return true;
}

// Threads can only be asked for the optimum.
bool Calls::ProveLowerBoundAgain(const FileProblem& file, ProofWriter& proof, Call& call) const {
  const solver::Extension extension = file.TakeExtension();
  if (threads_ > 1 && best_->upper == lower_bound()) {
    return ValueOrThrow(solver::SolveWithThreads(options, file.clauses(), threads_, &proof,
                                                 call.limits(), {}, nullptr, extension))
               .costs.lower == lower_bound();
  }
  solver::Solver again(options, file.clauses(), &proof);
  again.Extend(extension);
  again.LimitCost(lower_bound());
  return IsRefuted(ValueOrThrow(again.Solve({}, call.limits())));
}

}  // namespace xnfkit::api
