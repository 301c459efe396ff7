// A step as the search finds it, with the search's own numbers of clauses.
#pragma once

#include <cstdint>
#include <vector>

#include "checker/check/untrusted/drat/clause_arena.h"

namespace xnfkit::check::drat {

// An addition and the deletions after it. Either may be absent.
struct HintedStep {
  // 0 without an addition.
  ClauseNumber number = 0;
  // Twice the formula's variable, plus one if negated.
  std::vector<uint32_t> literals;
  std::vector<ClauseNumber> hints;
  // The rising indices in `hints` of the RAT candidates.
  std::vector<uint32_t> candidates;
  std::vector<ClauseNumber> deleted;

  void clear() {
    number = 0;
    literals.clear();
    hints.clear();
    candidates.clear();
    deleted.clear();
  }
};

}  // namespace xnfkit::check::drat
