#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/root/recovery.h"

namespace xnfkit::solver {
namespace {

// The signs of a clause fit in a word.
constexpr size_t kMaxWidth = 30;
// For the polls, in words.
constexpr size_t kWorkPerClause = 32;

// Clauses of one XOR have the same linerals up to sign, and the same parity of signs.
struct Shape {
  uint64_t hash = 0;
  // How many different clauses make the XOR; 0 if the clause is too short or too long.
  size_t clauses_needed = 0;
};

Shape ShapeOf(ClauseView clause) {
  uint64_t hash = 0;
  size_t width = 0;
  bool negated = false;
  for (LineralView lineral : clause) {
    if (++width > kMaxWidth) return {};
    hash += HashOfVariables(lineral);
    negated ^= lineral.negated;
  }
  if (width < 2) return {};
  return {hash + (negated ? 1 : 0), size_t{1} << (width - 1)};
}

using Candidate = std::pair<uint64_t, ClauseIndex>;

// Works a block at a time, so that the cache misses in a large filter overlap.
template <typename Visit>
void ForEachShape(const ClauseStore& clauses, const CountingFilter& filter, Visit visit) {
  std::array<Shape, 64> shapes;
  for (ClauseIndex first = 0; first < clauses.size(); first += shapes.size()) {
    const ClauseIndex count = std::min<ClauseIndex>(shapes.size(), clauses.size() - first);
    for (ClauseIndex offset = 0; offset < count; ++offset) {
      shapes[offset] = ShapeOf(clauses[first + offset]);
      filter.Prefetch(shapes[offset].hash);
    }
    for (ClauseIndex offset = 0; offset < count; ++offset) {
      if (shapes[offset].clauses_needed == 0 || clauses.is_removed(first + offset)) continue;
      visit(first + offset, shapes[offset]);
    }
  }
}

// The clauses whose shape may be frequent enough, sorted by its hash.
std::vector<Candidate> FindCandidates(const ClauseStore& clauses) {
  CountingFilter filter(clauses.size());
  ForEachShape(clauses, filter, [&](ClauseIndex, const Shape& shape) { filter.Add(shape.hash); });
  std::vector<Candidate> candidates;
  ForEachShape(clauses, filter, [&](ClauseIndex index, const Shape& shape) {
    if (filter.MayReach(shape.hash, shape.clauses_needed))
      candidates.emplace_back(shape.hash, index);
  });
  std::ranges::sort(candidates);
  return candidates;
}

void SortLinerals(ClauseView clause, std::vector<LineralView>& linerals) {
  linerals.clear();
  for (LineralView lineral : clause) linerals.push_back(lineral);
  std::ranges::sort(linerals, [](LineralView left, LineralView right) {
    return std::ranges::lexicographical_compare(left.variables, right.variables);
  });
}

// A pattern has a bit for each of the XOR's terms: the sign in a clause, and so the term's value
// where the clause is false. The last term's bit follows from the others and is left out.
class XorRecovery {
 public:
  XorRecovery(Context& context, ClauseStore& clauses) : context_(context), clauses_(clauses) {}

  void Recover(std::span<const Candidate> group, std::vector<LoggedClause>& parities);

 private:
  bool FindAllPatterns(std::span<const Candidate> group);
  ClauseId Prove(size_t depth, uint32_t prefix);

  Context& context_;
  ClauseStore& clauses_;
  std::vector<LineralView> terms_;
  Lineral sum_;
  std::vector<ClauseId> id_of_pattern_;
  std::vector<LineralView> linerals_;
};

void XorRecovery::Recover(std::span<const Candidate> group, std::vector<LoggedClause>& parities) {
  const ClauseView first = clauses_[group.front().second];
  if (group.size() < ShapeOf(first).clauses_needed) return;
  SortLinerals(first, terms_);
  if (std::ranges::adjacent_find(terms_, SameVariables) != terms_.end()) return;
  sum_ = SumOf(first);
  if (!FindAllPatterns(group)) return;
  ++context_.statistics.recovered_xors;
  for (const Candidate& member : group) clauses_.Remove(member.second);
  const ClauseId id = context_.proof.enabled() ? Prove(0, 0) : context_.proof.TakeIds();
  parities.push_back({id, ClauseOf({sum_})});
}

// Also fails if hashes collided, so that the group holds a stranger.
bool XorRecovery::FindAllPatterns(std::span<const Candidate> group) {
  id_of_pattern_.assign(size_t{1} << (terms_.size() - 1), 0);
  for (const auto& [hash, index] : group) {
    SortLinerals(clauses_[index], linerals_);
    if (!std::ranges::equal(linerals_, terms_, SameVariables)) return false;
    uint32_t pattern = 0;
    for (size_t term = 0; term < linerals_.size(); ++term) {
      pattern |= (linerals_[term].negated ? 1U : 0U) << term;
    }
    if ((std::popcount(pattern) % 2 != 0) != sum_.negated) return false;
    id_of_pattern_[pattern & (id_of_pattern_.size() - 1)] = clauses_.id(index);
  }
  return std::ranges::find(id_of_pattern_, 0) == id_of_pattern_.end();
}

// Logs that the XOR holds if its first `depth` terms have the values in `prefix`. Were it false, a
// lemma for each further term would force that term to 1, until two clauses refute the last two
// terms. That makes 2^(k-2) lemmas in all.
ClauseId XorRecovery::Prove(size_t depth, uint32_t prefix) {
  const size_t last_but_one = terms_.size() - 2;
  std::vector<ClauseId> hints;
  uint32_t pattern = prefix;
  for (size_t term = depth; term < last_but_one; ++term) {
    hints.push_back(Prove(term + 1, pattern));
    pattern |= 1U << term;
  }
  const size_t helper_count = hints.size();
  hints.push_back(id_of_pattern_[pattern]);
  hints.push_back(id_of_pattern_[pattern | (1U << last_but_one)]);
  Clause lemma;
  for (size_t term = 0; term < depth; ++term) {
    lemma.Add({terms_[term].variables, ((prefix >> term) & 1) != 0});
  }
  lemma.Add(sum_);
  const ClauseId id = context_.proof.Add(lemma, hints);
  for (size_t helper = 0; helper < helper_count; ++helper) context_.proof.Delete(hints[helper]);
  return id;
}

// Groups come in the order of their first clauses, which keeps the formula's locality.
std::vector<std::span<const Candidate>> GroupByShape(std::span<const Candidate> candidates) {
  std::vector<std::span<const Candidate>> groups;
  while (!candidates.empty()) {
    size_t size = 1;
    while (size < candidates.size() && candidates[size].first == candidates[0].first) ++size;
    if (size > 1) groups.push_back(candidates.first(size));
    candidates = candidates.subspan(size);
  }
  std::ranges::sort(groups, {}, [](std::span<const Candidate> group) { return group[0].second; });
  return groups;
}

}  // namespace

bool RecoverXors(Context& context, ClauseStore& clauses, std::vector<LoggedClause>& parities) {
  const std::vector<Candidate> candidates = FindCandidates(clauses);
  XorRecovery recovery(context, clauses);
  Interruption interruption(context);
  for (std::span<const Candidate> group : GroupByShape(candidates)) {
    const size_t found = parities.size();
    recovery.Recover(group, parities);
    // Only a success is not repeated by the next call.
    if (parities.size() > found && interruption.After(kWorkPerClause * group.size())) return false;
  }
  return true;
}

}  // namespace xnfkit::solver
