// Let N(u) be the sum of the variables that u is multiplied with. For a monomial u·v, subtracting
// N(u)·N(v) removes u and v from the form. The shortest sums go first, which keeps fill-in low.
#include "solver/encoder/quadratic.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <queue>

namespace xnfkit::solver::encoder {
namespace {

// For each monomial of the form: how many the products may multiply out to, which the checker has
// to do, and how many entries the elimination may touch. A dense form in 90 variables is within
// both.
constexpr size_t kExpansionPerMonomial = 16;
constexpr size_t kWorkPerMonomial = 256;

class Elimination {
 public:
  explicit Elimination(std::span<const MonomialView> monomials) : size_(monomials.size()) {
    for (const MonomialView monomial : monomials) {
      variables_.insert(variables_.end(), monomial.begin(), monomial.end());
    }
    std::ranges::sort(variables_);
    variables_.erase(std::unique(variables_.begin(), variables_.end()), variables_.end());
    partners_.resize(variables_.size());
    for (const MonomialView monomial : monomials) {
      const Node first = NodeOf(monomial[0]);
      const Node second = NodeOf(monomial[1]);
      partners_[first].push_back(second);
      partners_[second].push_back(first);
    }
    for (Node node = 0; node < partners_.size(); ++node) {
      std::ranges::sort(partners_[node]);
      queue_.emplace(partners_[node].size(), node);
    }
  }

  std::optional<FactoredForm> Run() {
    FactoredForm form;
    for (size_t expansion = 0; !queue_.empty();) {
      const auto [count, node] = queue_.top();
      queue_.pop();
      if (count != partners_[node].size()) continue;
      const Nodes left = partners_[node];
      const Nodes right = partners_[std::ranges::min(
          left, {}, [&](Node other) { return partners_[other].size(); })];
      expansion += left.size() * right.size();
      if (expansion > kExpansionPerMonomial * size_ || work_ > kWorkPerMonomial * size_) {
        return std::nullopt;
      }
      for (const Node other : left) Toggle(other, right);
      for (const Node other : right) Toggle(other, left);
      const auto& [first, second] = form.products.emplace_back(LineralOf(left), LineralOf(right));
      // The squares.
      std::ranges::set_intersection(first.variables, second.variables,
                                    std::back_inserter(form.rest.variables));
    }
    return form;
  }

 private:
  // An index into `variables_`.
  using Node = uint32_t;
  using Nodes = std::vector<Node>;
  using Entry = std::pair<size_t, Node>;

  Node NodeOf(Variable variable) const {
    return static_cast<Node>(std::ranges::lower_bound(variables_, variable) - variables_.begin());
  }

  Lineral LineralOf(const Nodes& nodes) const {
    Lineral lineral;
    for (const Node node : nodes) lineral.variables.push_back(variables_[node]);
    return lineral;
  }

  void Toggle(Node node, const Nodes& others) {
    work_ += partners_[node].size() + others.size();
    scratch_.clear();
    std::ranges::set_symmetric_difference(partners_[node], others, std::back_inserter(scratch_));
    partners_[node] = scratch_;
    if (!scratch_.empty()) queue_.emplace(scratch_.size(), node);
  }

  size_t size_;
  size_t work_ = 0;
  std::vector<Variable> variables_;
  // Rising.
  std::vector<Nodes> partners_;
  // Entries whose count of partners is out of date are passed over.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Nodes scratch_;
};

}  // namespace

std::optional<FactoredForm> FactorQuadratic(std::span<const MonomialView> monomials) {
  return Elimination(monomials).Run();
}

}  // namespace xnfkit::solver::encoder
