// How much the start of a proof looks like DRAT. DetectProofFormat weighs that against the others.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/text_scanner.h"

namespace xnfkit {

// In binary DRAT every zero byte ends a step. In a proof with hints the zero after a clause comes
// before a hint, which only by chance reads as the 'a' or 'd' that starts a step.
struct BinaryDratShape {
  // The whole steps before the shape broke or the reading ended.
  size_t steps = 0;
  size_t additions = 0;
  bool is_broken = false;
  // The reading got to the end of the sample, which is between steps.
  bool is_exhausted = false;
  bool last_addition_is_empty = false;
};

// Reads up to `max_additions` additions.
BinaryDratShape ReadBinaryDratShape(std::string_view sample, size_t max_additions);

enum class TextShape {
  kDrat,
  kOther,
  // So far only lines of positive numbers: lemmas in DRAT, and deletions in LRUP(⊕).
  kUndecided,
};

// Reads on from a step's start. `is_whole_file` tells whether the scanner's end is that of the
// proof.
TextShape ReadTextShape(TextScanner& scanner, bool is_whole_file);

}  // namespace xnfkit
