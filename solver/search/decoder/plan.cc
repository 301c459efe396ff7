// Logarithms would be shorter here, but their last bits depend on the instruction set.
#include "solver/search/decoder/plan.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "solver/core/bit_row.h"
#include "solver/core/estimates.h"
#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

double Real(size_t number) { return static_cast<double>(number); }
double CostOf(Cost cost, double items) { return Real(cost.fixed) + Real(cost.per_item) * items; }

// That a random word of this weight has ones on `hits` given pivots, and on no other.
double ChanceOfPivots(const CodeShape& code, size_t weight, size_t hits) {
  if (hits > weight || weight - hits > code.columns) return 0;
  double chance = 1;
  for (size_t placed = 0; placed < weight; ++placed) {
    chance *= Real(placed < hits ? weight - placed : code.columns - (placed - hits)) /
              Real(code.dimension + code.columns - placed);
  }
  return chance;
}

// That so many of some random bits are 1.
double ChanceOfOnes(size_t bits, size_t ones) {
  if (ones > bits) return 0;
  double mantissa = 1;
  int exponent = -static_cast<int>(bits);
  for (size_t taken = 0; taken < ones; ++taken) {
    int more = 0;
    mantissa = std::frexp(mantissa * Real(bits - taken) / Real(taken + 1), &more);
    exponent += more;
  }
  return std::ldexp(mantissa, exponent);
}

// That a sum of so many rows has a 1 in a column.
double DensityOfSum(double density, size_t rows) {
  double bias = 1;
  for (size_t row = 0; row < rows; ++row) bias *= 1 - 2 * density;
  return (1 - bias) / 2;
}

class Planner {
 public:
  Planner(const CodeShape& code, size_t weight) : code_(code), weight_(weight) {}

  Plan Choose() {
    for (size_t rows = 0; TryRows(rows) && rows < code_.dimension - code_.dimension / 2; ++rows) {
    }
    return best_;
  }
  size_t terms() const { return terms_; }

 private:
  // The words that are the offset plus a certain number of rows.
  struct Layer {
    // As in a Plan, for one choice of the rows.
    double chance = 0;
    double chance_of_any = 0;
  };

  bool TryRows(size_t rows);
  void TryWindows(Plan plan, std::vector<double> sums, double left_sums, double pairs);
  void Consider(Plan plan, const std::vector<double>& sums);
  double CostWithoutPairs() const;

  const CodeShape& code_;
  const size_t weight_;
  const double blocks_ = std::ceil(Real(code_.columns) / BitRow::kWordBits);
  const double fixed_cost_ = CostWithoutPairs();
  std::vector<Layer> layers_;
  Plan best_;
  size_t terms_ = 0;
};

// A renewal exchanges the pivots that the new set lacks, and each row is then weighed alone.
double Planner::CostWithoutPairs() const {
  const double rows = Real(code_.dimension);
  const double length = rows + Real(code_.columns);
  const double exchanges = rows * Real(code_.columns) / std::max(length, 1.0);
  const double exchange_by_row =
      cost::kTestBit + code_.density * (cost::kTestBit + CostOf(cost::kAddRow, blocks_));
  return cost::kRound + length * cost::kShuffleItem +
         rows * (exchanges * exchange_by_row + CostOf(cost::kWeighSum, blocks_));
}

// False if more rows are of no use.
bool Planner::TryRows(size_t rows) {
  for (size_t hits = layers_.size(); hits <= std::max<size_t>(2 * rows, 1); ++hits) {
    const double chance = ChanceOfPivots(code_, weight_, hits);
    const size_t ones = std::min(weight_ - hits, code_.columns / 2);
    // From half of the columns on, every other word is light enough.
    const double any = hits > weight_              ? 0
                       : ones == code_.columns / 2 ? 0.5
                                                   : ChanceOfOnes(code_.columns, ones);
    layers_.push_back({.chance = chance, .chance_of_any = std::max(chance, any)});
    terms_ += 4 * weight_;
  }
  // How many sums of each number of rows a round looks at.
  std::vector<double> sums(layers_.size());
  const std::vector<double> left = Binomials(code_.dimension / 2, rows);
  const std::vector<double> right = Binomials(code_.dimension - code_.dimension / 2, rows);
  for (size_t first = 0; first < left.size(); ++first) {
    for (size_t second = 0; second < right.size(); ++second)
      sums[first + second] += left[first] * right[second];
  }
  sums[1] = Real(code_.dimension);
  if (rows == 0) {
    Consider({.cost = fixed_cost_}, sums);
    return weight_ > 1;
  }
  const double left_sums = std::accumulate(left.begin(), left.end(), 0.0);
  const double right_sums = std::accumulate(right.begin(), right.end(), 0.0);
  const double listing = (left_sums + right_sums) * CostOf(cost::kListSum, blocks_);
  if (listing > Plan::kMaxSearchCost) return false;
  TryWindows({.rows = rows, .cost = listing}, sums, left_sums, left_sums * right_sums);
  return rows < weight_;
}

// Each further column of the window drops some pairs, and some of the light words with them.
void Planner::TryWindows(Plan plan, std::vector<double> sums, double left_sums, double pairs) {
  const double listing = plan.cost;
  const double density = DensityOfSum(code_.density, 2 * plan.rows);
  // Weighing stops at the first block that makes a sum too heavy.
  const double blocks_read =
      std::min(blocks_, 1 + Real(weight_) / std::max(density * BitRow::kWordBits, 1.0));
  const double all_pairs = pairs * CostOf(cost::kWeighSum, blocks_read);
  const size_t most_key_bits = std::bit_width(static_cast<uint64_t>(left_sums)) + 1;
  const double alike_by_luck = std::ldexp(1.0, -static_cast<int>(most_key_bits));
  double alike = 1;
  for (plan.window = 0;; ++plan.window) {
    plan.key_bits = std::min(plan.window, most_key_bits);
    const double weighing = all_pairs * (alike + (plan.window > most_key_bits ? alike_by_luck : 0));
    plan.cost = fixed_cost_ + listing + weighing;
    if (listing + weighing <= Plan::kMaxSearchCost) Consider(plan, sums);
    if (plan.window == code_.columns || all_pairs * alike * Real(code_.columns) < listing) return;
    alike *= 1 - density;
    for (size_t hits = 2; hits < sums.size() && hits <= weight_; ++hits)
      sums[hits] *= std::max(1 - Real(weight_ - hits) / Real(code_.columns - plan.window), 0.0);
    terms_ += 2 * sums.size();
  }
}

void Planner::Consider(Plan plan, const std::vector<double>& sums) {
  // Never 0, so that the cheapest plan wins where all are hopeless.
  plan.chance = plan.chance_of_any = std::numeric_limits<double>::min();
  for (size_t hits = 0; hits < sums.size(); ++hits) {
    plan.chance += sums[hits] * layers_[hits].chance;
    plan.chance_of_any += sums[hits] * layers_[hits].chance_of_any;
  }
  plan.chance = std::min(plan.chance, 1.0);
  plan.chance_of_any = std::min(plan.chance_of_any, 1.0);
  if (plan.chance_of_any * best_.cost >= best_.chance_of_any * plan.cost) best_ = plan;
}

}  // namespace

Plan ChoosePlan(const CodeShape& code, size_t weight, Ticks& ticks) {
  Planner planner(code, std::min(weight, code.dimension + code.columns));
  const Plan plan = planner.Choose();
  ticks += cost::kPlan(planner.terms());
  return plan;
}

}  // namespace xnfkit::solver::decoder
