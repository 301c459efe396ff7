#include "formats/proof_reader.h"

#include "formats/proof_detection.h"
#include "formats/standard_readers.h"
#include "formats/trace.h"

namespace xnfkit {

absl::StatusOr<std::unique_ptr<ProofReader>> OpenProof(Input& input,
                                                       const ProofReaderOptions& options) {
  const absl::StatusOr<ProofFormat> format = DetectProofFormat(input, options);
  if (!format.ok()) return input.status().ok() ? format.status() : input.status();
  if (*format == ProofFormat::kTrace) return OpenTrace(input, options.keep_packed);
  if (*format == ProofFormat::kLrupBinary || *format == ProofFormat::kLratBinary) {
    return MakeBinaryProofReader(input, *format);
  }
  return MakeTextProofReader(input, *format);
}

}  // namespace xnfkit
