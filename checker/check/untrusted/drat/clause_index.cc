#include "checker/check/untrusted/drat/clause_index.h"

#include <algorithm>
#include <utility>

namespace xnfkit::check::drat {
namespace {

// A sum, so that order does not matter.
uint32_t HashOf(std::span<const Literal> literals) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  uint64_t sum = 0;
  for (const Literal literal : literals) {
    const uint64_t spread = (literal + uint64_t{1}) * kGoldenRatio;
    sum += (spread ^ spread >> 32) * kGoldenRatio;
  }
  return static_cast<uint32_t>(sum >> 32);
}

}  // namespace

void ClauseIndex::Insert(ClauseNumber number, std::span<const Literal> literals) {
  while (older_.size() <= number) older_.push_back(0);
  older_[number] = std::exchange(newest_[HashOf(literals)], number);
}

ClauseRef ClauseIndex::Extract(std::span<const Literal> literals, Propagator& clauses) {
  const auto chain = newest_.find(HashOf(literals));
  if (chain == newest_.end()) return kNoClause;
  wanted_.resize(2 * clauses.variable_count());
  for (const Literal literal : literals) wanted_[literal] = 1;
  const auto matches = [&](ClauseNumber number) {
    const std::span<const Literal> stored = clauses[clauses.Find(number)].literals();
    return stored.size() == literals.size() &&
           std::ranges::all_of(stored, [&](Literal literal) { return wanted_[literal] != 0; });
  };
  ClauseNumber* link = &chain->second;
  while (*link != 0 && !matches(*link)) link = &older_[*link];
  for (const Literal literal : literals) wanted_[literal] = 0;
  if (*link == 0) return kNoClause;
  const ClauseRef found = clauses.Find(*link);
  *link = older_[*link];
  if (chain->second == 0) newest_.erase(chain);
  return found;
}

}  // namespace xnfkit::check::drat
