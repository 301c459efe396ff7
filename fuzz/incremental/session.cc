#include "fuzz/incremental/session.h"

#include <xnfkit/solver.h>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "checker/check/check.h"
#include "fuzz/driver/option_table.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/draw.h"
#include "solver/core/options.h"

namespace xnfkit::fuzz {
namespace {

constexpr Variable kMaxVariables = 14;
constexpr double kHangSeconds = 60;

using Complaint = std::optional<std::string>;

OptionTable SolverOptions() {
  std::string listing;
  for (const solver::OptionInfo& row : solver::OptionTable()) {
    absl::StrAppend(&listing,
                    absl::StrJoin({row.name, row.kind, row.default_value, row.min, row.max}, "\t"),
                    "\n");
  }
  return OptionTable::Parse(listing).value();
}

// From "--name=value", "--name" or "--no-name".
Call OptionCall(const std::string& argument) {
  if (argument.starts_with("--no-")) return {Call::Kind::kSetOption, argument.substr(5), "false"};
  const std::pair<std::string, std::string> parts = absl::StrSplit(argument.substr(2), '=');
  return {Call::Kind::kSetOption, parts.first, parts.second.empty() ? "true" : parts.second};
}

// Assumptions may be constant, depend on one another, or name variables that no clause has.
void AddSolveCalls(Session& session, Variable variable_count, Random& random) {
  Call call;
  for (uint64_t left = random.Below(5); left > 0; --left) {
    const auto terms = random.Pick<uint64_t>({1, 1, 1, 1, 1, 2, 2, 3, 3, 6, 0});
    Lineral assumption = RandomSparseLineral(terms, variable_count + 1, random);
    if (!call.linerals.empty() && random.OneIn(5)) {
      assumption =
          Constant(assumption.negated) ^ call.linerals.front() ^ random.Pick(call.linerals);
    }
    call.linerals.push_back(assumption);
  }
  while (random.OneIn(4)) {
    session.calls.push_back(call);
    session.calls.back().conflict_limit = random.Below(4);
  }
  if (!random.OneIn(8)) session.calls.push_back(call);
}

std::vector<int32_t> LiteralsOf(const Lineral& lineral) {
  if (lineral == Constant(true)) return {1, -1};
  std::vector<int32_t> literals(lineral.variables.begin(), lineral.variables.end());
  if (lineral.negated) literals.front() = -literals.front();
  return literals;
}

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

class Performer {
 public:
  Performer(bool with_proof, const std::string& folder)
      : with_proof_(with_proof), trace_(folder + "/trace"), formula_(folder + "/formula.xnf") {
    if (with_proof) solver_.AttachProof(trace_, formula_);
    solver_.SetTimeLimit(kHangSeconds);
    solver_.SetLearnCallback(
        [this](const Solver::Linerals& clause) { learned_.push_back(clause); });
  }

  Complaint Perform(const Call& call) {
    if (call.kind == Call::Kind::kSetOption) {
      solver_.SetOption(call.option_name, call.option_value);
    } else if (call.kind == Call::Kind::kAddClause) {
      solver_.AddClause(ForLibrary(call.linerals));
      clauses_.Add(ClauseOf(call.linerals));
    } else {
      const Complaint complaint = Solve(call);
      return complaint ? complaint : JudgeLearned();
    }
    return std::nullopt;
  }

 private:
  ClauseList ClausesWith(const std::vector<Lineral>& units) const {
    ClauseList clauses = clauses_;
    for (const Lineral& unit : units) clauses.Add(ClauseOf({unit}));
    return clauses;
  }

  Complaint Solve(const Call& call) {
    solver_.SetConflictLimit(call.conflict_limit);
    const Solver::Result result = solver_.Solve(ForLibrary(call.linerals));
    if (result == Solver::Result::kSatisfiable) return JudgeModel(call.linerals);
    if (result == Solver::Result::kUnsatisfiable) return JudgeFailure(call.linerals);
    return call.conflict_limit ? Complaint() : "a call without a conflict limit has hung";
  }

  Complaint JudgeModel(const std::vector<Lineral>& assumptions) const {
    Assignment values(kMaxVariables + 2);
    for (Variable variable = 1; variable < values.size(); ++variable) {
      values[variable] = solver_.Value(static_cast<int32_t>(variable));
    }
    return Holds(ClausesWith(assumptions), values) ? Complaint() : "the model is false";
  }

