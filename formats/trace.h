// The encoding of traces, as specified in docs/formats.md.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "formats/proof_reader.h"
#include "formats/proof_writer.h"

namespace xnfkit {

inline constexpr uint64_t kTraceVersion = 1;
// Only a trace with an encoding has this version, so that older checkers read all others.
inline constexpr uint64_t kEncodingTraceVersion = 2;
// And only one that may have extended steps has this.
inline constexpr uint64_t kExtendedTraceVersion = 3;

// The first byte of a record.
namespace trace_tag {
inline constexpr char kAdd = 'a';
inline constexpr char kDelete = 'd';
inline constexpr char kEnd = 'e';
inline constexpr char kExtended = 'x';
inline constexpr char kSkipIds = 'i';
inline constexpr char kAddWords = 'w';
}  // namespace trace_tag

// `input` starts with kTraceMagic.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenTrace(Input& input, bool keep_packed);
std::unique_ptr<ProofWriter> MakeTraceWriter(Output& output,
                                             std::optional<FormulaFingerprint> fingerprint,
                                             const SystemEncoding* encoding = nullptr,
                                             bool is_extended = false);

}  // namespace xnfkit
