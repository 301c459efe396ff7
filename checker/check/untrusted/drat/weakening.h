// Turns steps that use the units of a cube into steps about the formula alone. A lemma gains the
// negation of each unit that it depends on, and the units leave its hints: the kernel assumes them
// when it takes the lemma to be false.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "checker/check/untrusted/drat/hinted_step.h"
#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check::drat {

class Weakening {
 public:
  // The last `cube_size` clauses of `formula` are the units.
  Weakening(const ClauseList& formula, size_t cube_size);

  // For each step, in the order of the proof.
  void Apply(HintedStep& step);

 private:
  // A bit for each unit.
  using UnitSet = absl::InlinedVector<uint64_t, 1>;

  bool IsUnit(ClauseNumber number) const { return number - first_unit_ < units_.size(); }
  // Returns the units that the hints depend on.
  UnitSet RemoveUnitHints(HintedStep& step) const;
  void AddNegations(const UnitSet& used, HintedStep& step) const;

  ClauseNumber first_unit_;
  // As literals of a HintedStep.
  std::vector<uint32_t> units_;
  // For the live lemmas that depend on any.
  FlatHashMap<ClauseNumber, UnitSet> used_by_;
};

}  // namespace xnfkit::check::drat
