#include "checker/check/print_problem.h"

#include <memory>
#include <utility>

#include "checker/check/problem.h"
#include "formats/assumptions.h"
#include "formats/formula_writer.h"
#include "formats/system_writer.h"

namespace xnfkit::check {

absl::Status PrintProblem(const std::string& path, const std::string& encoding_path,
                          Options options) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  std::unique_ptr<Input> encoding;
  if (!encoding_path.empty()) {
    XNF_ASSIGN_OR_RETURN(encoding, Input::Open(encoding_path));
  }
  options.encoding = encoding.get();
  Statistics statistics;
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadCheckedProblem(*input, options, statistics));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open("-"));
  if (const auto* system = std::get_if<PolynomialSystem>(&problem); system && !encoding) {
    if (!options.assumptions.empty()) {
      return absl::UnimplementedError(
          "xnf-check: a system is printed with its assumptions only under --encoding");
    }
    WriteSystem(*output, *system);
  } else {
    Checked<Premises> premises = ClausesOf(std::move(problem), options);
    if (!premises.ok()) {
      // Printing has no verdict, so a wrong encoding is an error like any other.
      const std::optional<Rejection>& rejection = premises.status().rejection();
      return rejection ? absl::InvalidArgumentError(rejection->message) : premises.status().error();
    }
    AppendAssumptions(options.assumptions, premises->formula);
    WriteFormula(*output, premises->formula);
  }
  return output->Close();
}

}  // namespace xnfkit::check
