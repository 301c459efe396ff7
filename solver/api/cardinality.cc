#include "solver/api/cardinality.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "formats/linerals.h"

namespace xnfkit::api {
namespace {

// The totalizer of Bailleux and Boufkhad, cut off at the bound, with the upward implications alone.
class Totalizer {
 public:
  Totalizer(size_t bound, Variables& variables) : bound_(bound), variables_(variables) {}

  ClauseList Encode(std::span<const Lineral> linerals) && {
    Count(linerals, /*is_root=*/true);
    return std::move(clauses_);
  }

 private:
  // Entry i is true if more than i of the linerals are.
  using Unary = std::vector<Lineral>;

  // NOLINTNEXTLINE(misc-no-recursion)
  Unary Count(std::span<const Lineral> linerals, bool is_root) {
    if (linerals.size() == 1) return {linerals[0]};
    const Unary left = Count(linerals.first(linerals.size() / 2), false);
    const Unary right = Count(linerals.subspan(linerals.size() / 2), false);
    Unary sum(is_root ? 0 : std::min(linerals.size(), bound_));
    Variable next = variables_.TakeHidden(sum.size());
    for (Lineral& digit : sum) digit.variables = {next++};
    for (size_t i = 0; i <= left.size(); ++i) {
      for (size_t j = 0; j <= right.size() && i + j <= bound_ + 1; ++j) {
        if (i + j == 0 || (is_root && i + j <= bound_)) continue;
        Clause clause;
        if (i > 0) clause.Add(NegationOf(left[i - 1]));
        if (j > 0) clause.Add(NegationOf(right[j - 1]));
        if (i + j <= bound_) clause.Add(sum[i + j - 1]);
        clauses_.Add(clause);
      }
    }
    return sum;
  }

  const size_t bound_;
  Variables& variables_;
  ClauseList clauses_;
};

}  // namespace

ClauseList EncodeAtMost(std::span<const Lineral> linerals, size_t bound, Variables& variables) {
  if (bound >= linerals.size()) return {};
  if (bound > 0) return Totalizer(bound, variables).Encode(linerals);
  ClauseList units;
  for (const Lineral& lineral : linerals) units.Add(ClauseOf({NegationOf(lineral)}));
  return units;
}

}  // namespace xnfkit::api
