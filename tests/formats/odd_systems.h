// Small systems as text, with the names, comments and statements that tempt a reader to guess.
// Their meaning comes from truth tables, so it owes nothing to the readers.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

#include "formats/system.h"

namespace xnfkit::testing {

inline constexpr size_t kMaxOddVariables = 5;
// Bit i is the value where each variable v, counted from 0, has the value of bit v of i.
using ValueTable = std::bitset<size_t{1} << kMaxOddVariables>;
ValueTable ValuesOf(size_t variable);

struct OddSystem {
  std::string text;
  Spelling spelling = Spelling::kDimacs;
  // As a reader of that spelling reports them.
  std::vector<std::string> names;
  std::vector<ValueTable> polynomials;
  // The text stands for equations that no reader could know.
  bool must_be_refused = false;
};

// A clean one has ordinary names and comments, and nothing stray.
OddSystem DrawOddSystem(uint64_t seed, bool is_clean);

}  // namespace xnfkit::testing
