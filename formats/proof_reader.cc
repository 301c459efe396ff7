#include "formats/proof_reader.h"

#include <cassert>

#include "formats/proof_detection.h"
#include "formats/standard_readers.h"
#include "formats/trace.h"

namespace xnfkit {

absl::StatusOr<std::unique_ptr<ProofReader>> OpenProof(Input& input,
                                                       const ProofReaderOptions& options) {
  XNF_ASSIGN_OR_RETURN(const ProofFormat format, DetectProofFormat(input, options));
  if (IsDrat(format)) {
    return MalformedError(input.name(), "this is DRAT, which has no ids or hints");
  }
  return OpenProofAs(input, format, options.keep_packed);
}

absl::StatusOr<std::unique_ptr<ProofReader>> OpenProofAs(Input& input, ProofFormat format,
                                                         bool keep_packed) {
  assert(!IsDrat(format));
  if (format == ProofFormat::kTrace) return OpenTrace(input, keep_packed);
  if (format == ProofFormat::kLrupBinary || format == ProofFormat::kLratBinary) {
    return MakeBinaryProofReader(input, format);
  }
  return MakeTextProofReader(input, format);
}

}  // namespace xnfkit
