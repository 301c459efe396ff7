#include "fuzz/targets/targets.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "checker/check/check.h"
#include "formats/formula_writer.h"
#include "formats/proof_reader.h"
#include "formats/proof_writer.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/targets/support.h"

namespace xnfkit::fuzz {
namespace {

using Steps = std::vector<ProofStep>;

constexpr Variable kMaxJudgedVariable = 14;
// Enough to take a formula past the width of a word, where the checker changes its algebra.
constexpr Variable kLiftedVariables = 70;

std::string FormulaText(Variable variable_count, const ClauseList& clauses) {
  return Written([&](Output& output) { WriteFormula(output, variable_count, clauses); });
}

std::optional<Steps> ReadSteps(const std::string& bytes, const ProofReaderOptions& options) {
  const std::unique_ptr<Input> input = InputOf(bytes);
  const auto reader = OpenProof(*input, options);
  if (!reader.ok()) return std::nullopt;
  Steps steps;
  for (ProofStep step;;) {
    const absl::StatusOr<bool> more = (*reader)->Next(step);
    if (!more.ok()) return std::nullopt;
    if (!*more) return steps;
    if (step.is_packed) Unpack(step.packed, step.clause);
    if (step.kind == ProofStep::Kind::kAdd || !step.ids.empty()) steps.push_back(step);
  }
}

// What ProofWriter asks for.
bool IsWritable(const Steps& steps) {
  ClauseId last_id = 0;
  return std::ranges::all_of(steps, [&](const ProofStep& step) {
    if (step.kind == ProofStep::Kind::kDelete) return true;
    return step.candidates.empty() && std::exchange(last_id, step.id) < step.id;
  });
}

std::string ProofBytes(const Steps& steps, ProofFormat format) {
  return Written([&](Output& output) {
    const std::unique_ptr<ProofWriter> writer = MakeProofWriter(output, format, std::nullopt);
    for (const ProofStep& step : steps) {
      if (step.kind == ProofStep::Kind::kAdd) {
        writer->Add(step.id, step.clause, step.ids);
      } else {
        writer->Delete(step.ids);
      }
    }
  });
}

// Binary LRUP(⊕) has no way to write the constant false, and leaves it out.
bool IsSameStep(const ProofStep& written, const ProofStep& read, ProofFormat format) {
  std::vector<Lineral> linerals = LineralsOf(written.clause);
  if (format == ProofFormat::kLrupBinary) std::erase(linerals, Constant(false));
  return written.kind == read.kind && written.id == read.id && written.ids == read.ids &&
         linerals == LineralsOf(read.clause);
}

bool IsSmall(ClauseView clause) {
  bool small = true;
  for (const LineralView lineral : clause) {
    small = small && (lineral.variables.empty() || lineral.variables.back() <= kMaxJudgedVariable);
  }
  return small;
}

void RequireImplied(ClauseList clauses, ClauseView lemma) {
  if (!IsSmall(lemma)) return;
  for (const Lineral& lineral : LineralsOf(lemma)) clauses.Add(ClauseOf({!lineral}));
  Require(BruteForce(clauses) == Verdict::kUnsatisfiable, "what the checker accepts follows");
}

// Replaces each variable by the sum of `lift` new ones, which changes the validity of no step.
Clause Lifted(ClauseView clause, Variable lift) {
  Clause lifted;
  for (const LineralView lineral : clause) {
    Lineral sum = Constant(lineral.negated);
    for (const Variable variable : lineral.variables) {
      sum.variables.resize(sum.variables.size() + lift);
      std::iota(sum.variables.end() - lift, sum.variables.end(), (variable - 1) * lift + 1);
    }
    lifted.Add(sum);
  }
  return lifted;
}

// A formula that is small enough for brute force to say what may be accepted.
class Referee {
 public:
  explicit Referee(const Formula& formula) : formula_(formula) {}

  void JudgeProof(const std::string& formula_text, const std::string& proof,
                  const check::Options& options, const std::optional<Steps>& steps) const {
    check::Statistics statistics;
    const auto report =
        check::CheckProof(*InputOf(formula_text), *InputOf(proof), options, &statistics);
    if (!report.ok()) return;
    if (report->verified()) RequireImplied(formula_.clauses, ClauseView());
    // Every step has passed, and only RAT lemmas need not follow from the formula.
    if (report->outcome != check::Outcome::kNoEmptyClause || statistics.rat_lemmas > 0) return;
    for (const ProofStep& step : steps.value_or(Steps())) {
      if (step.kind == ProofStep::Kind::kAdd) RequireImplied(formula_.clauses, step.clause);
    }
  }

