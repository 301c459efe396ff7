#include "solver/encoder/groups.h"

#include <algorithm>

#include "absl/types/span.h"
#include "common/hash_map.h"
#include "solver/core/union_find.h"
#include "solver/encoder/products.h"

namespace xnfkit::solver::encoder {
namespace {

// Each class is known by its least member.
size_t ClassOf(UnionFind& classes, size_t index) {
  return AtomOf(classes.Find(LiteralOf(static_cast<Atom>(index))));
}

void Join(UnionFind& classes, size_t first, size_t second) {
  const auto [least, other] = std::minmax({ClassOf(classes, first), ClassOf(classes, second)});
  if (least != other)
    classes.Join(LiteralOf(static_cast<Atom>(least)), LiteralOf(static_cast<Atom>(other)));
}

}  // namespace

std::vector<Group> FindGroups(const PolynomialList& polynomials) {
  UnionFind classes(polynomials.size());
  FlatHashMap<absl::Span<const Variable>, size_t> first_users;
  for (size_t index = 0; index < polynomials.size(); ++index) {
    for (const MonomialView monomial : polynomials[index]) {
      if (monomial.size() < 2) continue;
      Join(classes, index,
           first_users.emplace(absl::MakeSpan(monomial.data(), monomial.size()), index)
               .first->second);
    }
  }
  for (const auto& [monomial, user] : first_users) {
    for (const std::vector<Variable>& divisor : LargestDivisors(monomial)) {
      const auto other = first_users.find(absl::MakeSpan(divisor));
      if (other != first_users.end()) Join(classes, user, other->second);
    }
  }
  std::vector<Group> groups(polynomials.size());
  for (size_t index = 0; index < polynomials.size(); ++index) {
    groups[ClassOf(classes, index)].members.push_back(index);
  }
  for (const auto& [monomial, user] : first_users) ++groups[ClassOf(classes, user)].monomials;
  std::erase_if(groups, [](const Group& group) { return group.members.empty(); });
  return groups;
}

}  // namespace xnfkit::solver::encoder
