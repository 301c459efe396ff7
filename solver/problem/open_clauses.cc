#include "solver/problem/open_clauses.h"

#include <algorithm>

#include "solver/core/echelon.h"

namespace xnfkit::solver {
namespace {

// Up to here, comparing all pairs is quicker than sorting.
constexpr size_t kFewLeads = 8;

}  // namespace

const std::vector<ClauseIndex>& OpenClauses::List() {
  if (listed_clauses_ == clauses_.size() && listed_eliminations_ == substitution_.size()) {
    return open_;
  }
  const size_t unchanged = listed_eliminations_ == substitution_.size() ? open_.size() : 0;
  listed_eliminations_ = substitution_.size();
  if (open_.empty()) open_.reserve(clauses_.size() - listed_clauses_);
  for (; listed_clauses_ < clauses_.size(); ++listed_clauses_) open_.push_back(listed_clauses_);
  const auto is_closed = [this](ClauseIndex index) {
    if (!clauses_.is_removed(index) && IsSatisfied(clauses_[index])) clauses_.Settle(index);
    return clauses_.is_removed(index);
  };
  open_.erase(
      std::remove_if(open_.begin() + static_cast<ptrdiff_t>(unchanged), open_.end(), is_closed),
      open_.end());
  const auto id_of = [this](ClauseIndex index) { return clauses_.id(index); };
  if (!std::ranges::is_sorted(open_, {}, id_of)) std::ranges::sort(open_, {}, id_of);
  return open_;
}

// Whether the reduced linerals, the false ones aside, plainly are linearly independent.
bool OpenClauses::HasDistinctLeads(ClauseView clause) {
  leads_.clear();
  for (LineralView lineral : clause) {
    const LineralView reduced = substitution_.Reduce(lineral, storage_);
    if (!reduced.variables.empty()) {
      leads_.push_back(reduced.variables.back());
    } else if (reduced.negated) {
      return false;
    }
  }
  if (leads_.size() > kFewLeads) {
    std::ranges::sort(leads_);
    return std::ranges::adjacent_find(leads_) == leads_.end();
  }
  bool is_repeated = false;
  for (size_t right = 1; right < leads_.size(); ++right) {
    for (size_t left = 0; left < right; ++left) is_repeated |= leads_[left] == leads_[right];
  }
  return !is_repeated;
}

// Whether the linerals cannot all be false.
bool OpenClauses::IsSatisfied(ClauseView clause) {
  if (HasDistinctLeads(clause)) return false;
  Echelon<Lineral> zeros;
  for (LineralView lineral : clause) {
    Lineral zero = CopyOf(substitution_.Reduce(lineral, storage_));
    if (!zeros.Insert(zero) && zero.negated) return true;
  }
  return false;
}

}  // namespace xnfkit::solver
