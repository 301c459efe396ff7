#include "fuzz/incremental/performer.h"

#include <xnfkit/solver.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/check.h"
#include "formats/formula.h"
#include "fuzz/generators/brute_force.h"

namespace xnfkit::fuzz {
namespace {

constexpr double kHangSeconds = 60;

using Complaint = std::optional<std::string>;
using Result = Solver::Result;

Solver::Linerals ForLibrary(const std::vector<Lineral>& linerals) {
  Solver::Linerals converted;
  for (const Lineral& lineral : linerals) converted.emplace_back(LiteralsOf(lineral));
  return converted;
}

Lineral FromLibrary(const Solver::Lineral& lineral) {
  Lineral sum;
  for (const int32_t literal : lineral.literals) {
    sum = sum ^ Literal(static_cast<Variable>(std::abs(literal)), literal < 0);
  }
  return sum;
}

Complaint ComplaintOf(const absl::StatusOr<check::Report>& report, std::string_view what) {
  if (report.ok() && report->verified()) return std::nullopt;
  return std::string(what) + " is not verified";
}

class Performer {
 public:
  Performer(const Session& session, const std::string& folder)
      : is_attached_(session.proof == Session::Proof::kAttached), folder_(folder + "/") {
    if (is_attached_) solver_.AttachProof(folder_ + "attached.trace", folder_ + "attached.xnf");
    if (session.proof == Session::Proof::kRecorded) solver_.RecordProof();
    solver_.SetTimeLimit(kHangSeconds);
    if (!session.listens) return;
    solver_.SetLearnLimit(kLearnLimit);
    solver_.SetLearnCallback(
        [this](const Solver::Linerals& clause) { learned_.push_back(clause); });
  }

