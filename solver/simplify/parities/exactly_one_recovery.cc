#include <algorithm>
#include <optional>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/simplify/parities/recovery.h"

namespace xnfkit::solver {
namespace {

// Exactly one of two is an XOR written as clauses.
constexpr size_t kMinWidth = 3;
// For the polls, in words.
constexpr size_t kWorkPerExclusion = 8;

uint64_t HashOf(LineralView lineral) {
  const uint64_t hash = HashOfVariables(lineral);
  return lineral.negated ? Random(hash).Next() : hash;
}

bool Equal(LineralView left, LineralView right) {
  return left.negated == right.negated && SameVariables(left, right);
}

std::pair<LineralView, LineralView> LineralsOfBinary(ClauseView clause) {
  return {*clause.begin(), *++clause.begin()};
}

class ExactlyOneRecovery {
 public:
  ExactlyOneRecovery(Context& context, const ClauseStore& clauses)
      : context_(context), clauses_(clauses) {}

  // The clauses whose negated linerals all seem to be in enough binary clauses.
  std::vector<ClauseIndex> FindCandidates();
  // Makes the clause the current one, and returns whether all its exclusions are there.
  bool FindExclusions(ClauseIndex index);
  size_t exclusion_count() const { return exclusions_.size(); }
  // Of the current clause.
  ClauseId Prove(ClauseIndex index, LineralView sum);

 private:
  void IndexBinaries(const std::vector<ClauseIndex>& binaries, const CountingFilter& wanted);
  std::optional<ClauseId> FindExclusion(size_t left, size_t right) const;

  Context& context_;
  const ClauseStore& clauses_;
  // By the sum of the hashes of their linerals.
  FlatHashMap<uint64_t, ClauseIndex> binary_with_hash_;
  // The negations of the current clause's linerals.
  std::vector<LineralView> negations_;
  std::vector<uint64_t> hashes_;
  // The binary clause for each pair of them, in the order (0, 1), (0, 2), (1, 2), (0, 3), ...
  std::vector<ClauseId> exclusions_;
};

std::vector<ClauseIndex> ExactlyOneRecovery::FindCandidates() {
  std::vector<ClauseIndex> binaries;
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (IsBinary(clauses_[index])) binaries.push_back(index);
  }
  if (binaries.empty()) return {};
  CountingFilter occurrences(2 * binaries.size());
  for (ClauseIndex index : binaries) {
    for (LineralView lineral : clauses_[index]) occurrences.Add(HashOf(lineral));
  }
  std::vector<ClauseIndex> candidates;
  CountingFilter wanted(2 * binaries.size());
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (clauses_.is_removed(index)) continue;
    const size_t width = clauses_[index].CountLinerals();
    bool is_possible = width >= kMinWidth;
    for (LineralView lineral : clauses_[index]) {
      is_possible = is_possible && occurrences.MayReach(HashOf(NegationOf(lineral)), width - 1);
    }
    if (!is_possible) continue;
    candidates.push_back(index);
    for (LineralView lineral : clauses_[index]) wanted.Add(HashOf(NegationOf(lineral)));
  }
  if (!candidates.empty()) IndexBinaries(binaries, wanted);
  return candidates;
}

void ExactlyOneRecovery::IndexBinaries(const std::vector<ClauseIndex>& binaries,
                                       const CountingFilter& wanted) {
  for (ClauseIndex index : binaries) {
    const auto [left, right] = LineralsOfBinary(clauses_[index]);
    if (wanted.MayReach(HashOf(left), 1) && wanted.MayReach(HashOf(right), 1)) {
      binary_with_hash_.try_emplace(HashOf(left) + HashOf(right), index);
    }
  }
}

// The binary clause that keeps two linerals of the current clause from both being true.
std::optional<ClauseId> ExactlyOneRecovery::FindExclusion(size_t left, size_t right) const {
  const auto found = binary_with_hash_.find(hashes_[left] + hashes_[right]);
  if (found == binary_with_hash_.end()) return std::nullopt;
  auto [first, second] = LineralsOfBinary(clauses_[found->second]);
  if (!Equal(first, negations_[left])) std::swap(first, second);
  if (!Equal(first, negations_[left]) || !Equal(second, negations_[right])) return std::nullopt;
  return clauses_.id(found->second);
}

bool ExactlyOneRecovery::FindExclusions(ClauseIndex index) {
  negations_.clear();
  hashes_.clear();
  exclusions_.clear();
  for (LineralView lineral : clauses_[index]) {
    const size_t right = negations_.size();
    negations_.push_back(NegationOf(lineral));
    hashes_.push_back(HashOf(negations_.back()));
    for (size_t left = 0; left < right; ++left) {
      const std::optional<ClauseId> exclusion = FindExclusion(left, right);
      if (!exclusion) return false;
      exclusions_.push_back(*exclusion);
    }
  }
  return true;
}

// Each lineral makes the others false, and so the sum true. Were the sum false, these lemmas would
// make all linerals but the last false, and the sum itself would see to the last.
ClauseId ExactlyOneRecovery::Prove(ClauseIndex index, LineralView sum) {
  std::vector<ClauseId> lemmas;
  std::vector<ClauseId> exclusions;
  for (size_t chosen = 0; chosen + 1 < negations_.size(); ++chosen) {
    exclusions.clear();
    for (size_t other = 0; other < negations_.size(); ++other) {
      const auto [left, right] = std::minmax(chosen, other);
      if (left < right) exclusions.push_back(exclusions_[right * (right - 1) / 2 + left]);
    }
    lemmas.push_back(context_.proof.Add(ClauseOf({negations_[chosen], sum}), exclusions));
  }
  lemmas.push_back(clauses_.id(index));
  const ClauseId id = context_.proof.Add(ClauseOf({sum}), lemmas);
  lemmas.pop_back();
  for (ClauseId lemma : lemmas) context_.proof.Delete(lemma);
  return id;
}

}  // namespace

bool RecoverExactlyOnes(Context& context, const ClauseStore& clauses,
                        const std::function<bool(const std::vector<Lineral>&)>& is_worthwhile,
                        std::vector<LoggedClause>& parities) {
  ExactlyOneRecovery recovery(context, clauses);
  Interruption interruption = Interruption::OfResumable(context);
  std::vector<ClauseIndex> found;
  std::vector<Lineral> sums;
  for (ClauseIndex index : recovery.FindCandidates()) {
    if (recovery.FindExclusions(index)) {
      found.push_back(index);
      sums.push_back(SumOf(clauses[index]));
    }
    if (interruption.After(kWorkPerExclusion * recovery.exclusion_count())) return false;
  }
  if (found.empty()) return true;
  if (!is_worthwhile(sums)) return !context.Interrupted();
  context.statistics.recovered_exactly_ones += found.size();
  for (size_t i = 0; i < found.size(); ++i) {
    const bool is_logged = context.proof.enabled() && recovery.FindExclusions(found[i]);
    const ClauseId id = is_logged ? recovery.Prove(found[i], sums[i]) : context.proof.TakeIds();
    parities.push_back({id, ClauseOf({sums[i]})});
  }
  return true;
}

}  // namespace xnfkit::solver
