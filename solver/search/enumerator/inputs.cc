#include "solver/search/enumerator/inputs.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

namespace xnfkit::solver::enumerator {
namespace {

// Guesses that later ones make redundant are dropped, at the price of a pass for each.
constexpr size_t kMaxGuesses = 2 * kMaxInputs;

// The variables that follow from some given ones. The rules are the products and then the units.
class Closure {
 public:
  Closure(Variable variable_count, std::span<const Product> products,
          std::span<const LineralView> units)
      : products_(products),
        units_(units),
        first_reader_(size_t{variable_count} + 2),
        read_counts_(products.size() + units.size()) {
    ForEachRead([this](uint32_t rule, Variable variable) {
      ++first_reader_[variable];
      ++read_counts_[rule];
    });
    std::partial_sum(first_reader_.begin(), first_reader_.end(), first_reader_.begin());
    readers_.resize(first_reader_.back());
    ForEachRead(
        [this](uint32_t rule, Variable variable) { readers_[--first_reader_[variable]] = rule; });
  }

  void StartFrom(std::span<const Variable> given) {
    unknown_counts_ = read_counts_;
    is_known_.assign(first_reader_.size(), false);
    definitions_.clear();
    for (uint32_t rule = 0; rule < read_counts_.size(); ++rule) QueueIfReady(rule);
    for (const Variable variable : given) MarkKnown(variable);
    Propagate();
  }

  void Add(Variable variable) {
    MarkKnown(variable);
    Propagate();
  }

  bool IsKnown(Variable variable) const { return is_known_[variable]; }
  std::vector<Wiring::Definition> TakeDefinitions() { return std::move(definitions_); }

 private:
  template <typename Visit>
  void ForEachRead(Visit visit) const {
    uint32_t rule = 0;
    for (const Product& product : products_) {
      for (const Lineral& factor : product.factors) {
        for (const Variable variable : factor.variables) visit(rule, variable);
      }
      ++rule;
    }
    for (const LineralView unit : units_) {
      for (const Variable variable : unit.variables) visit(rule, variable);
      ++rule;
    }
  }

  void QueueIfReady(uint32_t rule) {
    if (rule < products_.size()) {
      if (unknown_counts_[rule] == 0) ready_products_.push_back(rule);
    } else if (unknown_counts_[rule] == 1) {
      ready_units_.push_back(rule - products_.size());
    }
  }

  void MarkKnown(Variable variable) {
    is_known_[variable] = true;
    for (size_t index = first_reader_[variable]; index < first_reader_[variable + 1]; ++index) {
      --unknown_counts_[readers_[index]];
      QueueIfReady(readers_[index]);
    }
  }

  // Products go first, so that an XOR does not take the output of a gate.
  void Propagate() {
    while (!ready_products_.empty() || !ready_units_.empty()) {
      const bool is_product = !ready_products_.empty();
      std::vector<size_t>& ready = is_product ? ready_products_ : ready_units_;
      const size_t index = ready.back();
      ready.pop_back();
      const LineralView candidates = is_product ? products_[index].output : units_[index];
      for (const Variable variable : candidates.variables) {
        if (is_known_[variable]) continue;
        definitions_.push_back({variable, is_product, index});
        MarkKnown(variable);
      }
    }
  }

  const std::span<const Product> products_;
  const std::span<const LineralView> units_;
  // The rules that read a variable run from its entry in first_reader_ to the next one's.
  std::vector<size_t> first_reader_;
  std::vector<uint32_t> readers_;
  // By rule.
  std::vector<uint32_t> read_counts_;
  std::vector<uint32_t> unknown_counts_;

  std::vector<bool> is_known_;
  std::vector<size_t> ready_products_;
  std::vector<size_t> ready_units_;
  std::vector<Wiring::Definition> definitions_;
};

// All variables that occur, the likeliest inputs first: neither a gate nor a sum of gates defines
// those, many gates read them, and few XORs could define them.
std::vector<Variable> RankCandidates(const ProblemModel& problem, std::span<const Product> products,
                                     std::span<const LineralView> units) {
  struct Uses {
    bool occurs = false;
    bool is_output = false;
    bool is_sum_of_outputs = false;
    uint32_t gates = 0;
    uint32_t units = 0;
  };
  std::vector<Uses> uses(size_t{problem.variable_count()} + 1);
  problem.ForEachClause([&uses](ClauseId /*id*/, ClauseView clause) {
    for (const LineralView lineral : clause) {
      for (const Variable variable : lineral.variables) uses[variable].occurs = true;
    }
  });
  for (const Product& product : products) {
    uses[product.output.variables[0]].is_output = true;
    for (const Lineral& factor : product.factors) {
      for (const Variable variable : factor.variables) ++uses[variable].gates;
    }
  }
  for (const LineralView unit : units) {
    const auto is_no_output = [&uses](Variable variable) { return !uses[variable].is_output; };
    const bool sums_outputs = std::ranges::count_if(unit.variables, is_no_output) == 1;
    for (const Variable variable : unit.variables) {
      ++uses[variable].units;
      uses[variable].is_sum_of_outputs |= sums_outputs;
    }
  }
  std::vector<std::pair<double, Variable>> ranks;
  for (Variable variable = 1; variable < uses.size(); ++variable) {
    const Uses& use = uses[variable];
    if (!use.occurs && use.units == 0) continue;
    const double rank = use.is_sum_of_outputs ? 1 : -(use.gates / (1.0 + use.units));
    ranks.emplace_back(use.is_output ? 2 : rank, variable);
  }
  std::sort(ranks.begin(), ranks.end());
  std::vector<Variable> candidates;
  candidates.reserve(ranks.size());
  for (const auto& [rank, variable] : ranks) candidates.push_back(variable);
  return candidates;
}

}  // namespace

std::optional<Wiring> FindWiring(const ProblemModel& problem, std::span<const Product> products,
                                 std::span<const LineralView> units,
                                 std::span<const Variable> suggested) {
  Closure closure(problem.variable_count(), products, units);
  closure.StartFrom({});
  std::vector<Variable> guesses;
  const std::vector<Variable> candidates = RankCandidates(problem, products, units);
  for (const std::span<const Variable> list : {suggested, std::span(candidates)}) {
    for (const Variable variable : list) {
      if (closure.IsKnown(variable)) continue;
      if (guesses.size() == kMaxGuesses) return std::nullopt;
      guesses.push_back(variable);
      closure.Add(variable);
    }
  }

  // No guess follows from those before it, so the last is needed.
  for (size_t index = guesses.size(); index-- > 1;) {
    const Variable variable = guesses[index - 1];
    const auto place = guesses.erase(guesses.begin() + static_cast<ptrdiff_t>(index - 1));
    closure.StartFrom(guesses);
    if (!closure.IsKnown(variable)) guesses.insert(place, variable);
    if (guesses.size() - index > kMaxInputs) return std::nullopt;
  }
  if (guesses.size() > kMaxInputs) return std::nullopt;
  closure.StartFrom(guesses);
  return Wiring{std::move(guesses), closure.TakeDefinitions()};
}

}  // namespace xnfkit::solver::enumerator
