// A naive checker that uses no algebra: it keeps the set of all assignments that fit the
// assumptions.
#pragma once

#include <bitset>
#include <map>
#include <vector>

#include "formats/proof.h"

namespace xnfkit::testing {

inline constexpr Variable kReferenceVariables = 8;

// A bit for each assignment.
using Points = std::bitset<1U << kReferenceVariables>;
using Words = std::vector<PackedLineral>;

struct PlainStep {
  // 0 for a deletion.
  ClauseId id = 0;
  Words clause;
  // Negative for RAT candidates.
  std::vector<int64_t> ids;
};

struct Specimen {
  // kLrat and kLratBinary only if all clauses are plain.
  ProofFormat format = ProofFormat::kLrup;
  std::vector<Words> formula;
  std::vector<PlainStep> proof;
};

Points Falsifying(const Words& clause);
bool Satisfiable(const std::vector<Words>& formula);

// The live clauses, and the assignments that the kept units leave.
struct ReferenceState {
  explicit ReferenceState(const Specimen& specimen);
  void Add(ClauseId id, const Words& clause);

  bool keeps_units;
  std::map<ClauseId, Words> clauses;
  Points fitting_units;
};

// Whether the step's hints end in a conflict, without RAT.
bool ReferenceImplies(const ReferenceState& state, const PlainStep& step, bool strict);
bool ReferenceAccepts(const Specimen& specimen, bool strict);

}  // namespace xnfkit::testing
