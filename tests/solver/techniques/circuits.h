// Circuits whose gates are written in every way that the solver knows.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "solver/core/linerals.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {

enum class TableStyle {
  // For each output, a clause for each value of the inputs; or as few as a greedy cover needs.
  kRows,
  kCovers,
  // A clause for each wrong combination of inputs and outputs; or a greedy cover of those.
  kJointRows,
  kJointCover,
};

// Clauses over `terms` that exclude just the points that are `wrong`.
inline void AddClausesAgainst(const std::vector<Lineral>& terms, const std::vector<bool>& wrong,
                              bool widens, Random& random, std::vector<Clause>& clauses) {
  std::vector<bool> covered(wrong.size());
  for (uint32_t start = 0; start < wrong.size(); ++start) {
    if (!wrong[start] || covered[start]) continue;
    std::vector<uint32_t> cube = {start};
    std::vector<uint32_t> order(terms.size());
    std::iota(order.begin(), order.end(), 0);
    Shuffle(random, order);
    Clause& clause = clauses.emplace_back();
    for (const uint32_t term : order) {
      if (widens &&
          std::ranges::all_of(cube, [&](uint32_t point) { return wrong[point ^ 1U << term]; })) {
        for (size_t index = cube.size(); index-- > 0;) cube.push_back(cube[index] ^ 1U << term);
      } else {
        clause.Add({terms[term].variables, terms[term].negated != ((start >> term & 1) != 0)});
      }
    }
    for (const uint32_t point : cube) covered[point] = true;
  }
}

// Bit i of table[p] is output i where input j has the value of bit j of p.
inline void AddTable(const std::vector<Lineral>& inputs, const std::vector<Lineral>& outputs,
                     const std::vector<uint32_t>& table, TableStyle style, Random& random,
                     std::vector<Clause>& clauses) {
  const bool is_joint = style == TableStyle::kJointRows || style == TableStyle::kJointCover;
  const size_t width = is_joint ? outputs.size() : 1;
  for (size_t first = 0; first < outputs.size(); first += width) {
    std::vector<Lineral> terms = inputs;
    for (size_t output = first; output < first + width; ++output) terms.push_back(outputs[output]);
    std::vector<bool> wrong(size_t{1} << terms.size());
    for (uint32_t point = 0; point < wrong.size(); ++point)
      wrong[point] = point / table.size() != (table[point % table.size()] >> first) % (1U << width);
    AddClausesAgainst(terms, wrong,
                      style == TableStyle::kCovers || style == TableStyle::kJointCover, random,
                      clauses);
  }
}

inline std::vector<uint32_t> RandomPermutation(uint32_t bits, Random& random) {
  std::vector<uint32_t> table(size_t{1} << bits);
  std::iota(table.begin(), table.end(), 0);
  Shuffle(random, table);
  return table;
}

inline std::vector<Lineral> VariablesFrom(Variable first, Variable count) {
  std::vector<Lineral> variables;
  for (Variable offset = 0; offset < count; ++offset) variables.push_back({{first + offset}});
  return variables;
}

// Builds a circuit's clauses, and beside them the value of every variable at every point.
class TestCircuit {
 public:
  TestCircuit(Variable inputs, Random& random)
      : random_(random), points_(size_t{1} << inputs, std::vector<bool>(1)), last_(inputs) {
    for (size_t point = 0; point < points_.size(); ++point) {
      for (Variable bit = 0; bit < inputs; ++bit) points_[point].push_back((point >> bit & 1) != 0);
    }
  }

  Lineral Any(uint32_t length = 1) {
    for (;; ++length) {
      Lineral lineral = RandomLineral(random_, last_, length);
      if (!lineral.variables.empty()) return lineral;
    }
  }

  Lineral And(const std::vector<Lineral>& factors, bool as_xnf = false) {
    const Lineral output{{++last_}, random_.Flip()};
    for (std::vector<bool>& values : points_) {
      bool product = true;
      for (const Lineral& factor : factors) product = product && IsTrue(factor, values);
      values.push_back(product != output.negated);
    }
    if (as_xnf) {
      clauses_.push_back(ClauseOf({factors[0], NegationOf(output)}));
      clauses_.push_back(ClauseOf({NegationOf(factors[0]), NegationOf(SumOf(output, factors[1]))}));
      return output;
    }
    Clause closing = ClauseOf({output});
    for (const Lineral& factor : factors) {
      clauses_.push_back(ClauseOf({factor, NegationOf(output)}));
      closing.Add(NegationOf(factor));
    }
    clauses_.push_back(closing);
    return output;
  }

  Lineral Name(const Lineral& sum) {
    const Lineral output{{++last_}};
    for (std::vector<bool>& values : points_) values.push_back(IsTrue(sum, values));
    clauses_.push_back(ClauseOf({NegationOf(SumOf(sum, output))}));
    return output;
  }

  // With fresh variables for its outputs.
  std::vector<Lineral> Table(const std::vector<Lineral>& inputs, Variable output_count,
                             const std::vector<uint32_t>& table, TableStyle style) {
    const std::vector<Lineral> outputs = VariablesFrom(last_ + 1, output_count);
    last_ += output_count;
    for (std::vector<bool>& values : points_) {
      size_t index = 0;
      for (size_t input = 0; input < inputs.size(); ++input)
        index |= size_t{IsTrue(inputs[input], values)} << input;
      for (Variable output = 0; output < output_count; ++output)
        values.push_back((table[index] >> output & 1) != 0);
    }
    AddTable(inputs, outputs, table, style, random_, clauses_);
    return outputs;
  }

  void AddRandomGates(uint32_t count, bool has_sums = true) {
    for (; count > 0; --count) {
      const uint32_t kind = has_sums ? random_.Below(10) : 2 + random_.Below(8);
      const uint32_t length = kind == 6 || kind == 7 ? 3 : 1;
      std::vector<Lineral> inputs = {Any(length), Any(length)};
      if (kind == 2 || kind >= 8) inputs.push_back(Any());
      if (kind < 2) {
        Name(Any(1 + random_.Below(8)));
      } else if (kind < 8) {
        And(inputs, kind > 4);
      } else {
        Table(inputs, 1 + random_.Below(3), RandomPermutation(3, random_),
              static_cast<TableStyle>(random_.Below(4)));
      }
    }
  }

  Lineral SomeOf(const std::vector<Lineral>& terms) {
    Lineral sum{{}, random_.Flip()};
    for (const Lineral& term : terms) {
      if (random_.Flip()) sum = SumOf(sum, term);
    }
    return sum;
  }

  void Require(const Clause& clause) {
    clauses_.push_back(clause);
    std::erase_if(points_,
                  [&](const std::vector<bool>& values) { return !IsTrue(clause, values); });
  }

  // Without a clause.
  void Suppose(const Lineral& lineral) {
    std::erase_if(points_,
                  [&](const std::vector<bool>& values) { return !IsTrue(lineral, values); });
  }

  size_t model_count() const { return points_.size(); }
  Variable last() const { return last_; }
  ClauseList Clauses() { return Shuffled(random_, clauses_); }

 private:
  Random& random_;
  std::vector<std::vector<bool>> points_;
  std::vector<Clause> clauses_;
  Variable last_;
};

}  // namespace xnfkit::solver
