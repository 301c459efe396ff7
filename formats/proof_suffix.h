// What a file's name suggests about a proof. For warnings only: content decides how a file is read,
// and options how it is written.
#pragma once

#include <optional>
#include <string_view>

#include "formats/proof.h"

namespace xnfkit {

// By the suffix .trace, .lrup, .lrat, .drat or .drup, also before that of a compression. Text and
// binary proofs go by the same names, and the text format stands for both.
std::optional<ProofFormat> ProofFormatSuggestedBy(std::string_view path);

// The format that `path` suggests, unless that is `written` or its text form.
std::optional<ProofFormat> OtherFormatSuggestedBy(std::string_view path, ProofFormat written);

}  // namespace xnfkit
