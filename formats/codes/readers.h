// A reader for each format of docs/code-formats.md. A lone matrix is a classical code.
// `name` is for messages. The lines of `content` end in LF, except in JSON.
#pragma once

#include <string_view>

#include "formats/codes/code.h"

namespace xnfkit {

absl::StatusOr<Code> ReadMatrixMarket(std::string_view name, std::string_view content);
absl::StatusOr<Code> ReadBinaryRows(std::string_view name, std::string_view content);
absl::StatusOr<Code> ReadPauliRows(std::string_view name, std::string_view content);
absl::StatusOr<Code> ReadAlist(std::string_view name, std::string_view content);
absl::StatusOr<Code> ReadJsonCode(std::string_view name, std::string_view content);
absl::StatusOr<Code> ReadErrorModel(std::string_view name, std::string_view content);

inline constexpr std::string_view kConvertStimCircuit =
    "make a detector error model of it with 'stim analyze_errors'";

}  // namespace xnfkit
