// Algorithm 3 and minimisation, on a clause kept in echelon form over trail positions. Constants
// are left out: every row of a conflict clause is a sum of equations on the trail.
//
// An Echelon has:
//   HighestLeadBelow(position)    the highest leading position below that one, or kNoLead
//   Resolve(position)             adds the row that leads there to the rows of the position's
//                                 reason that need it, and puts those in its place
//   DropIfImplied(position)       drops that row if its reason lies in the span of the rows
#if defined(XNFKIT_PARITY_ANALYSIS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_ANALYSIS_INL_H_
#undef XNFKIT_PARITY_ANALYSIS_INL_H_
#else
#define XNFKIT_PARITY_ANALYSIS_INL_H_
#endif

#include <algorithm>
#include <cstdint>

#include "hwy/highway.h"
#include "solver/search/parity/kernel.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

inline constexpr uint32_t kNoLead = ~uint32_t{0};

// `clause` starts as the falsified clause `conflict`.
template <typename Echelon>
HWY_INLINE void LearnAssertingClause(const Trail& trail, ClauseRef conflict, bool minimize,
                                     Echelon& clause, Lemma& lemma) {
  lemma.antecedents.assign(1, conflict);
  lemma.rank = lemma.glue = lemma.backjump_level = 0;

  uint32_t top = clause.HighestLeadBelow(trail.size());
  for (;; top = clause.HighestLeadBelow(top)) {
    if (top == kNoLead || trail.LevelOf(top) == 0) {
      std::reverse(lemma.antecedents.begin(), lemma.antecedents.end());
      return;
    }
    const uint32_t second = clause.HighestLeadBelow(top);
    if (second == kNoLead || trail.LevelOf(second) != trail.LevelOf(top)) break;
    lemma.antecedents.push_back(trail.ReasonOf(top));
    clause.Resolve(top);
  }

  lemma.rank = lemma.glue = 1;
  uint32_t last_level = trail.LevelOf(top);
  for (uint32_t lead = clause.HighestLeadBelow(top); lead != kNoLead;
       lead = clause.HighestLeadBelow(lead)) {
    const uint32_t level = trail.LevelOf(lead);
    if (minimize && level > 0 && trail.ReasonOf(lead) != kNoClause && clause.DropIfImplied(lead)) {
      lemma.antecedents.push_back(trail.ReasonOf(lead));
      continue;
    }
    if (++lemma.rank == 2) lemma.backjump_level = level;
    lemma.glue += level != last_level;
    last_level = level;
  }
  std::reverse(lemma.antecedents.begin(), lemma.antecedents.end());
}

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
