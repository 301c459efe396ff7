#include "checker/trim/refutation.h"

#include <utility>

#include "checker/trim/drat_input.h"
#include "checker/trim/encoding_check.h"
#include "checker/trim/systems.h"
#include "common/text.h"
#include "formats/assumptions.h"
#include "formats/proof_detection.h"

namespace xnfkit::trim {
namespace {

absl::Status OpenForFormula(std::optional<ProofFormat> format, std::span<const Lineral> assumptions,
                            Refutation& refutation) {
  const Formula& formula = refutation.formula;
  std::unique_ptr<Input>& input = refutation.input;
  const absl::StatusOr<ProofFormat> found =
      DetectProofFormat(*input, {.format = format,
                                 .input_clause_count = formula.clauses.size(),
                                 .plain_cnf = formula.summary.plain_cnf});
  XNF_RETURN_IF_ERROR(BlameProof(found.status()));
  if (IsDrat(*found)) {
    XNF_ASSIGN_OR_RETURN(ConvertedDrat converted,
                         ConvertDratToLrat(formula, assumptions, *input, *found));
    input = std::move(converted.lrat);
    refutation.needs_no_assumption = converted.needs_no_assumption;
    format = ProofFormat::kLratBinary;
  }
  XNF_ASSIGN_OR_RETURN(refutation.proof, OpenSteps(*input, format, formula.clauses.size()));
  return absl::OkStatus();
}

absl::Status OpenForSystem(const PolynomialSystem& system, std::optional<ProofFormat> format,
                           Refutation& refutation) {
  XNF_ASSIGN_OR_RETURN(refutation.proof, OpenSteps(*refutation.input, format, 0));
  refutation.encoding = refutation.proof.steps->TakeEncoding();
  if (!refutation.encoding) {
    return WrongProofError(
        Concat(refutation.proof.name,
               ": only a trace that carries its encoding refutes a polynomial system; if this "
               "refutes the output of 'xnf-trim --encode', give that as FORMULA"));
  }
  XNF_RETURN_IF_ERROR(CheckEncoding(system, *refutation.encoding, refutation.proof.name));
  refutation.formula = FormulaFor(system, *refutation.encoding);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Refutation> OpenRefutation(Problem& problem, std::span<const Lineral> assumptions,
                                          std::unique_ptr<Input> input,
                                          std::optional<ProofFormat> format) {
  Refutation refutation;
  refutation.input = std::move(input);
  if (const auto* system = std::get_if<PolynomialSystem>(&problem)) {
    XNF_RETURN_IF_ERROR(OpenForSystem(*system, format, refutation));
  } else {
    refutation.formula = std::move(std::get<Formula>(problem));
    XNF_RETURN_IF_ERROR(OpenForFormula(format, assumptions, refutation));
  }
  OpenedProof& proof = refutation.proof;
  proof.NoteFormula(refutation.formula);
  if (!assumptions.empty()) {
    proof.steps = RefuteAssumptions(std::move(proof.steps), refutation.formula.clauses.size(),
                                    assumptions, refutation.needs_no_assumption);
    AppendAssumptions(assumptions, refutation.formula);
    proof.assumption_count = assumptions.size();
  }
  return refutation;
}

}  // namespace xnfkit::trim
