#include "solver/search/parity/lifting.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/search/parity/truth_table.h"

namespace xnfkit::solver::parity {
namespace {

// Two ternary clauses with a common pair of atoms suggest a gate. A pair that many share, as in a
// cardinality constraint, suggests none, and would make the work quadratic.
constexpr size_t kMaxTriplesOnAPair = 4;
// Shorter units are values and equivalences.
constexpr size_t kShortestParity = 3;

// Atoms are the distinct linerals up to sign, numbered from 1. These are rising, and then 0.
using AtomSet = std::array<uint32_t, kMaxTableAtoms>;

int CountAtoms(const AtomSet& set) { return std::ranges::find(set, 0U) - set.begin(); }

AtomSet Subset(const AtomSet& set, uint32_t chosen) {
  AtomSet subset{};
  for (int count = 0; chosen != 0; chosen &= chosen - 1)
    subset[count++] = set[std::countr_zero(chosen)];
  return subset;
}

class GateLifter {
 public:
  GateLifter(Context& context, const ProblemModel& problem) : context_(context), problem_(problem) {
    if (!MarkParities()) return;
    problem.ForEachClause([this](ClauseId id, ClauseView clause) {
      if (!interruption_.AfterClause()) Remember(id, clause);
    });
  }

  LiftedGates Run() {
    for (const AtomSet& window : Windows()) {
      if (interruption_.AfterClause()) break;
      Lift(window);
    }
    return std::move(lifted_);
  }

 private:
  struct ShortClause {
    ClauseId id;
    // Bit i is for atom i of the clause's set.
    uint32_t negated;
  };
  // A clause as the points of the current window that falsify it, which are an affine space.
  struct Premise {
    ClauseId id;
    PointSet false_points;
  };

  // False if there is none.
  bool MarkParities() {
    in_parity_.resize(size_t{problem_.variable_count()} + 1);
    bool found = false;
    problem_.ForEachUnit([&](LineralView unit) {
      if (unit.variables.size() < kShortestParity) return;
      found = true;
      for (const Variable variable : unit.variables) in_parity_[variable] = true;
    });
    return found;
  }

  // Other equations give elimination nothing to work with, and only enlarge the matrix: lifting
  // every gate of the counter in a parity-learning formula took twice the conflicts.
  bool TouchesAParity(AtomSum sum) const {
    return std::ranges::any_of(ToLineral(sum).variables,
                               [this](Variable variable) { return in_parity_[variable]; });
  }

  // Leaves out linerals that level 0 has made false, which the proof then does too.
  void Remember(ClauseId id, ClauseView clause) {
    absl::InlinedVector<std::pair<uint32_t, bool>, kMaxTableAtoms> literals;
    for (const LineralView lineral : clause) {
      if (problem_.IsFixed(lineral)) continue;
      if (literals.size() == kMaxTableAtoms) return;
      const auto [entry, is_new] = atom_numbers_.try_emplace(
          absl::MakeConstSpan(lineral.variables.data(), lineral.variables.size()), atoms_.size());
      if (is_new) atoms_.push_back({lineral.variables, false});
      literals.emplace_back(entry->second, lineral.negated);
    }
    std::sort(literals.begin(), literals.end());
    AtomSet set{};
    uint32_t negated = 0;
    for (size_t index = 0; index < literals.size(); ++index) {
      if (index > 0 && literals[index].first == set[index - 1]) return;
      set[index] = literals[index].first;
      negated |= uint32_t{literals[index].second} << index;
    }
    clauses_[set].push_back({id, negated});
  }

  // Sorted, so that the order of a hash table decides nothing.
  std::vector<AtomSet> Windows() const {
    std::vector<AtomSet> windows;
    FlatHashMap<AtomSet, absl::InlinedVector<uint32_t, kMaxTriplesOnAPair>> third_atoms;
    for (const auto& [set, clauses] : clauses_) {
      if (CountAtoms(set) >= 3) windows.push_back(set);
      if (CountAtoms(set) != 3) continue;
      for (int third = 0; third < 3; ++third)
        third_atoms[Subset(set, 7 ^ 1 << third)].push_back(set[third]);
    }
    for (const auto& [pair, thirds] : third_atoms) {
      if (thirds.size() > kMaxTriplesOnAPair) continue;
      for (size_t second = 1; second < thirds.size(); ++second) {
        for (size_t first = 0; first < second; ++first) {
          AtomSet& window =
              windows.emplace_back(AtomSet{pair[0], pair[1], thirds[first], thirds[second]});
          std::sort(window.begin(), window.end());
        }
      }
    }
    std::sort(windows.begin(), windows.end());
    windows.erase(std::unique(windows.begin(), windows.end()), windows.end());
    return windows;
  }

