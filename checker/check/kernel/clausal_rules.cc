#include "checker/check/kernel/clausal_rules.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::check {

std::optional<Fault> ClausalRules::CheckRat(const ProofStep& step, const Stored& lemma) {
  if (lemma.empty()) return Fault{Cause::kNoConflict, step.ids.size()};
  assert(std::ranges::is_sorted(step.candidates));
  const Literal clashing = NegationOf(lemma.front());
  for (size_t i = 0; i < step.candidates.size(); ++i) {
    const size_t end = i + 1 < step.candidates.size() ? step.candidates[i + 1] : step.ids.size();
    if (std::optional<Fault> fault = CheckCandidate(step, step.candidates[i], end, clashing)) {
      fault->candidate = step.ids[step.candidates[i]];
      return fault;
    }
  }
  return CheckUnlisted(step, clashing);
}

std::optional<Fault> ClausalRules::CheckCandidate(const ProofStep& step, size_t begin, size_t end,
                                                  Literal clashing) {
  const Stored* candidate = clauses().Find(step.ids[begin]);
  if (candidate == nullptr) return Fault{Cause::kHintNotLive, begin};
  if (std::ranges::count(*candidate, clashing) == 0) return Fault{Cause::kNotACandidate, begin};
  const size_t shared = algebra().assumption_count();
  const std::optional<Fault> fault =
      Continue(algebra().Falsify(*candidate, clashing), step, begin + 1, end);
  algebra().RetractTo(shared);
  return fault;
}

// A candidate may go unlisted only if it needs no hints.
std::optional<Fault> ClausalRules::CheckUnlisted(const ProofStep& step, Literal clashing) {
  if (!std::exchange(counting_, true)) {
    clauses().ForEach([&](ClauseId, const Stored& clause) { Count(clause, 1); });
  }
  occurrences_.resize(algebra().literal_count());

  std::vector<ClauseId> listed;
  listed.reserve(step.candidates.size());
  for (const size_t index : step.candidates) listed.push_back(step.ids[index]);
  std::ranges::sort(listed);
  listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
  int64_t covered = 0;
  for (const ClauseId id : listed) covered += std::ranges::count(*clauses().Find(id), clashing);
  if (covered == occurrences_[IndexOf(clashing)]) return std::nullopt;

  const size_t shared = algebra().assumption_count();
  ClauseId first_missing = 0;
  clauses().ForEach([&](ClauseId id, const Stored& clause) {
    if (std::ranges::count(clause, clashing) == 0 || std::ranges::binary_search(listed, id)) return;
    const bool blocked = algebra().Falsify(clause, clashing);
    algebra().RetractTo(shared);
    if (!blocked && (first_missing == 0 || id < first_missing)) first_missing = id;
  });
  if (first_missing == 0) return std::nullopt;
  return Fault{Cause::kCandidateNotListed, step.ids.size(), first_missing};
}

void ClausalRules::AddUnchecked(ClauseId id, Stored clause) {
  if (counting_) Count(clause, 1);
  Rules::AddUnchecked(id, std::move(clause));
}

std::optional<Fault> ClausalRules::Delete(const ProofStep& step) {
  return Rules::Delete(step, [&](const Stored& clause) {
    if (counting_) Count(clause, -1);
  });
}

void ClausalRules::Count(const Stored& clause, int64_t change) {
  occurrences_.resize(algebra().literal_count());
  for (const Literal literal : clause) {
    occurrences_[IndexOf(literal)] += change;
    assert(occurrences_[IndexOf(literal)] >= 0);
  }
}

}  // namespace xnfkit::check
