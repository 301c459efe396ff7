// The lists of binary proofs that start with their length. A length is only a claim, so each list
// grows as its items arrive.
#pragma once

#include <string_view>
#include <vector>

#include "common/text.h"
#include "formats/scanner.h"

namespace xnfkit {

inline bool ReadListLength(BinaryScanner& scanner, std::string_view what, uint64_t limit,
                           uint64_t& count) {
  return scanner.ReadNumber(count) &&
         (count <= limit || scanner.FailLimit(scanner.position(), what, limit));
}

inline bool ReadCountedLinerals(BinaryScanner& scanner, Clause& clause) {
  uint64_t count = 0;
  if (!ReadListLength(scanner, "the length of a clause", kMaxClauseLength, count)) return false;
  for (uint64_t header = 0; count > 0; --count) {
    if (!scanner.ReadNumber(header) || !scanner.ReadLineral(header, clause)) return false;
  }
  return true;
}

inline bool ReadCountedNumbers(BinaryScanner& scanner, std::string_view what, uint64_t limit,
                               std::vector<uint64_t>& numbers) {
  uint64_t count = 0;
  if (!ReadListLength(scanner, what, limit, count)) return false;
  for (; count > 0; --count) {
    if (!scanner.ReadNumber(numbers.emplace_back())) return false;
  }
  return true;
}

// What follows the byte 'x'. Makes `step` an extended step without numbers.
inline bool ReadBinaryRule(BinaryScanner& scanner, ProofStep& step) {
  const int letter = scanner.Peek();
  if (letter == Scanner::kEnd) return scanner.FailInStep();
  if (!IsExtendedRule(letter)) {
    return scanner.Fail(scanner.position(), Concat("no extended rule has the byte ", letter));
  }
  scanner.Advance();
  step.kind = ProofStep::Kind::kExtended;
  step.rule = static_cast<ExtendedRule>(letter);
  step.numbers.clear();
  return true;
}

inline bool ReadStepNumbers(BinaryScanner& scanner, ProofStep& step) {
  return ReadCountedNumbers(scanner, "the count of numbers in a step", kMaxStepNumbers,
                            step.numbers);
}

}  // namespace xnfkit
