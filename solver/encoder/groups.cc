#include "solver/encoder/groups.h"

#include <algorithm>
#include <numeric>

#include "absl/types/span.h"
#include "common/hash_map.h"
#include "solver/encoder/products.h"

namespace xnfkit::solver::encoder {
namespace {

// Each class is known by its least member.
class Partition {
 public:
  explicit Partition(size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  size_t ClassOf(size_t index) {
    while (parents_[index] != index) index = parents_[index] = parents_[parents_[index]];
    return index;
  }
  void Join(size_t first, size_t second) {
    first = ClassOf(first);
    second = ClassOf(second);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<size_t> parents_;
};

}  // namespace

std::vector<Group> FindGroups(const PolynomialList& polynomials) {
  Partition partition(polynomials.size());
  FlatHashMap<absl::Span<const Variable>, size_t> first_users;
  for (size_t index = 0; index < polynomials.size(); ++index) {
    for (const MonomialView monomial : polynomials[index]) {
      if (monomial.size() < 2) continue;
      partition.Join(index,
                     first_users.emplace(absl::MakeSpan(monomial.data(), monomial.size()), index)
                         .first->second);
    }
  }
  for (const auto& [monomial, user] : first_users) {
    for (const std::vector<Variable>& divisor : LargestDivisors(monomial)) {
      const auto other = first_users.find(absl::MakeSpan(divisor));
      if (other != first_users.end()) partition.Join(user, other->second);
    }
  }
  std::vector<Group> groups(polynomials.size());
  for (size_t index = 0; index < polynomials.size(); ++index) {
    groups[partition.ClassOf(index)].members.push_back(index);
  }
  for (const auto& [monomial, user] : first_users) ++groups[partition.ClassOf(user)].monomials;
  std::erase_if(groups, [](const Group& group) { return group.members.empty(); });
  return groups;
}

}  // namespace xnfkit::solver::encoder
