#include "solver/search/parity/prober.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/linerals.h"
#include "solver/search/parity/costs.h"
#include "solver/search/parity/intersection.h"

namespace xnfkit::solver::parity {
namespace {

// Fitted on the public Ascon formulas.
constexpr size_t kFirstFailures = 32;
constexpr size_t kFailuresPerUnit = 16;
constexpr size_t kProductiveFailures = 4 * kFirstFailures;
constexpr size_t kMaxProbedWidth = 3;

}  // namespace

void Prober::Start() {
  // A collision only costs a candidate.
  FlatHashMap<uint64_t, size_t> index_of;
  std::vector<std::pair<size_t, Lineral>> counted;
  for (ClauseRef ref(0); ref < clauses_.end(); ++ref) {
    if (clauses_[ref].origin != Origin::kGiven) continue;
    const Clause clause = kernel_.Read(ref);
    if (clause.view().CountLinerals() > kMaxProbedWidth) continue;
    for (const LineralView row : clause) {
      const auto [entry, is_new] = index_of.try_emplace(HashOfVariables(row), counted.size());
      if (is_new) counted.emplace_back(0, CopyOf(row));
      ++counted[entry->second].first;
    }
  }
  std::ranges::stable_sort(counted, std::greater(), &std::pair<size_t, Lineral>::first);
  candidates_.clear();
  for (auto& [count, lineral] : counted) candidates_.push_back(std::move(lineral));
  next_ = 0;
  failures_left_ = std::min(kFirstFailures, candidates_.size());
}

bool Prober::IsProductive() const { return failures_left_ > kProductiveFailures; }

const Lineral* Prober::Peek() const {
  const bool is_open = IsDue() && kernel_.Evaluate(candidates_[next_]) == Truth::kOpen;
  return is_open ? &candidates_[next_] : nullptr;
}

Prober::Result Prober::ProbeNext(Ticks& ticks) {
  assert(IsDue() && kernel_.trail().level() == 0);
  const Lineral& lineral = candidates_[next_];
  next_ = (next_ + 1) % candidates_.size();
  ticks += cost::kEvaluateColumns(lineral.variables.size());
  Result result;
  if (kernel_.Evaluate(lineral) == Truth::kOpen) result = Probe(lineral, ticks);
  const size_t found = result.units.size() + (result.conflict != kNoClause ? 1 : 0);
  // After a whole cycle without success, nothing more can be found.
  failures_left_ = std::min(failures_left_ - 1 + found * kFailuresPerUnit, candidates_.size());
  context_.statistics.parity_probed_units += found;
  return result;
}

ClauseRef Prober::Enter(LineralView lineral) {
  kernel_.Backtrack(0);
  kernel_.OpenLevel();
  kernel_.Assume(lineral);
  return kernel_.Propagate();
}

Prober::Branch Prober::CurrentBranch() const {
  const Trail& trail = kernel_.trail();
  Branch branch;
  branch.equations.reserve(trail.size() - trail.SizeAt(0));
  branch.reasons.reserve(trail.size() - trail.SizeAt(0));
  for (uint32_t position = trail.SizeAt(0); position < trail.size(); ++position) {
    branch.equations.push_back(kernel_.EquationAt(position));
    branch.reasons.push_back(trail.ReasonOf(position));
  }
  return branch;
}

Prober::Result Prober::Probe(LineralView lineral, Ticks& ticks) {
  ++context_.statistics.parity_probes;
  Result result;
  if (result.conflict = Enter(lineral); result.conflict != kNoClause) return result;
  const Branch if_true = CurrentBranch();
  if (result.conflict = Enter(NegationOf(lineral)); result.conflict != kNoClause) return result;
  const Branch if_false = CurrentBranch();
  result.units = CommonEquations(if_true.equations, if_false.equations, columns_.size(), ticks);
  if (!result.units.empty() && context_.proof.enabled()) {
    const std::vector<ClauseId> second =
        LogImplications(NegationOf(lineral), if_false, result.units);
    // Assuming the equations of the first branch is much cheaper than propagating them again.
    kernel_.Backtrack(0);
    kernel_.OpenLevel();
    for (const Lineral& equation : if_true.equations) kernel_.Assume(equation);
    const std::vector<ClauseId> first = LogImplications(lineral, if_true, result.units);
    for (size_t index = 0; index < result.units.size(); ++index) {
      const ClauseId hints[] = {first[index], second[index]};
      context_.proof.Add(ClauseOf({columns_.ToVariables(result.units[index])}), hints);
      for (const ClauseId id : hints) context_.proof.Delete(id);
    }
  }
  kernel_.Backtrack(0);
  return result;
}

// Logs "decision implies unit" for each unit, with the branch on the trail. All of them precede the
// first unit in the proof, which would change what the hints propagate.
std::vector<ClauseId> Prober::LogImplications(LineralView decision, const Branch& branch,
                                              const std::vector<Lineral>& units) {
  const Trail& trail = kernel_.trail();
  assert(trail.size() == trail.SizeAt(0) + branch.reasons.size());
  const Lineral otherwise = columns_.ToVariables(NegationOf(decision));
  std::vector<ClauseId> ids;
  for (const Lineral& unit : units) {
    std::vector<bool> needed(trail.size());
    std::vector<ClauseId> hints;
    kernel_.MarkExpansion(unit, needed);
    for (size_t step = branch.reasons.size(); --step > 0;) {
      if (!needed[trail.SizeAt(0) + step]) continue;
      hints.push_back(clauses_[branch.reasons[step]].id);
      // A branch that was assumed again has no reasons on the trail, which MarkReason would need.
      for (const LineralView row : kernel_.Read(branch.reasons[step]))
        kernel_.MarkExpansion(row, needed);
    }
    std::ranges::reverse(hints);
    ids.push_back(context_.proof.Add(ClauseOf({otherwise, columns_.ToVariables(unit)}), hints));
  }
  return ids;
}

}  // namespace xnfkit::solver::parity
