// A clause over k terms excludes one point of their cube: the terms' values where it is false,
// which are its signs. A linear clause excludes an affine subspace, and an XOR half of the cube. So
//     a ∨ b ∨ c ∨ d     a ∨ b ∨ ¬c ∨ ¬d     ¬a ∨ ¬b ∨ c ∨ d     ¬a ∨ ¬b ∨ ¬c ∨ ¬d
// exclude the plane a = b, c = d, and are replaced by (a + b) ∨ (c + d).
#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <utility>

#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/simplify/parities/affine_cover.h"
#include "solver/simplify/parities/clause_groups.h"
#include "solver/simplify/parities/recovery.h"

namespace xnfkit::solver {
namespace {

// For the polls, in words.
constexpr size_t kWorkPerClause = 32;
// Up to this width, all subsets of an incomplete XOR's terms are looked up.
constexpr size_t kMaxCompletedWidth = 6;
// Up to this width subspaces are sought, in time quadratic in the clauses of a group.
constexpr size_t kMaxMergedWidth = 10;
// Two clauses make a line in every multiplexer, which the Boolean engine does better without.
constexpr size_t kLeastMergedClauses = 4;

void SortLinerals(ClauseView clause, std::vector<LineralView>& linerals) {
  linerals.clear();
  for (LineralView lineral : clause) linerals.push_back(lineral);
  std::ranges::sort(linerals, [](LineralView left, LineralView right) {
    return std::ranges::lexicographical_compare(left.variables, right.variables);
  });
}

class XorRecovery {
 public:
  using Group = ClauseGroups::Group;

  XorRecovery(Context& context, ClauseStore& clauses, std::vector<LoggedClause>& recovered)
      : context_(context), clauses_(clauses), recovered_(recovered) {}

  // False if the group is to be tried again, after CollectShorterClauses.
  bool RecoverWholeXor(Group group);
  void CollectShorterClauses() { CollectByHash(clauses_, shorter_); }
  void RecoverRest(Group group);

 private:
  // The clause excludes the points that agree with `signs` on `terms`.
  struct Exclusion {
    ClauseIndex index = 0;
    Point terms = 0;
    Point signs = 0;

    bool Excludes(Point point) const { return terms != 0 && (point & terms) == signs; }
  };

  int width() const { return static_cast<int>(terms_.size()); }
  Point all_terms() const { return (Point{1} << width()) - 1; }
  bool Load(Group group);
  Exclusion ExclusionOf(ClauseIndex index);
  std::vector<uint64_t> SubsetHashes() const;
  void AddShorterClauses();
  bool IsNearlyAnXor() const;
  bool ReplaceByXor();
  void MergeSubspaces();
  void Replace(const Subspace& space);
  ClauseId Prove(const Subspace& space, ClauseView target, size_t depth, Point point);

  Context& context_;
  ClauseStore& clauses_;
  std::vector<LoggedClause>& recovered_;
  FlatHashMap<uint64_t, std::vector<ClauseIndex>> shorter_;

