#include "solver/search/enumerator/products.h"

#include <algorithm>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver::enumerator {
namespace {

// Each literal of a clause is tried as the output, which can take quadratic time.
constexpr size_t kMaxFactors = 256;

// The binary clause `factor` ∨ ¬`output`.
struct Bound {
  LineralView factor;
  Variable output = 0;
  bool is_output_negated = false;

  bool operator==(const Bound& other) const {
    return output == other.output && is_output_negated == other.is_output_negated &&
           factor.negated == other.factor.negated && SameVariables(factor, other.factor);
  }
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Bound& bound) {
    return Hash::combine(std::move(hash), uint64_t{bound.output} << 32 | bound.factor.variables[0]);
  }
};

class ProductFinder {
 public:
  explicit ProductFinder(const ProblemModel& problem) : problem_(problem) {}

  std::vector<Product> Run() {
    problem_.ForEachClause([this](ClauseId id, ClauseView clause) {
      ListOpenLinerals(clause);
      if (open_.size() != 2) return;
      NoteBound(id, open_[0], open_[1]);
      NoteBound(id, open_[1], open_[0]);
    });
    problem_.ForEachClause([this](ClauseId id, ClauseView clause) {
      ListOpenLinerals(clause);
      if (open_.size() > kMaxFactors) return;
      for (size_t index = 0; index < open_.size(); ++index) {
        if (open_[index].variables.size() == 1) {
          TryAsCnf(id, index);
        } else if (open_.size() == 2) {
          TryAsXnf(id, NegationOf(open_[1 - index]), open_[index]);
        }
      }
    });
    return std::move(products_);
  }

 private:
  void ListOpenLinerals(ClauseView clause) {
    open_.clear();
    for (const LineralView lineral : clause) {
      if (!problem_.IsFixed(lineral)) open_.push_back(lineral);
    }
  }

  void NoteBound(ClauseId id, LineralView factor, LineralView not_output) {
    if (not_output.variables.size() != 1 ||
        std::ranges::binary_search(factor.variables, not_output.variables[0])) {
      return;
    }
    bounds_.try_emplace({factor, not_output.variables[0], !not_output.negated}, id);
  }

  void TryAsCnf(ClauseId closing, size_t output_index) {
    const LineralView output = open_[output_index];
    Product product;
    for (size_t index = 0; index < open_.size(); ++index) {
      if (index == output_index) continue;
      const LineralView factor = NegationOf(open_[index]);
      const auto bound = bounds_.find({factor, output.variables[0], output.negated});
      if (bound == bounds_.end()) return;
      product.factors.push_back(CopyOf(factor));
      product.bounds.push_back(bound->second);
    }
    product.output = CopyOf(output);
    product.closing = closing;
    products_.push_back(std::move(product));
  }

  void TryAsXnf(ClauseId closing, LineralView factor, LineralView equation) {
    for (const Variable variable : equation.variables) {
      for (const bool negated : {false, true}) {
        const auto bound = bounds_.find({factor, variable, negated});
        if (bound == bounds_.end()) continue;
        const Lineral output{{variable}, negated};
        products_.push_back({.output = output,
                             .factors = {CopyOf(factor), SumOf(NegationOf(equation), output)},
                             .bounds = {bound->second, 0},
                             .closing = closing});
      }
    }
  }

  const ProblemModel& problem_;
  std::vector<LineralView> open_;
  FlatHashMap<Bound, ClauseId> bounds_;
  std::vector<Product> products_;
};

}  // namespace

std::vector<Product> FindProducts(const ProblemModel& problem) {
  return ProductFinder(problem).Run();
}

}  // namespace xnfkit::solver::enumerator
