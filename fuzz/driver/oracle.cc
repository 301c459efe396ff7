#include "fuzz/driver/oracle.h"

#include <algorithm>
#include <cassert>

#include "absl/strings/str_cat.h"
#include "fuzz/driver/system_oracle.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/transforms.h"

namespace xnfkit::fuzz {
namespace {

// Behind a verified proof brute force only tests the checker, and is worth a millisecond at most.
constexpr size_t kCrossCheckVariables = 18;

Judgement WrongVerdict(Verdict verdict, const std::string& witness) {
  return Found(Fault::kWrongVerdict,
               absl::StrCat("'", std::string(VerdictLine(verdict)), "', but ", witness));
}

bool HasFalseClause(const Instance& instance) {
  return std::ranges::any_of(Editable(instance.clauses), [](const std::vector<Lineral>& clause) {
    return std::ranges::count(clause, Constant(false)) == std::ssize(clause);
  });
}

}  // namespace

Oracle::Oracle(const Runner& runner, const TestCase& test_case, Depth depth)
    : runner_(runner),
      test_case_(test_case),
      depth_(depth),
      harness_(runner, test_case.instance, "formula"),
      answers_(runner.setup().solvers.size()),
      tallies_(answers_.size()) {}

Judgement Oracle::JudgeAll() {
  for (size_t solver = 0; solver < answers_.size(); ++solver) {
    if (Judgement judgement = Judge(solver); !IsClean(judgement)) return judgement;
  }
  return Clean();
}

Judgement Oracle::Judge(size_t solver) {
  assert(solver < answers_.size() && test_case_.options.size() == answers_.size());
  XNF_ASSIGN_OR_RETURN(std::optional<Finding> finding, JudgeAnswer(solver));
  if (finding) finding->solver = solver;
  return finding;
}

absl::StatusOr<const Answer*> Oracle::AnswerOf(size_t solver) {
  std::optional<Answer>& answer = answers_[solver];
  if (!answer) {
    XNF_ASSIGN_OR_RETURN(answer,
                         harness_.Ask(solver, test_case_.options[solver], tallies_[solver]));
  }
  return &*answer;
}

Judgement Oracle::JudgeAnswer(size_t solver) {
  if (test_case_.instance.system) {
    if (Judgement judgement = JudgeReading(test_case_.instance); !IsClean(judgement))
      return judgement;
  }
  XNF_ASSIGN_OR_RETURN(const Answer* answer, AnswerOf(solver));
  if (answer->finding) return answer->finding;
  if (answer->is_list) {
    ++tallies_[solver].enumerations;
    if (answer->files.proof.empty()) return Clean();
    return ProofOracleFor(solver, *answer).CheckList(answer->output);
  }
  if (answer->verdict == Verdict::kSatisfiable) return JudgeModel(solver, *answer);
  if (answer->verdict == Verdict::kUnsatisfiable) return JudgeRefutation(solver, *answer);
  ++tallies_[solver].unknown;
  if (!runner_.setup().solvers[solver].must_answer(test_case_.options[solver])) return Clean();
  return Found(Fault::kBadOutput, "'s UNKNOWN' without a limit");
}

Judgement Oracle::JudgeModel(size_t solver, const Answer& answer) {
  Tally& tally = tallies_[solver];
  ++tally.satisfiable;
  if (!answer.has_model) {
    Judgement judgement = Contradict(answer.verdict, kMaxBruteForceVariables);
    return IsClean(judgement) ? AskAgainScrambled(solver, answer.verdict) : judgement;
  }
  ++tally.models_checked;
  const SolverUnderTest& command = runner_.setup().solvers[solver];
  const bool is_system = test_case_.instance.system && command.encoding() == Encoding::kXnf;
  if (is_system && command.is_xnf_solve()) {
    Judgement judgement = JudgeNamedModel(test_case_.instance, answer.output);
    if (!IsClean(judgement)) return judgement;
  }
  if (test_case_.instance.objective) return JudgeCost(solver, answer);
  if (depth_ == Depth::kCheck || !command.is_xnf_solve()) return Clean();
  return ProofOracleFor(solver, answer).CheckModel(answer.output, is_system);
}

Judgement Oracle::JudgeCost(size_t solver, const Answer& answer) {
  const SolverUnderTest& command = runner_.setup().solvers[solver];
  if (!answer.claims_optimum && command.must_answer(test_case_.options[solver])) {
    return Found(Fault::kBadOutput, "no optimum without a limit");
  }
  tallies_[solver].optima += answer.claims_optimum ? 1 : 0;
  // Some model is known to cost so much, and within the reach of brute force none costs less.
  Weight known_cost = answer.cost;
  const Truth truth = SolveByBruteForce(test_case_.instance);
  if (truth.verdict == Verdict::kSatisfiable) known_cost = truth.least_cost;
  for (size_t other = 0; truth.verdict == Verdict::kUnknown && other < answers_.size(); ++other) {
    XNF_ASSIGN_OR_RETURN(const Answer* witness, AnswerOf(other));
    if (witness->has_model) known_cost = std::min(known_cost, witness->cost);
  }
  if (answer.claims_optimum && known_cost < answer.cost) {
    return Found(Fault::kWrongVerdict, absl::StrCat("the optimum is said to be ", answer.cost,
                                                    ", but a model costs ", known_cost));
  }
  // Only xnf-solve promises a proof of a lower bound when it stops early.
  if (command.proof_kind() == ProofKind::kNone ||
      !(answer.claims_optimum || command.is_xnf_solve())) {
    return Clean();
  }
  ProofOracle oracle = ProofOracleFor(solver, answer);
  Judgement judgement = oracle.CheckCost(
      answer.output, {answer.claims_optimum ? answer.cost : 0, known_cost, answer.cost});
  return IsClean(judgement) && depth_ != Depth::kCheck ? oracle.Translate(depth_) : judgement;
}

ProofOracle Oracle::ProofOracleFor(size_t solver, const Answer& answer) {
  return {runner_, test_case_, solver, answer.files, tallies_[solver]};
}

Judgement Oracle::JudgeRefutation(size_t solver, const Answer& answer) {
  ++tallies_[solver].unsatisfiable;
  const SolverUnderTest& command = runner_.setup().solvers[solver];
  // Other solvers take an empty input clause for a proof already, and add nothing. The encoding
  // of a system may have one.
  if (command.proof_kind() == ProofKind::kNone ||
      (!command.is_xnf_solve() &&
       (test_case_.instance.system || HasFalseClause(test_case_.instance)))) {
    Judgement judgement = Contradict(answer.verdict, kMaxBruteForceVariables);
    return IsClean(judgement) ? AskAgainScrambled(solver, answer.verdict) : judgement;
  }
  const std::string clausal_format = command.ClausalFormat(test_case_.options[solver]);
  ProofOracle oracle = ProofOracleFor(solver, answer);
  XNF_ASSIGN_OR_RETURN(const std::optional<Finding> rejection, oracle.CheckProof(clausal_format));
  XNF_ASSIGN_OR_RETURN(
      const std::optional<Finding> wrong,
      Contradict(answer.verdict, rejection ? kMaxBruteForceVariables : kCrossCheckVariables));
  if (rejection) return wrong ? wrong : rejection;
  if (wrong) return Found(Fault::kChecker, "the proof was verified: " + wrong->detail);
  // A clausal proof may have RAT steps, which LRUP(⊕) cannot express.
  if (depth_ == Depth::kCheck || command.encoding() != Encoding::kXnf || !clausal_format.empty())
    return Clean();
  return oracle.Translate(depth_);
}

Judgement Oracle::Contradict(Verdict verdict, size_t max_brute_force_variables) {
  const Instance& instance = test_case_.instance;
  if (instance.answer == verdict) return Clean();
  if (brute_force_ == Verdict::kUnknown) {
    brute_force_ = SolveByBruteForce(instance, max_brute_force_variables).verdict;
  }
  if (brute_force_ == verdict) return Clean();
  if (brute_force_ != Verdict::kUnknown) return WrongVerdict(verdict, "brute force disagrees");
  for (size_t other = 0; other < answers_.size(); ++other) {
    XNF_ASSIGN_OR_RETURN(const Answer* answer, AnswerOf(other));
    const std::string& name = runner_.setup().solvers[other].text();
    if (answer->has_model) {
      if (verdict == Verdict::kSatisfiable) return Clean();
      return WrongVerdict(verdict, name + " has a model");
    }
    if (verdict == Verdict::kSatisfiable && answer->verdict == Verdict::kUnsatisfiable) {
      return WrongVerdict(verdict, "without a model, and " + name + " disagrees");
    }
  }
  if (instance.answer == Verdict::kUnknown) return Clean();
  return WrongVerdict(verdict, "the formula was built to have the other answer");
}

Judgement Oracle::AskAgainScrambled(size_t solver, Verdict verdict) {
  if (test_case_.instance.answer == verdict || brute_force_ == verdict) return Clean();
  // Seeded by the formula, so that a replay meets the same scrambling.
  Random random(test_case_.instance.clauses.size());
  const Instance scrambled = Scramble(test_case_.instance, random);
  XNF_ASSIGN_OR_RETURN(const Answer answer,
                       Harness(runner_, scrambled, "scrambled")
                           .Ask(solver, test_case_.options[solver], tallies_[solver]));
  if (answer.finding) {
    return Found(answer.finding->fault, "on an equivalent formula, " + answer.finding->detail);
  }
  if (answer.verdict == verdict || answer.verdict == Verdict::kUnknown) return Clean();
  return WrongVerdict(verdict, "not on an equivalent formula");
}

}  // namespace xnfkit::fuzz
