// What the trimmer passes on unchanged of an extended step: all but its ids.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/proof.h"

namespace xnfkit::trim {

struct ExtendedPart {
  void Assign(const ExtendedStepView& step);
  // For the rules whose one number names a bound, a soft clause or a cost.
  uint64_t FirstNumber() const;
  void UnpackNumbers(std::vector<uint64_t>& numbers) const;

  ExtendedRule rule = ExtendedRule::kInput;
  // In LEB128, since a tree has very many and only the last pass looks at them.
  std::string packed_numbers;
};

// Reads LEB128 that the trimmer wrote itself, and moves past it.
inline uint64_t GetNumber(const char*& next) {
  uint64_t number = 0;
  for (int shift = 0;; shift += 7) {
    const auto byte = static_cast<uint8_t>(*next++);
    number |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
}

}  // namespace xnfkit::trim