  // Of the current group: its linerals, its clauses, and by point one clause that excludes it.
  std::vector<LineralView> terms_;
  std::vector<Exclusion> members_;
  std::vector<Exclusion> excluders_;
  Clause lemma_;
  Lineral sum_;
};

// Has no terms if the clause has a stranger among its linerals, as after a collision of hashes.
XorRecovery::Exclusion XorRecovery::ExclusionOf(ClauseIndex index) {
  Exclusion exclusion{.index = index};
  for (const LineralView lineral : clauses_[index]) {
    size_t term = 0;
    while (term < terms_.size() && !SameVariables(terms_[term], lineral)) ++term;
    if (term == terms_.size() || (exclusion.terms >> term & 1) != 0) return {};
    exclusion.terms |= Point{1} << term;
    exclusion.signs |= Point{lineral.negated} << term;
  }
  return exclusion;
}

// False if the group can give nothing.
bool XorRecovery::Load(Group group) {
  SortLinerals(clauses_[group.front()], terms_);
  if (std::ranges::adjacent_find(terms_, SameVariables) != terms_.end()) return false;
  if (terms_.size() > kMaxMergedWidth && group.size() < size_t{1} << (width() - 1)) return false;
  members_.clear();
  excluders_.assign(size_t{1} << width(), {});
  for (const ClauseIndex index : group) {
    const Exclusion exclusion = ExclusionOf(index);
    if (exclusion.terms != all_terms()) return false;
    members_.push_back(excluders_[exclusion.signs] = exclusion);
  }
  return true;
}

bool XorRecovery::RecoverWholeXor(Group group) {
  if (!Load(group) || ReplaceByXor() || width() == 2) return true;
  if (IsNearlyAnXor()) {
    for (const uint64_t hash : SubsetHashes()) shorter_.try_emplace(hash);
  }
  return false;
}

void XorRecovery::RecoverRest(Group group) {
  if (!Load(group)) return;
  if (IsNearlyAnXor()) {
    AddShorterClauses();
    if (ReplaceByXor()) return;
  }
  MergeSubspaces();
}

// Whether more than half of an XOR's clauses are there.
bool XorRecovery::IsNearlyAnXor() const {
  if (terms_.size() > kMaxCompletedWidth) return false;
  const size_t odd = std::ranges::count_if(
      members_, [](const Exclusion& member) { return std::popcount(member.signs) % 2 != 0; });
  return std::max(odd, members_.size() - odd) > excluders_.size() / 4;
}

// Of the proper subsets of two terms or more.
std::vector<uint64_t> XorRecovery::SubsetHashes() const {
  std::vector<uint64_t> sums(all_terms());
  std::vector<uint64_t> hashes;
  for (Point subset = 1; subset < all_terms(); ++subset) {
    sums[subset] = sums[subset & (subset - 1)] + HashOfVariables(terms_[std::countr_zero(subset)]);
    if (!std::has_single_bit(subset)) hashes.push_back(sums[subset]);
  }
  return hashes;
}

// A clause that an earlier recovery has removed is still in the proof, and still holds.
void XorRecovery::AddShorterClauses() {
  for (const uint64_t hash : SubsetHashes()) {
    for (const ClauseIndex index : shorter_[hash]) {
      const Exclusion exclusion = ExclusionOf(index);
      for (Point point = 0; point <= all_terms(); ++point) {
        if (excluders_[point].terms == 0 && exclusion.Excludes(point))
          excluders_[point] = exclusion;
      }
    }
  }
}

bool XorRecovery::ReplaceByXor() {
  std::array<size_t, 2> excluded{};
  for (Point point = 0; point <= all_terms(); ++point)
    excluded[std::popcount(point) % 2] += excluders_[point].terms != 0 ? 1 : 0;
  const auto* const whole = std::ranges::find(excluded, excluders_.size() / 2);
  if (whole == excluded.end()) return false;
  ++context_.statistics.recovered_xors;
  Replace(Subspace::OfParity(width(), whole != excluded.begin()));
  return true;
}

// Only over variables: among dependent linerals a lemma could be a unit, which no hint may name.
// And only a group that is one subspace, or an XOR less one clause. Covering any group turned the
// adders of SHA-1 into 14,000 linear clauses, and made each conflict three times dearer.
void XorRecovery::MergeSubspaces() {
  const auto is_sum = [](LineralView term) { return term.variables.size() != 1; };
  if (!context_.options.recover_linear_clauses || members_.size() < kLeastMergedClauses ||
      terms_.size() > kMaxMergedWidth || std::ranges::any_of(terms_, is_sum))
    return;
  std::vector<Point> points;
  for (Point point = 0; point <= all_terms(); ++point) {
    if (excluders_[point].terms == all_terms()) points.push_back(point);
  }
  for (const Point point : points) {
    if (clauses_.is_removed(excluders_[point].index)) continue;
    const Subspace space = GrowSubspace(point, points);
    const size_t size = size_t{1} << space.directions.size();
    const bool lacks_one = points.size() + 1 == 2 * size && 4 * size == excluders_.size();
    if (size < kLeastMergedClauses || (size != points.size() && !lacks_one)) return;
    ++context_.statistics.recovered_linear_clauses;
    Replace(space);
  }
}

void XorRecovery::Replace(const Subspace& space) {
  Clause clause;
  for (const Point equation : space.Equations(width())) {
    sum_.variables.clear();
    sum_.negated = std::popcount(equation & space.origin) % 2 != 0;
    for (Point rest = equation; rest != 0; rest &= rest - 1) {
      const std::span<const Variable> variables = terms_[std::countr_zero(rest)].variables;
      sum_.variables.insert(sum_.variables.end(), variables.begin(), variables.end());
    }
    NormalizeVariables(sum_.variables);
    clause.Add(sum_);
  }
  for (const Exclusion& member : members_) {
    if (space.Contains(member.signs)) clauses_.Remove(member.index);
  }
  ProofLog& proof = context_.proof;
  const ClauseId id = proof.enabled() ? Prove(space, clause, 0, space.origin) : proof.TakeIds();
  recovered_.push_back({id, std::move(clause)});
}

// Each direction of the subspace has a term of its own. This logs that `target` holds if the terms
// of the first `depth` directions have their values in `point`. Were it false, a lemma for each
// further direction would force its term to 1, until a line is left, which two clauses refute. For
// d directions that makes 2^(d-1) lemmas.
// NOLINTNEXTLINE(misc-no-recursion)
ClauseId XorRecovery::Prove(const Subspace& space, ClauseView target, size_t depth, Point point) {
  std::array<ClauseId, ClauseGroups::kMaxWidth + 1> hints;
  size_t count = 0;
  for (size_t next = depth; next + 1 < space.directions.size(); ++next) {
    hints[count++] = Prove(space, target, next + 1, point);
    point ^= space.directions[next];
  }
  const size_t helper_count = count;
  const Point other = point ^ space.directions.back();
  // A shorter clause may exclude both points.
  if (!excluders_[other].Excludes(point)) hints[count++] = clauses_.id(excluders_[point].index);
  if (count == helper_count || !excluders_[point].Excludes(other))
    hints[count++] = clauses_.id(excluders_[other].index);
  lemma_.clear();
  for (const Point direction : std::span(space.directions).first(depth)) {
    const int term = std::countr_zero(direction);
    lemma_.Add({terms_[term].variables, (point >> term & 1) != 0});
  }
  for (const LineralView lineral : target) lemma_.Add(lineral);
  const ClauseId id = context_.proof.Add(lemma_, std::span(hints).first(count));
  for (size_t helper = 0; helper < helper_count; ++helper) context_.proof.Delete(hints[helper]);
  return id;
}

}  // namespace

bool RecoverXors(Context& context, ClauseStore& clauses, std::vector<LoggedClause>& parities) {
  const ClauseGroups groups(clauses);
  XorRecovery recovery(context, clauses, parities);
  Interruption interruption = Interruption::OfResumable(context);
  // Only a success is not repeated by the next call.
  size_t counted = parities.size();
  const auto is_interrupted = [&](ClauseGroups::Group group) {
    return std::exchange(counted, parities.size()) < parities.size() &&
           interruption.After(kWorkPerClause * group.size());
  };
  std::vector<ClauseGroups::Group> others;
  for (const ClauseGroups::Group group : groups.groups()) {
    if (!recovery.RecoverWholeXor(group)) others.push_back(group);
    if (is_interrupted(group)) return false;
  }
  recovery.CollectShorterClauses();
  for (const ClauseGroups::Group group : others) {
    recovery.RecoverRest(group);
    if (is_interrupted(group)) return false;
  }
  return true;
}

}  // namespace xnfkit::solver
