#include "fuzz/driver/proof_oracle.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "formats/problem.h"
#include "fuzz/driver/assumptions.h"
#include "fuzz/driver/system_oracle.h"
#include "fuzz/generators/brute_force.h"

namespace xnfkit::fuzz {
namespace {

constexpr size_t kCoreBruteForce = 16;
// LRAT of dense parities can be 5,000 times as large as their trace, and checking a gigabyte of it
// would pass for a hang.
constexpr off_t kMaxParityProofForLrat = off_t{32} << 10;

bool IsLargerThan(const std::string& path, off_t bytes) {
  struct stat file {};
  return stat(path.c_str(), &file) == 0 && file.st_size > bytes;
}

// The failed assumptions come before it.
std::string VerdictLineIn(const std::string& checker_output) {
  const std::vector<std::string> lines = absl::StrSplit(checker_output, '\n', absl::SkipEmpty());
  return lines.empty() ? "" : lines.back();
}

bool IsVerified(const ProcessResult& checker) {
  return checker.exit_code == 0 && VerdictLineIn(checker.output).starts_with("s VERIFIED");
}

bool IsKnownSatisfiable(const PolynomialSystem& system) {
  if (system.variable_count() > kMaxSystemVariables) return false;
  TruthTable is_excluded;
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    is_excluded |= TableOf(EquationOf(system.polynomials[index]));
  }
  return !is_excluded.all();
}

}  // namespace

Judgement ProofOracle::CheckCore(const std::string& path) const {
  absl::StatusOr<Problem> core = ReadProblemFile(path, {.strict = true, .takes_weights = true});
  if (!core.ok()) return Found(Fault::kTrimmer, "the core is not a well-formed formula");
  if (auto* formula = std::get_if<Formula>(&*core)) {
    const Truth truth = SolveByBruteForce(InstanceOf(std::move(*formula)), kCoreBruteForce);
    if (truth.verdict != Verdict::kSatisfiable) return Clean();
    if (costs_ && truth.least_cost >= costs_->claimed) return Clean();
  } else if (!IsKnownSatisfiable(std::get<PolynomialSystem>(*core))) {
    return Clean();
  }
  return Found(Fault::kTrimmer,
               costs_ ? "the core has a model below the lower bound" : "the core is satisfiable");
}

Judgement ProofOracle::JudgeCosts(const std::string& checker_output, Fault maker,
                                  const std::string& what) {
  if (!costs_) return Clean();
  const std::string line = VerdictLineIn(checker_output);
  const std::vector<std::string> words = absl::StrSplit(line, ' ');
  const std::string said = absl::StrCat("'", line, "' for ", what, ", but ");
  Weight lower = 0;
  Weight upper = 0;
  if (words.size() < 4 || !absl::SimpleAtoi(words[3], &lower) ||
      !absl::SimpleAtoi(words.back(), &upper) || upper != costs_->of_model) {
    return Found(Fault::kChecker, absl::StrCat(said, "the model costs ", costs_->of_model));
  }
  if (lower > costs_->reached) {
    return Found(Fault::kChecker, absl::StrCat(said, "a model costs ", costs_->reached));
  }
  if (lower < costs_->claimed) {
    return Found(maker, absl::StrCat(said, "it should show ", costs_->claimed));
  }
  if (maker == Fault::kBadProof) costs_->claimed = lower;
  return Clean();
}

Judgement ProofOracle::Verify(const std::vector<std::string>& arguments, Fault maker,
                              const std::string& what) {
  std::vector<std::string> command = {runner_.setup().checker, "-q"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, runner_.Run(command, tally_));
  if (IsVerified(result)) return JudgeCosts(result.output, maker, what);
  if (result.exit_code == 1 || result.exit_code == 2) {
    return Found(maker, "xnf-check rejects " + what + ": " + runner_.Describe(result));
  }
  return Found(Fault::kChecker, "xnf-check fails on " + what + ": " + runner_.Describe(result));
}

