// Tells the formats of codes apart by their content. No file is valid in two of them, so a wrong
// choice leads to a refusal.
#pragma once

#include <string_view>

#include "formats/codes/code.h"

namespace xnfkit {

absl::Status RefuseBinaryFile(std::string_view name, std::string_view content);

bool StartsJsonObject(std::string_view content);

using CodeReader = absl::StatusOr<Code> (*)(std::string_view name, std::string_view content);

// For the other formats, by the first line that has content. Lines end in LF.
absl::StatusOr<CodeReader> ChooseLineReader(std::string_view name, std::string_view content);

}  // namespace xnfkit
