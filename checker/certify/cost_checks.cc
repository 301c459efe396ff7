// The part of Checkers for WCNF, whose model is judged together with a proof about its cost.
#include <cassert>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "checker/certify/checkers.h"
#include "common/input.h"
#include "common/utf8.h"
#include "formats/dimacs_header.h"

namespace xnfkit::certify {
namespace {

// By the last line, since the failed assumptions may come first.
std::optional<CostRange> CostRangeIn(const std::string& output) {
  const std::vector<std::string> lines = absl::StrSplit(output, '\n', absl::SkipEmpty());
  if (lines.empty() || !output.ends_with('\n')) return std::nullopt;
  const std::vector<std::string> words = absl::StrSplit(lines.back(), ' ');
  const bool is_optimum = words.size() == 4 && lines.back().starts_with("s VERIFIED OPTIMUM ");
  const bool is_range = words.size() == 5 && lines.back().starts_with("s VERIFIED BOUNDS ");
  CostRange range;
  if (!(is_optimum || is_range) || !absl::SimpleAtoi(words[3], &range.lower) ||
      !absl::SimpleAtoi(words.back(), &range.upper) || (is_range && range.lower >= range.upper)) {
    return std::nullopt;
  }
  return range;
}

}  // namespace

void Checkers::LookForObjective() {
  if (!question_.spelling.empty() && SpellingNamed(question_.spelling) != Spelling::kDimacs) return;
  // Whatever is wrong with the file, the solver or the checker will say so.
  const absl::StatusOr<std::unique_ptr<Input>> input = Input::Open(formula_.path());
  if (!input.ok() || !LooksLikeFormula(**input)) return;
  // Being strict keeps it from warning. The dialect is known before any flaw that is only
  // tolerated.
  FormulaScanner scanner(**input, /*strict=*/true);
  DimacsHeader header;
  ReadDimacsHeader(scanner, {.takes_weights = true}, header);
  has_objective_ = header.has_objective();
}

bool Checkers::TakeCostRange(const ProcessResult& checker, const Tool& tool) {
  const std::optional<CostRange> range = CostRangeIn(checker.output);
  if (!Passes(checker, tool, checker.exit_code == kAccepted && range)) return false;
  record_.cost = range;
  return true;
}

absl::StatusOr<Variable> Checkers::JudgeCost(const Snapshot& solver_output, bool claims_optimum) {
  assert(has_objective_);
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, CheckModel(solver_output, {KeptProofPath()}));
  // A solver that claims no optimum owes no proof.
  if (!claims_optimum && result.exit_code == kRefused && statistics_.lacks_end()) {
    const std::string cause = DescribeFailure(result, tools_.checker);
    XNF_ASSIGN_OR_RETURN(const Variable variables, JudgeModel(solver_output));
    if (record_.outcome == Outcome::kCertified) {
      record_.warnings.push_back(Concat(cause, "; so no bounds on the cost are certified"));
    }
    return variables;
  }
  if (!TakeCostRange(result, tools_.checker)) return 0;
  if (statistics_.outcome != "verified") {
    return MalformedError(tools_.checker.path, "its statistics do not bear out its verdict");
  }
  const CostRange checked = *std::exchange(record_.cost, std::nullopt);
  if (claims_optimum && !checked.is_optimum()) {
    record_.outcome = Outcome::kRejected;
    record_.cause =
        Concat(Printable(record_.job.formula), ": the solver claims that ", checked.upper,
               " is the least cost, but proves only that none is below ", checked.lower);
  } else if (tools_.verifier) {
    XNF_RETURN_IF_ERROR(VerifyCost(solver_output));
  } else {
    record_.cost = checked;
    Certify(Verdict::kSatisfiable);
  }
  return statistics_.variables;
}

}  // namespace xnfkit::certify
