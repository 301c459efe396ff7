// The readers of LRUP(⊕) and LRAT. OpenProof chooses among them.
#pragma once

#include <memory>

#include "formats/proof_reader.h"

namespace xnfkit {

// `format` is kLrup or kLrat.
std::unique_ptr<ProofReader> MakeTextProofReader(Input& input, ProofFormat format);
// `format` is kLrupBinary or kLratBinary.
std::unique_ptr<ProofReader> MakeBinaryProofReader(Input& input, ProofFormat format);

}  // namespace xnfkit
