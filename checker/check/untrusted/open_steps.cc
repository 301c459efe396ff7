// Chooses where the kernel's steps come from. Whatever they are, the kernel checks them.
#include <utility>

#include "checker/check/untrusted.h"
#include "checker/check/untrusted/drat/elaborate.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/proof_detection.h"
#include "formats/trace.h"

namespace xnfkit::check::untrusted {
namespace {

// Text LRUP(⊕) and text LRAT share one syntax, so RAT is ruled out only on request.
ProofFormat RulesFor(const ProofReader& reader, const Options& options) {
  if (!options.format && reader.format() == ProofFormat::kLrup) return ProofFormat::kLrat;
  return reader.format();
}

class ReadSteps final : public StepSource {
 public:
  ReadSteps(std::unique_ptr<ProofReader> reader, const Options& options, Statistics& statistics)
      : StepSource(RulesFor(*reader, options)),
        reader_(std::move(reader)),
        statistics_(statistics) {}

  Checked<bool> Next(ProofStep& step) override {
    XNF_ASSIGN_OR_RETURN(const bool has_step, reader_->Next(step));
    if (has_step && statistics_.first_lemma_id == 0) statistics_.first_lemma_id = step.id;
    return has_step;
  }
  std::optional<FormulaFingerprint> fingerprint() const override { return reader_->fingerprint(); }

 private:
  const std::unique_ptr<ProofReader> reader_;
  Statistics& statistics_;
};

absl::Status NoEncodingError(const std::string& proof_name) {
  return MalformedError(proof_name,
                        "this proof has no encoding, which ties a proof to a polynomial system; "
                        "check it against the formula that it was made for, or give --encoding");
}

absl::Status RefuseOptionsForOtherFormats(const Input& trace, const Options& options) {
  if (options.lrat_output != nullptr) {
    return absl::UnimplementedError(
        Concat(trace.name(), ": --write-lrat takes only DRAT, and this is a trace"));
  }
  if (options.format.value_or(ProofFormat::kTrace) == ProofFormat::kTrace) return absl::OkStatus();
  return MalformedError(trace.name(), Concat("this is a trace, not ", NameOf(*options.format)));
}

}  // namespace

Checked<std::unique_ptr<StepSource>> OpenSteps(const Formula& formula, const Goals& goals,
                                               Input& proof, const Options& options,
                                               Statistics& statistics) {
  XNF_ASSIGN_OR_RETURN(const ProofFormat format,
                       DetectProofFormat(proof, {.format = options.format,
                                                 .input_clause_count = formula.clauses.size(),
                                                 .plain_cnf = formula.summary.plain_cnf,
                                                 .needs_steps = options.strict}));
  statistics.format = format;
  if (IsDrat(format)) {
    if (!formula.summary.plain_cnf) {
      return MalformedError(
          proof.name(), Concat("this is DRAT, which refutes only plain CNF, but the formula has ",
                               formula.summary.has_weights ? "weights" : "sums or x lines",
                               "; check it against the CNF that it was made for"));
    }
    auto steps = drat::Elaborate(formula.clauses, goals, proof, format, options, statistics);
    ClearProgress();
    return steps;
  }
  if (options.lrat_output != nullptr) {
    XNF_RETURN_IF_ERROR(proof.status());
    return absl::UnimplementedError(
        Concat(proof.name(), ": --write-lrat takes only DRAT, and this reads as ", NameOf(format),
               "; convert it with xnf-trim, or say --format drat if it is DRAT"));
  }
  XNF_ASSIGN_OR_RETURN(auto reader, OpenProofAs(proof, format, /*keep_packed=*/true));
  return {std::make_unique<ReadSteps>(std::move(reader), options, statistics)};
}

bool IsTrace(Input& proof) { return proof.Peek(kTraceMagic.size()).starts_with(kTraceMagic); }

Checked<std::unique_ptr<StepSource>> OpenTraceSteps(Input& proof, const Options& options,
                                                    Statistics& statistics,
                                                    SystemEncoding* encoding) {
  if (!IsTrace(proof)) {
    XNF_RETURN_IF_ERROR(proof.status());
    if (proof.Peek().empty()) return CutOffError(proof.name(), "the proof is empty");
    return NoEncodingError(proof.name());
  }
  XNF_ASSIGN_OR_RETURN(auto reader, OpenTrace(proof, /*keep_packed=*/true));
  statistics.format = ProofFormat::kTrace;
  XNF_RETURN_IF_ERROR(RefuseOptionsForOtherFormats(proof, options));
  if (encoding != nullptr) {
    std::optional<SystemEncoding> found = reader->TakeEncoding();
    if (!found) return NoEncodingError(proof.name());
    *encoding = *std::move(found);
  }
  return {std::make_unique<ReadSteps>(std::move(reader), options, statistics)};
}

}  // namespace xnfkit::check::untrusted