Judgement ProofOracle::AskVerifier(const std::vector<std::string>& arguments,
                                   const std::string& what) {
  if (runner_.setup().verifier.empty()) return Clean();
  std::vector<std::string> command = {runner_.setup().verifier, "-q"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, runner_.Run(command, tally_));
  if (!IsVerified(result)) {
    return Found(Fault::kChecker, "xnf-check accepts " + what +
                                      ", but xnf-verify does not: " + runner_.Describe(result));
  }
  ++tally_.formally_verified;
  return JudgeCosts(result.output, Fault::kChecker, what + " in xnf-verify");
}

Judgement ProofOracle::AskCakeLpr(const std::string& cnf, const std::string& lrat, Fault maker) {
  const std::string& cake_lpr = runner_.setup().cake_lpr;
  if (cake_lpr.empty()) return Clean();
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, runner_.Run({cake_lpr, cnf, lrat}, tally_));
  // Its exit code does not tell acceptance from rejection.
  if (absl::StrContains(result.output, "s VERIFIED UNSAT")) return Clean();
  return Found(maker, cake_lpr + " does not verify the proof: " + runner_.Describe(result));
}

Judgement ProofOracle::CheckProof(const std::string& clausal_format) {
  if (access(files_.proof.c_str(), R_OK) != 0) {
    return Found(Fault::kBadProof, "no proof was written");
  }
  ++tally_.proofs_checked;
  std::vector<std::string> arguments = WithAssumptions({files_.formula, files_.proof}, instance_);
  if (costs_) arguments.insert(arguments.end(), {"--model", model_path_});
  if (!clausal_format.empty()) {
    arguments.insert(arguments.end(), {"--format", clausal_format});
  } else if (solver_.is_xnf_solve()) {
    arguments.emplace_back("--strict");
  }
  // A wrong lemma is a fault even if this refutation does not use it.
  if (solver_.proof_kind() == ProofKind::kDrat || clausal_format.starts_with("drat")) {
    arguments.emplace_back("--forward");
  }
  Judgement judgement = Verify(arguments, Fault::kBadProof, "the proof");
  if (!IsClean(judgement) || !clausal_format.starts_with("lrat")) return judgement;
  return AskCakeLpr(files_.formula, files_.proof, Fault::kBadProof);
}

Judgement ProofOracle::CheckModel(const std::string& solver_output, bool is_system) {
  XNF_ASSIGN_OR_RETURN(const std::string path, runner_.Save("output", solver_output));
  Judgement judgement = Verify(WithAssumptions({files_.formula, "--model", path}, instance_),
                               Fault::kChecker, "a true model");
  return IsClean(judgement) && !is_system
             ? AskVerifier({files_.formula, "--model", path}, "a true model")
             : judgement;
}

Judgement ProofOracle::CheckList(const std::string& solver_output) {
  XNF_ASSIGN_OR_RETURN(const std::string path, runner_.Save("output", solver_output));
  ++tally_.proofs_checked;
  return Verify(WithAssumptions({files_.formula, files_.proof, "--solutions", path}, instance_),
                Fault::kBadProof, "the proof of a true list");
}

Judgement ProofOracle::CheckCost(const std::string& solver_output, const ExpectedCosts& costs) {
  model_path_ = files_.model;
  if (model_path_.empty()) {
    XNF_ASSIGN_OR_RETURN(model_path_, runner_.Save("output", solver_output));
  }
  costs_ = costs;
  return CheckProof("");
}

absl::StatusOr<ProcessResult> ProofOracle::Trim(const std::string& format,
                                                const std::vector<std::string>& arguments) {
  std::vector<std::string> command = {runner_.setup().trimmer, "-q",        "--to", format,
                                      files_.formula,          files_.proof};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return runner_.Run(WithAssumptions(command, instance_), tally_);
}

Judgement ProofOracle::JudgeTrimming(const std::string& format,
                                     const ProcessResult& trimmer) const {
  if (trimmer.exit_code == 0) return Clean();
  return Found(Fault::kTrimmer, "xnf-trim --to " + format +
                                    " fails on a verified proof: " + runner_.Describe(trimmer));
}

