#include "fuzz/driver/proof_oracle.h"

#include <unistd.h>

#include "absl/strings/match.h"
#include "formats/formula.h"
#include "fuzz/generators/brute_force.h"

namespace xnfkit::fuzz {
namespace {

constexpr size_t kCoreBruteForce = 16;

Judgement CheckCore(const std::string& path) {
  const absl::StatusOr<Formula> core = ReadFormulaFile(path, {.strict = true});
  if (!core.ok()) return Found(Fault::kTrimmer, "the core is not a well-formed formula");
  if (BruteForce(core->clauses, kCoreBruteForce) == Verdict::kSatisfiable) {
    return Found(Fault::kTrimmer, "the core is satisfiable");
  }
  return Clean();
}

}  // namespace

Judgement ProofOracle::Verify(const std::vector<std::string>& arguments, Fault maker,
                              const std::string& what) {
  std::vector<std::string> command = {workshop_.setup().checker, "-q"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, workshop_.Run(command, tally_));
  if (result.exit_code == 0 && absl::StrContains(result.output, "s VERIFIED")) return Clean();
  if (result.exit_code == 1 || result.exit_code == 2) {
    return Found(maker, "xnf-check rejects " + what + ": " + workshop_.Describe(result));
  }
  return Found(Fault::kChecker, "xnf-check fails on " + what + ": " + workshop_.Describe(result));
}

// Their exit codes do not tell acceptance from rejection.
Judgement ProofOracle::AskOutsider(const std::vector<std::string>& arguments,
                                   const std::string& approval, Fault maker) {
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, workshop_.Run(arguments, tally_));
  if (absl::StrContains(result.output, approval)) return Clean();
  return Found(maker, arguments[0] + " does not verify the proof: " + workshop_.Describe(result));
}

Judgement ProofOracle::CheckProof() {
  if (access(files_.proof.c_str(), R_OK) != 0) {
    return Found(Fault::kBadProof, "no proof was written");
  }
  ++tally_.proofs_checked;
  if (solver_.proof_kind() == ProofKind::kDrat) {
    return AskOutsider({workshop_.setup().drat_trim, files_.formula, files_.proof}, "s VERIFIED",
                       Fault::kBadProof);
  }
  std::vector<std::string> arguments = {files_.formula, files_.proof};
  if (solver_.is_xnf_solve()) arguments.emplace_back("--strict");
  return Verify(arguments, Fault::kBadProof, "the proof");
}

Judgement ProofOracle::CheckModel(const std::string& solver_output) {
  XNF_ASSIGN_OR_RETURN(const std::string path, workshop_.Save("output", solver_output));
  return Verify({files_.formula, "--model", path}, Fault::kChecker, "a true model");
}

Judgement ProofOracle::Trim(const std::string& format, const std::vector<std::string>& arguments) {
  std::vector<std::string> command = {
      workshop_.setup().trimmer, "-q", "--to", format, files_.formula, files_.proof};
  command.insert(command.end(), arguments.begin(), arguments.end());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, workshop_.Run(command, tally_));
  if (result.exit_code == 0) return Clean();
  return Found(Fault::kTrimmer, "xnf-trim --to " + format +
                                    " fails on a verified proof: " + workshop_.Describe(result));
}

Judgement ProofOracle::TrimToLinear(const std::string& format) {
  const std::string trimmed = workshop_.FreshPath("trimmed");
  const std::string core = workshop_.FreshPath("core.xnf");
  Judgement judgement = Trim(format, {trimmed, "--core", core});
  if (IsClean(judgement)) judgement = CheckCore(core);
  if (!IsClean(judgement)) return judgement;
  return Verify({"--strict", files_.formula, trimmed}, Fault::kTrimmer, "the trimmed " + format);
}

Judgement ProofOracle::TrimToLrat(const std::string& format, bool plain_cnf) {
  const std::string lrat = workshop_.FreshPath("lrat");
  const std::string encoded = workshop_.FreshPath("refuted.cnf");
  const std::string& refuted = plain_cnf ? files_.formula : encoded;
  Judgement judgement = Trim(format, {lrat, "--cnf", encoded});
  if (IsClean(judgement)) {
    judgement = Verify({"--format", format, refuted, lrat}, Fault::kTrimmer, "the " + format);
  }
  const std::string& cake_lpr = workshop_.setup().cake_lpr;
  if (!IsClean(judgement) || cake_lpr.empty()) return judgement;
  return AskOutsider({cake_lpr, refuted, lrat}, "s VERIFIED UNSAT", Fault::kTrimmer);
}

Judgement ProofOracle::Translate(const Instance& instance, Depth depth) {
  ++tally_.proofs_translated;
  const auto formats = [&](const std::vector<std::string>& all) {
    if (depth == Depth::kEveryFormat) return all;
    return std::vector<std::string>{all[instance.clauses.size() % all.size()]};
  };
  for (const std::string& format : formats({"lrup", "lrup-binary", "trace"})) {
    if (Judgement judgement = TrimToLinear(format); !IsClean(judgement)) return judgement;
  }
  const bool plain_cnf = IsClausal(instance.clauses, /*allow_xors=*/false);
  for (const std::string& format : formats({"lrat", "lrat-binary"})) {
    if (Judgement judgement = TrimToLrat(format, plain_cnf); !IsClean(judgement)) return judgement;
  }
  return Clean();
}

}  // namespace xnfkit::fuzz
