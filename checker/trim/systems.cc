#include "checker/trim/systems.h"

#include <set>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "checker/trim/encoding_check.h"
#include "checker/trim/input_proof.h"
#include "common/log.h"
#include "common/process.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/proof_reader.h"
#include "formats/system_writer.h"

namespace xnfkit::trim {
namespace {

absl::Status RunEncoder(const std::string& system, const std::string& trace) {
  XNF_ASSIGN_OR_RETURN(const std::string solver, FindTool("xnf-solve"));
  ProcessOptions options;
  options.arguments = {solver, "-q", "--encode-only", system, trace};
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(options));
  if (StopRequested()) return StoppedError();
  if (result.exit_code == 0) return absl::OkStatus();
  return absl::UnavailableError(Concat(
      "xnf-trim: xnf-solve, which encodes polynomials, ended with ",
      result.signal != 0 ? Concat("signal ", result.signal)
                         : Concat("exit code ", result.exit_code),
      result.errors.empty() ? "" : ":\n", absl::StripTrailingAsciiWhitespace(result.errors)));
}

}  // namespace

absl::StatusOr<SystemEncoding> EncodeSystem(const PolynomialSystem& system) {
  XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
  const std::string copy = folder->PathOf("system");
  const std::string trace = folder->PathOf("encoding-from-xnf-solve");
  // The user's file may have been a pipe.
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(copy));
  WriteSystem(*output, system);
  XNF_RETURN_IF_ERROR(output->Close());
  XNF_RETURN_IF_ERROR(RunEncoder(copy, trace));

  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(trace));
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenProof(*input, {.format = ProofFormat::kTrace}));
  std::optional<SystemEncoding> encoding = reader->TakeEncoding();
  if (!encoding) return absl::InternalError("xnf-trim: xnf-solve wrote no encoding");
  const absl::Status status = CheckEncoding(system, *encoding, "xnf-trim: internal error");
  if (IsWrongProof(status)) return absl::InternalError(status.message());
  XNF_RETURN_IF_ERROR(status);
  return *std::move(encoding);
}

Formula FormulaFor(const PolynomialSystem& system, const SystemEncoding& encoding) {
  Formula formula = FormulaOf(encoding);
  formula.summary.projection = system.projection;
  formula.summary.projection_is_show = system.projection.has_value();
  return formula;
}

void WriteNames(const VariableNames& names, Output& output) {
  if (names.indexed > 0) {
    WriteComment(output, Concat("variables 1 to ", names.indexed, " are ", names[1], " to ",
                                names[names.indexed]));
  }
  for (Variable variable = names.indexed + 1; variable <= names.count(); ++variable) {
    WriteComment(output, Concat("variable ", variable, " is ", names[variable]));
  }
}

void WriteSystemCore(const PolynomialSystem& system, const SystemEncoding& encoding,
                     std::span<const Lineral> assumptions, std::span<const ClauseId> core,
                     Output& output) {
  std::set<uint64_t> used;
  for (; !core.empty() && core[0] <= encoding.clauses.size(); core = core.subspan(1)) {
    for (const Multiple& multiple : encoding.reasons[core[0] - 1]) used.insert(multiple.polynomial);
  }
  PolynomialSystem part;
  part.names = system.names;
  for (const uint64_t number : used) {
    output.Write(
        Concat("c: polynomial ", number, ", from line ", system.positions[number - 1].line, "\n"));
    for (const MonomialView monomial : system.polynomials[number - 1])
      part.polynomials.AddMonomial(monomial);
    part.polynomials.EndPolynomial();
  }
  for (const ClauseId id : core) {
    const size_t index = id - encoding.clauses.size() - 1;
    output.Write(Concat("c: assumption ", index + 1, "\n"));
    if (!assumptions[index].negated) part.polynomials.AddMonomial({});
    for (const Variable& variable : assumptions[index].variables)
      part.polynomials.AddMonomial({&variable, 1});
    part.polynomials.EndPolynomial();
  }
  WriteSystem(output, part);
}

}  // namespace xnfkit::trim
