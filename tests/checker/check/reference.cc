#include "tests/checker/check/reference.h"

#include <algorithm>
#include <bit>
#include <span>

namespace xnfkit::testing {
namespace {

enum class End { kConflict, kNoConflict, kError };

// Assumptions leave an affine space. A hint is unit exactly when it rules out half of that.
End Propagate(const ReferenceState& state, std::span<const int64_t> hints, bool exact,
              Points& points) {
  for (const int64_t id : hints) {
    if (points.none()) return exact ? End::kError : End::kConflict;
    const auto hint = state.clauses.find(id);
    if (hint == state.clauses.end()) return End::kError;
    const Points excluded = points & Falsifying(hint->second);
    const bool acts = excluded == points || 2 * excluded.count() == points.count();
    if (!acts && (exact || excluded.any())) return End::kError;
    points ^= excluded;
  }
  return points.none() ? End::kConflict : End::kNoConflict;
}

// The hints before the first negative one.
std::span<const int64_t> Leading(std::span<const int64_t> hints) {
  return {hints.begin(), std::ranges::find_if(hints, [](int64_t id) { return id < 0; })};
}

bool IsRat(const ReferenceState& state, const PlainStep& step, bool exact, const Points& points) {
  if (step.clause.empty()) return false;
  std::map<ClauseId, Points> resolvents;
  for (auto [id, clause] : state.clauses) {
    if (std::erase(clause, step.clause[0] ^ 1) > 0) resolvents[id] = points & Falsifying(clause);
  }
  for (size_t i = 0; i < step.ids.size(); ++i) {
    if (step.ids[i] > 0) continue;
    if (!resolvents.contains(-step.ids[i])) return false;
    Points rest = resolvents[-step.ids[i]];
    if (Propagate(state, Leading(std::span(step.ids).subspan(i + 1)), exact, rest) !=
        End::kConflict) {
      return false;
    }
  }
  return std::ranges::all_of(resolvents, [&](const auto& entry) {
    return entry.second.none() || std::ranges::count(step.ids, -static_cast<int64_t>(entry.first));
  });
}

}  // namespace

Points Falsifying(const Words& clause) {
  static const std::vector<Points> false_where = [] {
    std::vector<Points> table(2 * Points().size());
    for (PackedLineral lineral = 0; lineral < table.size(); ++lineral) {
      for (size_t point = 0; point < Points().size(); ++point) {
        table[lineral][point] = std::popcount(lineral & (2 * point + 1)) % 2 == 0;
      }
    }
    return table;
  }();
  Points points = ~Points();
  for (const PackedLineral lineral : clause) points &= false_where.at(lineral);
  return points;
}

bool Satisfiable(const std::vector<Words>& formula) {
  Points excluded;
  for (const Words& clause : formula) excluded |= Falsifying(clause);
  return !excluded.all();
}

ReferenceState::ReferenceState(const Specimen& specimen)
    : keeps_units(specimen.format == ProofFormat::kTrace), fitting_units(~Points()) {
  for (const Words& clause : specimen.formula) Add(clauses.size() + 1, clause);
}

void ReferenceState::Add(ClauseId id, const Words& clause) {
  clauses[id] = clause;
  const Points excluded = Falsifying(clause);
  if (keeps_units && 2 * excluded.count() == excluded.size()) fitting_units &= ~excluded;
}

bool ReferenceImplies(const ReferenceState& state, const PlainStep& step, bool strict) {
  Points points = state.fitting_units & Falsifying(step.clause);
  return Propagate(state, step.ids, strict && !state.keeps_units, points) == End::kConflict;
}

bool ReferenceAccepts(const Specimen& specimen, bool strict) {
  ReferenceState state(specimen);
  const bool exact = strict && !state.keeps_units;
  const bool has_rat =
      specimen.format == ProofFormat::kLrat || specimen.format == ProofFormat::kLratBinary;
  ClauseId last_id = specimen.formula.size();
  for (const PlainStep& step : specimen.proof) {
    if (step.id == 0) {
      for (const int64_t id : step.ids) {
        if (state.clauses.erase(id) == 0 && strict) return false;
      }
      continue;
    }
    if (strict ? step.id <= last_id : state.clauses.contains(step.id)) return false;
    Points points = state.fitting_units & Falsifying(step.clause);
    const End end = Propagate(state, Leading(step.ids), exact, points);
    if (end == End::kError) return false;
    if (end == End::kNoConflict && !(has_rat && IsRat(state, step, exact, points))) return false;
    if (Falsifying(step.clause).all()) return true;
    state.Add(last_id = step.id, step.clause);
  }
  return !strict && std::ranges::any_of(specimen.formula, [](const Words& clause) {
    return Falsifying(clause).all();
  });
}

}  // namespace xnfkit::testing