  // Lets mutations of one text reach the rules of traces, and the algebra of wide formulas.
  void JudgeRewritten(const Steps& steps, ProofFormat format, bool lifted) const {
    const auto occurring = static_cast<Variable>(OccurringVariables(formula_.clauses).size());
    const Variable lift = lifted ? kLiftedVariables / std::max<Variable>(occurring, 1) + 1 : 1;
    ClauseList clauses;
    for (size_t index = 0; index < formula_.clauses.size(); ++index) {
      clauses.Add(Lifted(formula_.clauses[index], lift));
    }
    Steps rewritten = steps;
    for (ProofStep& step : rewritten) step.clause = Lifted(step.clause, lift);
    JudgeProof(FormulaText(kMaxJudgedVariable * lift, clauses), ProofBytes(rewritten, format),
               {.format = format}, steps);
  }

  void JudgeModel(const std::string& model) const {
    const absl::StatusOr<SolverOutput> output = ReadSolverOutput(*InputOf(model));
    Require(output.ok(), "a verified model can be read");
    // A partial model must hold however it is completed.
    for (const bool unassigned : {false, true}) {
      Assignment values(kMaxJudgedVariable + 1, unassigned);
      for (const int32_t literal : output->literals) {
        const auto variable = static_cast<Variable>(std::abs(literal));
        if (variable <= kMaxJudgedVariable) values[variable] = literal > 0;
      }
      Require(Holds(formula_.clauses, values), "a verified model is true");
    }
  }

 private:
  const Formula& formula_;
};

}  // namespace

void FuzzFormulaReader(const std::string& bytes) {
  if (IsTooLong(bytes)) return;
  ReadSolverOutput(*InputOf(bytes)).IgnoreError();
  const absl::StatusOr<Formula> formula = ReadFormula(*InputOf(bytes));
  const absl::StatusOr<Formula> strict = ReadFormula(*InputOf(bytes), {.strict = true});
  Require(!strict.ok() || (formula.ok() && formula->clauses == strict->clauses),
          "strictness only refuses");
  if (!formula.ok()) return;
  const absl::StatusOr<Formula> again = ReadFormula(
      *InputOf(FormulaText(formula->summary.variable_count, formula->clauses)), {.strict = true});
  Require(again.ok() && again->clauses == formula->clauses &&
              again->summary.fingerprint == formula->summary.fingerprint,
          "a formula reads the same once written");
}

void FuzzProofReader(const std::string& bytes) {
  if (IsTooLong(bytes)) return;
  for (const ProofFormat format :
       {ProofFormat::kLrat, ProofFormat::kLratBinary, ProofFormat::kLrupBinary}) {
    ReadSteps(bytes, {.format = format});
  }
  // The length stands in for the choices that a caller makes.
  ProofReaderOptions options;
  options.input_clause_count = bytes.size() % 5;
  options.keep_packed = bytes.size() % 2 == 0;
  const std::optional<Steps> steps = ReadSteps(bytes, options);
  if (!steps || !IsWritable(*steps)) return;
  for (const ProofFormat format :
       {ProofFormat::kTrace, ProofFormat::kLrup, ProofFormat::kLrupBinary}) {
    const std::optional<Steps> again = ReadSteps(ProofBytes(*steps, format), {.format = format});
    const auto is_same = [format](const ProofStep& written, const ProofStep& read) {
      return IsSameStep(written, read, format);
    };
    Require(again && std::ranges::equal(*steps, *again, is_same),
            "a proof reads the same once written");
  }
}

void FuzzChecker(const std::string& bytes) {
  constexpr std::string_view kSeparator = "\n=\n";
  const size_t cut = bytes.find(kSeparator);
  if (cut == std::string::npos) return;
  const std::string formula_text = bytes.substr(0, cut + 1);
  const std::string evidence = bytes.substr(cut + kSeparator.size());
  if (IsTooLong(formula_text) || IsTooLong(evidence)) return;
  const absl::StatusOr<Formula> formula = ReadFormula(*InputOf(formula_text));
  if (!formula.ok()) return;

  check::Options options;
  options.strict = bytes.size() % 4 == 0;
  options.explain = true;
  const auto model = check::CheckModel(*InputOf(formula_text), *InputOf(evidence), options);
  if (formula->summary.max_variable > kMaxJudgedVariable) {
    check::CheckProof(*InputOf(formula_text), *InputOf(evidence), options).IgnoreError();
    return;
  }
  const Referee referee(*formula);
  if (model.ok() && model->verified()) referee.JudgeModel(evidence);
  ProofReaderOptions reading;
  reading.input_clause_count = formula->clauses.size();
  const std::optional<Steps> steps = ReadSteps(evidence, reading);
  referee.JudgeProof(formula_text, evidence, options, steps);
  const auto is_small = [](const ProofStep& step) { return IsSmall(step.clause); };
  if (!steps || !IsWritable(*steps) || !std::ranges::all_of(*steps, is_small)) return;
  referee.JudgeRewritten(*steps, ProofFormat::kTrace, /*lifted=*/false);
  referee.JudgeRewritten(*steps, ProofFormat::kTrace, /*lifted=*/true);
  referee.JudgeRewritten(*steps, ProofFormat::kLrupBinary, /*lifted=*/true);
}

}  // namespace xnfkit::fuzz
