// Numbers and linerals as the writers put them.
#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "common/output.h"
#include "formats/clause.h"

namespace xnfkit {

inline constexpr size_t kMaxLeb128Length = 10;

inline char* PutLeb128(uint64_t number, char* out) {
  for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
  *out++ = static_cast<char>(number);
  return out;
}

inline void WriteByte(Output& output, char byte) {
  char* out = output.Reserve(1);
  *out = byte;
  output.Commit(out + 1);
}

inline void WriteLeb128(Output& output, uint64_t number) {
  output.Commit(PutLeb128(number, output.Reserve(kMaxLeb128Length)));
}

// 2k + negated, then the gaps between the k variables.
inline void WriteBinaryLineral(Output& output, LineralView lineral) {
  char* out = output.Reserve(kMaxLeb128Length * (lineral.variables.size() + 1));
  out = PutLeb128(2 * lineral.variables.size() + (lineral.negated ? 1 : 0), out);
  Variable previous = 0;
  for (const Variable variable : lineral.variables) {
    out = PutLeb128(variable - previous, out);
    previous = variable;
  }
  output.Commit(out);
}

template <std::integral Integer>
void WriteDecimal(Output& output, Integer number, char separator) {
  constexpr size_t kMaxLength = 20;
  char* out = output.Reserve(kMaxLength + 1);
  out = std::to_chars(out, out + kMaxLength, number).ptr;
  *out = separator;
  output.Commit(out + 1);
}

// Ends with a space. `joint` stands between the variables.
inline void WriteTextLineral(Output& output, LineralView lineral, char joint = '+') {
  if (lineral.negated) WriteByte(output, '-');
  if (lineral.variables.empty()) {
    WriteDecimal(output, 1, joint);
    WriteDecimal(output, 1, ' ');
  }
  for (size_t i = 0; i < lineral.variables.size(); ++i) {
    WriteDecimal(output, lineral.variables[i], i + 1 < lineral.variables.size() ? joint : ' ');
  }
}

}  // namespace xnfkit