Judgement ProofOracle::TrimToLinear(const std::string& format, bool is_system) {
  const std::string trimmed = runner_.FreshPath("trimmed");
  const std::string core = runner_.FreshPath("core.xnf");
  std::vector<std::string> outputs = {trimmed, "--core", core};
  std::string refuted = files_.formula;
  if ((is_system && format != "trace") || !instance_.assumptions.empty()) {
    refuted = runner_.FreshPath("refuted.xnf");
    outputs.insert(outputs.end(), {"--xnf", refuted});
  }
  XNF_ASSIGN_OR_RETURN(const ProcessResult trimmer, Trim(format, outputs));
  Judgement judgement = JudgeTrimming(format, trimmer);
  if (IsClean(judgement)) judgement = CheckCore(core);
  if (!IsClean(judgement)) return judgement;
  const std::string what = "the trimmed " + format;
  std::vector<std::string> evidence = {refuted, trimmed};
  if (costs_) evidence.insert(evidence.end(), {"--model", model_path_});
  std::vector<std::string> strictly = evidence;
  strictly.emplace_back("--strict");
  judgement = Verify(strictly, Fault::kTrimmer, what);
  return IsClean(judgement) && format != "trace" ? AskVerifier(evidence, what) : judgement;
}

Judgement ProofOracle::TrimToLrat(const std::string& format, bool plain_cnf) {
  const std::string lrat = runner_.FreshPath("lrat");
  const std::string encoded = runner_.FreshPath("refuted.cnf");
  const std::string& refuted = plain_cnf ? files_.formula : encoded;
  XNF_ASSIGN_OR_RETURN(const ProcessResult trimmer, Trim(format, {lrat, "--cnf", encoded}));
  // Without weights or this option, a solver must keep the way to LRAT open.
  const bool may_be_extended = instance_.has_weights() || solver_.Mentions("--extended") ||
                               std::ranges::count(options_, "--extended") > 0;
  if (may_be_extended && trimmer.exit_code == 2 &&
      absl::StrContains(trimmer.errors, " extended step")) {
    return Clean();
  }
  Judgement judgement = JudgeTrimming(format, trimmer);
  if (IsClean(judgement)) {
    judgement = Verify({"--format", format, refuted, lrat}, Fault::kTrimmer, "the " + format);
  }
  return IsClean(judgement) ? AskCakeLpr(refuted, lrat, Fault::kTrimmer) : judgement;
}

Judgement ProofOracle::Translate(Depth depth) {
  ++tally_.proofs_translated;
  const bool is_system = instance_.system.has_value();
  if (is_system) {
    Judgement judgement = JudgeMutants(runner_, instance_, files_, depth, tally_);
    if (!IsClean(judgement)) return judgement;
  }
  const auto formats = [&](const std::vector<std::string>& all) {
    if (depth == Depth::kEveryFormat) return all;
    const size_t count = is_system ? instance_.system->equations.size() : instance_.clauses.size();
    return std::vector<std::string>{all[count % all.size()]};
  };
  for (const std::string& format : formats({"lrup", "lrup-binary", "trace"})) {
    if (Judgement judgement = TrimToLinear(format, is_system); !IsClean(judgement))
      return judgement;
  }
  if (costs_) return Clean();
  const bool plain_cnf = !is_system && !instance_.has_weights() && instance_.assumptions.empty() &&
                         IsClausal(instance_.clauses, /*allow_xors=*/false);
  if (!plain_cnf && IsLargerThan(files_.proof, kMaxParityProofForLrat)) return Clean();
  for (const std::string& format : formats({"lrat", "lrat-binary"})) {
    if (Judgement judgement = TrimToLrat(format, plain_cnf); !IsClean(judgement)) return judgement;
  }
  return Clean();
}

}  // namespace xnfkit::fuzz