  Complaint JudgeFailure(const std::vector<Lineral>& assumptions) const {
    std::vector<Lineral> failed;
    for (const size_t index : solver_.FailedAssumptions()) failed.push_back(assumptions.at(index));
    if (BruteForce(ClausesWith(failed)) != Verdict::kUnsatisfiable) {
      return "the clauses and the failed assumptions are satisfiable";
    }
    if (!with_proof_ || !failed.empty()) return std::nullopt;
    const auto formula = Input::Open(formula_);
    const auto trace = Input::Open(trace_);
    if (!formula.ok() || !trace.ok()) return "the proof or its formula is missing";
    const auto report = check::CheckProof(**formula, **trace);
    return report.ok() && report->verified() ? Complaint() : "the proof is not verified";
  }

  Complaint JudgeLearned() {
    for (const Solver::Linerals& clause : std::exchange(learned_, {})) {
      std::vector<Lineral> negation;
      for (const Solver::Lineral& lineral : clause) negation.push_back(!FromLibrary(lineral));
      if (BruteForce(ClausesWith(negation)) != Verdict::kUnsatisfiable) {
        return "a learned clause does not follow";
      }
    }
    return std::nullopt;
  }

  bool with_proof_;
  std::string trace_;
  std::string formula_;
  ClauseList clauses_;
  std::vector<Solver::Linerals> learned_;
  Solver solver_;
};

std::string BracedList(const std::vector<Lineral>& linerals) {
  const auto braced = [](std::string* text, const Lineral& lineral) {
    absl::StrAppend(text, "{", absl::StrJoin(LiteralsOf(lineral), ", "), "}");
  };
  return "{" + absl::StrJoin(linerals, ", ", braced) + "}";
}

}  // namespace

Session DrawSession(Random& random) {
  static const OptionTable table = SolverOptions();
  Session session;
  session.with_proof = random.OneIn(5);
  for (const std::string& argument : table.Draw(random)) {
    session.calls.push_back(OptionCall(argument));
  }
  session.calls.push_back(OptionCall(absl::StrCat("--seed=", random.Below(1000))));
  if (random.OneIn(5)) session.calls.push_back(OptionCall("--plain"));

  DrawSettings settings;
  settings.size = 70;
  settings.families = {"mixed", "dense", "sparse", "cnf", "cnf-xor", "tseitin", "matching"};
  settings.max_variables = kMaxVariables;
  const Instance instance = DrawInstance(settings, random).value().instance;
  const uint64_t rarity = instance.clauses.size() / random.Between(1, 8) + 1;
  for (std::vector<Lineral>& clause : Editable(instance.clauses)) {
    if (!session.with_proof && random.OneIn(rarity)) {
      AddSolveCalls(session, instance.variable_count, random);
    }
    session.calls.push_back({.kind = Call::Kind::kAddClause, .linerals = std::move(clause)});
  }
  for (uint64_t left = random.Below(6); left > 0; --left) {
    AddSolveCalls(session, instance.variable_count, random);
  }
  session.calls.emplace_back();
  return session;
}

std::optional<std::string> Perform(const Session& session, const std::string& folder) {
  try {
    Performer performer(session.with_proof, folder);
    for (const Call& call : session.calls) {
      if (Complaint complaint = performer.Perform(call)) return complaint;
    }
  } catch (const std::exception& error) {
    return absl::StrCat("an exception: ", error.what());
  }
  return std::nullopt;
}

std::string ProgramOf(const Session& session) {
  std::string text = "xnfkit::Solver solver;";
  if (session.with_proof) text += "\nsolver.AttachProof(\"trace\", \"formula.xnf\");";
  std::optional<uint64_t> limit;
  for (const Call& call : session.calls) {
    if (call.kind == Call::Kind::kSetOption) {
      absl::StrAppend(&text, "\nsolver.SetOption(\"", call.option_name, "\", \"", call.option_value,
                      "\");");
      continue;
    }
    const bool solves = call.kind == Call::Kind::kSolve;
    if (solves && std::exchange(limit, call.conflict_limit) != call.conflict_limit) {
      absl::StrAppend(&text, "\nsolver.SetConflictLimit(",
                      limit ? absl::StrCat(*limit) : "std::nullopt", ");");
    }
    absl::StrAppend(&text, solves ? "\nsolver.Solve(" : "\nsolver.AddClause(",
                    BracedList(call.linerals), ");");
  }
  return text;
}

}  // namespace xnfkit::fuzz