  void CollectPremises() {
    const int atom_count = CountAtoms(window_);
    premises_.clear();
    for (uint32_t chosen = 1; chosen < 1U << atom_count; ++chosen) {
      const auto found = clauses_.find(Subset(window_, chosen));
      if (found == clauses_.end()) continue;
      for (const ShortClause& clause : found->second) {
        PointSet points = AllPoints(atom_count);
        uint32_t negated = clause.negated;
        for (uint32_t rest = chosen; rest != 0; rest &= rest - 1, negated >>= 1) {
          points &= AtomSum{static_cast<uint8_t>(rest & -rest), (negated & 1) != 0}.FalsePoints();
        }
        premises_.push_back({clause.id, points});
      }
    }
  }

  Lineral ToLineral(AtomSum sum) const {
    Lineral lineral{.variables = {}, .negated = sum.negated};
    for (uint32_t rest = sum.atoms; rest != 0; rest &= rest - 1) {
      lineral = SumOf(lineral, atoms_[window_[std::countr_zero(rest)]]);
    }
    return lineral;
  }

  // Otherwise a lemma could be a unit, which must not be named as a hint.
  bool AreAtomsIndependent() const {
    for (uint32_t atoms = 1; atoms < 1U << CountAtoms(window_); ++atoms) {
      if (problem_.Reduce(ToLineral({static_cast<uint8_t>(atoms)})).variables.empty()) return false;
    }
    return true;
  }

  void Lift(const AtomSet& window) {
    window_ = window;
    CollectPremises();
    const PointSet all = AllPoints(CountAtoms(window));
    PointSet models = all;
    for (const Premise& premise : premises_) models &= ~premise.false_points;
    const std::vector<ConditionalEquation> equations =
        FindConditionalEquations(models, CountAtoms(window));
    if (equations.empty() || !AreAtomsIndependent()) return;
    const bool is_gate = DefinesAnAtom(models, CountAtoms(window));
    for (const ConditionalEquation& equation : equations) {
      if (!TouchesAParity(equation.equation)) continue;
      std::vector<ClauseId> subsumed;
      for (const Premise& premise : premises_) {
        if ((premise.false_points & ~equation.FalsePoints()) == 0) subsumed.push_back(premise.id);
      }
      // Cardinality constraints satisfy equations too: one formula had 60 for each variable.
      if (!is_gate && subsumed.size() < 2) continue;
      lifted_.subsumed.insert(subsumed.begin(), subsumed.end());
      std::vector<AtomSum> sums = {equation.condition, equation.equation};
      lifted_.clauses.push_back(Prove(sums, all & equation.FalsePoints()));
      ++context_.statistics.parity_lifted_clauses;
    }
  }

  // Logs the disjunction of `sums`, which is false on `points`. The points that propagation has not
  // yet excluded are an affine space: a premise that is false on half of it is a unit, and one that
  // is false on all of it the conflict. Where neither is left, one case of an atom is proved first.
  // NOLINTNEXTLINE(misc-no-recursion)
  LoggedClause Prove(std::vector<AtomSum> sums, PointSet points) {
    LoggedClause lemma;
    for (const AtomSum sum : sums) lemma.clause.Add(ToLineral(sum));
    std::vector<ClauseId> hints;
    std::vector<ClauseId> cases;
    while (points != 0) {
      const auto excluded = [points](const Premise& premise) {
        return std::popcount<PointSet>(points & premise.false_points);
      };
      const Premise& best = *std::ranges::max_element(premises_, {}, excluded);
      assert(excluded(best) > 0);
      if (2 * excluded(best) >= std::popcount(points)) {
        hints.push_back(best.id);
        points &= ~best.false_points;
        continue;
      }
      AtomSum atom{.atoms = 1};
      while (2 * std::popcount<PointSet>(points & atom.FalsePoints()) != std::popcount(points))
        atom.atoms <<= 1;
      // With at most four points, this can happen only before any propagation.
      assert(hints.empty());
      sums.push_back(atom);
      cases.push_back(Prove(sums, points & atom.FalsePoints()).id);
      hints.push_back(cases.back());
      points &= ~atom.FalsePoints();
    }
    lemma.id = context_.proof.Add(lemma.clause, hints);
    for (const ClauseId id : cases) context_.proof.Delete(id);
    return lemma;
  }

  Context& context_;
  const ProblemModel& problem_;
  Interruption interruption_{context_};
  std::vector<bool> in_parity_;
  // Views of the problem's clauses.
  std::vector<LineralView> atoms_ = std::vector<LineralView>(1);
  FlatHashMap<absl::Span<const Variable>, uint32_t> atom_numbers_;
  FlatHashMap<AtomSet, absl::InlinedVector<ShortClause, 1>> clauses_;

  AtomSet window_{};
  std::vector<Premise> premises_;
  LiftedGates lifted_;
};

}  // namespace

LiftedGates LiftGates(Context& context, const ProblemModel& problem) {
  if (context.options.plain || !context.options.lift_gates) return {};
  return GateLifter(context, problem).Run();
}

}  // namespace xnfkit::solver::parity
