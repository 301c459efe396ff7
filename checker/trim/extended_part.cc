#include "checker/trim/extended_part.h"

#include <array>
#include <cassert>

#include "formats/encoding.h"

namespace xnfkit::trim {

void ExtendedPart::Assign(const ExtendedStepView& step) {
  rule = step.rule;
  packed_numbers.clear();
  std::array<char, 4096> buffer;
  char* next = buffer.data();
  for (const uint64_t number : step.numbers) {
    next = PutLeb128(number, next);
    if (next + kMaxLeb128Length <= buffer.data() + buffer.size()) continue;
    packed_numbers.append(buffer.data(), next);
    next = buffer.data();
  }
  packed_numbers.append(buffer.data(), next);
}

uint64_t ExtendedPart::FirstNumber() const {
  assert(!packed_numbers.empty());
  const char* next = packed_numbers.data();
  return GetNumber(next);
}

void ExtendedPart::UnpackNumbers(std::vector<uint64_t>& numbers) const {
  numbers.clear();
  const char* const end = packed_numbers.data() + packed_numbers.size();
  for (const char* next = packed_numbers.data(); next != end;) numbers.push_back(GetNumber(next));
}

}  // namespace xnfkit::trim