  Complaint Perform(const Call& call) {
    solver_.SetConflictLimit(call.conflict_limit);
    switch (call.kind) {
      case Call::Kind::kSetOption:
        solver_.SetOption(call.option_name, call.option_value);
        break;
      case Call::Kind::kSetThreads:
        solver_.SetThreads(call.number);
        break;
      case Call::Kind::kSetOrder:
        solver_.SetBranchingOrder(call.variables);
        break;
      case Call::Kind::kAddClause:
        solver_.AddClause(ForLibrary(call.linerals));
        clauses_.Add(ClauseOf(call.linerals));
        break;
      case Call::Kind::kAddAtMost:
      case Call::Kind::kAddAtLeast:
        AddBound(call);
        break;
      case Call::Kind::kPrefer:
        solver_.Prefer(call.variables);
        break;
      case Call::Kind::kMinimize:
        if (Complaint complaint = Minimize(call)) return complaint;
        return JudgeLearned();
      case Call::Kind::kSolve:
        if (Complaint complaint = Solve(call)) return complaint;
        return JudgeLearned();
      case Call::Kind::kList:
        return List(call);
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kLearnLimit = 4;

  ClauseList ClausesWith(const std::vector<Lineral>& units) const {
    ClauseList clauses = clauses_;
    for (const Lineral& unit : units) clauses.Add(ClauseOf({unit}));
    return clauses;
  }

  Instance Under(const std::vector<Lineral>& assumptions) const {
    return {.clauses = clauses_, .bounds = bounds_, .assumptions = assumptions};
  }

  static std::vector<Weight> WeightsOf(const Call& call) {
    return call.weights.empty() ? std::vector<Weight>(call.linerals.size(), 1) : call.weights;
  }

  void AddBound(const Call& call) {
    std::optional<Solver::Lineral> only_if;
    if (!call.conditions.empty()) only_if = ForLibrary(call.conditions)[0];
    const bool is_at_most = call.kind == Call::Kind::kAddAtMost;
    Bound& bound = bounds_.emplace_back(Bound{{}, WeightsOf(call), call.number});
    for (const Lineral& term : call.linerals) bound.linerals.Add(is_at_most ? !term : term);
    if (is_at_most) {
      const Weight total = std::reduce(bound.weights.begin(), bound.weights.end());
      bound.at_least = total - std::min(total, call.number);
      solver_.AddSumAtMost(ForLibrary(call.linerals), call.number, call.weights, only_if);
    } else {
      solver_.AddSumAtLeast(ForLibrary(call.linerals), call.number, call.weights, only_if);
    }
    if (!only_if) return;
    bound.linerals.Add(!call.conditions[0]);
    bound.weights.push_back(bound.at_least);
  }

  Complaint Minimize(const Call& call) {
    Instance instance = Under(call.conditions);
    instance.objective = {{}, WeightsOf(call)};
    for (const Lineral& costly : call.linerals)
      instance.objective->clauses.Add(ClauseOf({!costly}));
    const Solver::Minimum minimum =
        solver_.Minimize(ForLibrary(call.linerals), call.weights, ForLibrary(call.conditions));
    if (minimum.result == Result::kUnsatisfiable) return JudgeFailure(call, call.conditions);
    if (!minimum.IsOptimal() && !call.conflict_limit) return "Minimize without a limit has hung";
    const Truth truth = SolveByBruteForce(instance);
    if (truth.verdict == Verdict::kSatisfiable && truth.least_cost < minimum.lower) {
      return "a model costs less than the lower bound";
    }
    if (minimum.result == Result::kUnknown) return std::nullopt;
    if (Complaint complaint = JudgeModel(solver_, call.conditions)) return complaint;
    if (minimum.upper != CostOf(*instance.objective, ValuesOf(solver_))) {
      return "the upper bound is not the model's cost";
    }
    return call.certifies ? JudgeMinimum(minimum) : std::nullopt;
  }

  Complaint JudgeMinimum(const Solver::Minimum& minimum) {
    solver_.SetConflictLimit(std::nullopt);
    solver_.WriteMinimumCertificate(folder_ + "least.wcnf", folder_ + "least.trace",
                                    folder_ + "least");
    const absl::StatusOr<check::Report> report =
        check::CheckOptimum(*Open("least.wcnf"), *Open("least.trace"), *Open("least"));
    if (Complaint complaint = ComplaintOf(report, "the minimum")) return complaint;
    const bool fits = report->lower_bound >= minimum.lower && report->upper_bound == minimum.upper;
    return fits ? Complaint() : "the certificate shows other bounds";
  }

  Complaint Solve(const Call& call) {
    const Result result = solver_.Solve(ForLibrary(call.linerals));
    if (result == Result::kSatisfiable) return JudgeModel(solver_, call.linerals);
    if (result == Result::kUnsatisfiable) return JudgeFailure(call, call.linerals);
    return call.conflict_limit ? Complaint() : "a call without a conflict limit has hung";
  }

  template <typename Source>
  static Assignment ValuesOf(const Source& source) {
    Assignment values(kSessionVariables + 1);
    for (Variable variable = 1; variable < values.size(); ++variable) {
      values[variable] = source.Value(static_cast<int32_t>(variable));
    }
    return values;
  }

  template <typename Source>
  Complaint JudgeModel(const Source& source, const std::vector<Lineral>& assumptions) const {
    const Assignment values = ValuesOf(source);
    const auto holds = [&values](const auto& constraint) { return Holds(constraint, values); };
    return Holds(clauses_, values) && std::ranges::all_of(bounds_, holds) &&
                   std::ranges::all_of(assumptions, holds)
               ? Complaint()
               : "the model is false";
  }

  Complaint JudgeFailure(const Call& call, const std::vector<Lineral>& assumptions) {
    std::vector<Lineral> failed;
    for (const size_t index : solver_.FailedAssumptions()) failed.push_back(assumptions.at(index));
    if (SolveByBruteForce(Under(failed)).verdict != Verdict::kUnsatisfiable) {
      return "the clauses and the failed assumptions are satisfiable";
    }
    if (is_attached_ && failed.empty()) return JudgeRefutation("attached", failed);
    if (!call.certifies) return std::nullopt;
    solver_.SetConflictLimit(std::nullopt);
    solver_.WriteCertificate(folder_ + "call.xnf", folder_ + "call.trace");
    return JudgeRefutation("call", failed);
  }

  // A certificate of other clauses would prove nothing.
  Complaint JudgeFormula(const std::string& name, const std::vector<Lineral>& units) const {
    const bool is_right =
        !bounds_.empty() ||
        ReadFormulaFile(folder_ + name, {.takes_weights = true}).value().clauses ==
            ClausesWith(units);
    return is_right ? Complaint() : "the certificate has other clauses";
  }

  std::unique_ptr<Input> Open(const std::string& name) const {
    return Input::Open(folder_ + name).value();
  }

  Complaint JudgeRefutation(const std::string& name, const std::vector<Lineral>& failed) const {
    if (Complaint complaint = JudgeFormula(name + ".xnf", failed)) return complaint;
    return ComplaintOf(check::CheckProof(*Open(name + ".xnf"), *Open(name + ".trace")),
                       "the proof");
  }

  Complaint List(const Call& call) {
    Solver::ListOptions options;
    options.projection = call.variables;
    options.assumptions = ForLibrary(call.linerals);
    if (call.certifies) {
      options.formula_path = folder_ + "list.xnf";
      options.trace_path = folder_ + "list.trace";
      options.list_path = folder_ + "list";
    }
    Solver::Listing listing = solver_.List(options);
    const std::vector<Variable> shown(listing.Projection().begin(), listing.Projection().end());
    std::vector<uint32_t> found;
    for (Result result; (result = listing.Next()) != Result::kUnsatisfiable;) {
      if (result == Result::kUnknown && call.conflict_limit) continue;
      if (result == Result::kUnknown) return "a list without a conflict limit has hung";
      if (Complaint complaint = JudgeModel(listing, call.linerals)) return complaint;
      if (found.size() >> shown.size() != 0) return "the list repeats itself";
      uint32_t& bits = found.emplace_back();
      for (size_t index = 0; index < shown.size(); ++index)
        bits |= (listing.Value(static_cast<int32_t>(shown[index])) ? 1U : 0U) << index;
    }
    std::ranges::sort(found);
    if (found != ProjectedModels(Under(call.linerals), shown)) return "the list is wrong";
    if (!call.certifies) return std::nullopt;
    if (Complaint complaint = JudgeFormula("list.xnf", call.linerals)) return complaint;
    return ComplaintOf(check::CheckSolutions(*Open("list.xnf"), *Open("list.trace"), *Open("list")),
                       "the list");
  }

  Complaint JudgeLearned() {
    for (const Solver::Linerals& clause : std::exchange(learned_, {})) {
      std::vector<Lineral> negation;
      for (const Solver::Lineral& lineral : clause) negation.push_back(!FromLibrary(lineral));
      if (SolveByBruteForce(Under(negation)).verdict != Verdict::kUnsatisfiable) {
        return "a learned clause does not follow";
      }
    }
    return std::nullopt;
  }

  const bool is_attached_;
  const std::string folder_;
  ClauseList clauses_;
  // With any, a certificate may have further clauses.
  std::vector<Bound> bounds_;
  std::vector<Solver::Linerals> learned_;
  Solver solver_;
};

}  // namespace

std::optional<std::string> Perform(const Session& session, const std::string& folder) {
  try {
    Performer performer(session, folder);
    for (const Call& call : session.calls) {
      if (Complaint complaint = performer.Perform(call)) return complaint;
    }
  } catch (const std::exception& error) {
    return absl::StrCat("an exception: ", error.what());
  }
  return std::nullopt;
}

}  // namespace xnfkit::fuzz
