// Random XNF, CNF and CNF-XOR formulas.
#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

// About half the formulas with slope * variables + offset clauses are satisfiable. In hundredths,
// so that no floating point decides a formula.
struct Threshold {
  uint64_t slope;
  uint64_t offset;
};
// For 1 to 5 linerals a clause. Those of XNF with 4 are interpolated.
using Thresholds = std::array<Threshold, 5>;
constexpr Thresholds kDense = {{{100, 0}, {240, 195}, {517, 422}, {1066, 950}, {2160, 2010}}};
constexpr Thresholds kSparse = {{{92, 0}, {242, 96}, {510, 531}, {1090, 450}, {2265, 308}}};
constexpr Thresholds kClausal = {{{10, 0}, {100, 0}, {426, 0}, {993, 0}, {2112, 0}}};

uint64_t ClauseCount(const Arguments& arguments, const Thresholds& thresholds, uint64_t variables) {
  if (arguments.at("clauses") != 0) return arguments.at("clauses");
  const uint64_t width = arguments.at("width");
  // The slope tends to 2^width * ln 2.
  const Threshold threshold = width <= thresholds.size()
                                  ? thresholds[width - 1]
                                  : Threshold{(uint64_t{693} << width) / 10, 0};
  return (threshold.slope * variables + threshold.offset + 50) / 100;
}

// Collects random clauses. With --planted, one that a hidden assignment falsifies is drawn again.
class RandomFormula {
 public:
  RandomFormula(Variable variable_count, bool planted, Random& random) : random_(random) {
    instance_.variable_count = variable_count;
    if (!planted) return;
    hidden_ = RandomAssignment(variable_count, random);
    instance_.answer = Verdict::kSatisfiable;
  }
  RandomFormula(const Arguments& arguments, Random& random)
      : RandomFormula(VariableCount(arguments), IsOn(arguments, "planted"), random) {}

  // `terms` is the number of variables in a lineral, or none for dense linerals.
  absl::Status AddLinear(uint64_t count, uint64_t width, std::optional<uint64_t> terms) {
    const Variable variables = instance_.variable_count;
    XNF_RETURN_IF_ERROR(CheckSize(count, width * terms.value_or(variables / 2 + 1)));
    Add(count, [&](Clause& clause) {
      for (uint64_t index = 0; index < width; ++index) {
        clause.Add(terms ? RandomSparseLineral(*terms, variables, random_)
                         : RandomDenseLineral(variables, random_));
      }
    });
    return absl::OkStatus();
  }

  absl::Status AddPlain(uint64_t count, uint64_t width) {
    XNF_RETURN_IF_ERROR(CheckSize(count, width));
    Add(count, [&](Clause& clause) {
      for (const Variable variable : RandomVariables(width, instance_.variable_count, random_)) {
        clause.AddLiteral(variable, random_.Coin());
      }
    });
    return absl::OkStatus();
  }

  Instance Take() && { return std::move(instance_); }
  Instance TakeShuffled() && {
    ShuffleClauses(instance_.clauses, random_);
    return std::move(instance_);
  }

 private:
  void Add(uint64_t count, const std::function<void(Clause&)>& draw) {
    Clause clause;
    for (uint64_t added = 0; added < count;) {
      clause.clear();
      draw(clause);
      if (!hidden_.empty() && !Holds(clause.view(), hidden_)) continue;
      instance_.clauses.Add(clause);
      ++added;
    }
  }

  Random& random_;
  Instance instance_;
  Assignment hidden_;
};

absl::StatusOr<Instance> Dense(const Arguments& arguments, Random& random) {
  RandomFormula formula(arguments, random);
  const uint64_t count = ClauseCount(arguments, kDense, VariableCount(arguments));
  XNF_RETURN_IF_ERROR(formula.AddLinear(count, arguments.at("width"), std::nullopt));
  return std::move(formula).Take();
}

absl::StatusOr<Instance> Sparse(const Arguments& arguments, Random& random) {
  RandomFormula formula(arguments, random);
  const uint64_t count = ClauseCount(arguments, kSparse, VariableCount(arguments));
  XNF_RETURN_IF_ERROR(formula.AddLinear(count, arguments.at("width"), arguments.at("terms")));
  return std::move(formula).Take();
}

absl::StatusOr<Instance> Restricted(const Arguments& arguments, Random& random) {
  RandomFormula formula(arguments, random);
  const uint64_t variables = VariableCount(arguments);
  const uint64_t equations = arguments.at("xors") != 0 ? arguments.at("xors") : variables / 2;
  const uint64_t free_variables = variables - std::min(equations, variables);
  const uint64_t count = ClauseCount(arguments, kDense, free_variables);
  XNF_RETURN_IF_ERROR(formula.AddLinear(count, arguments.at("width"), std::nullopt));
  XNF_RETURN_IF_ERROR(formula.AddLinear(equations, 1, std::nullopt));
  return std::move(formula).TakeShuffled();
}

absl::StatusOr<Instance> Cnf(const Arguments& arguments, Random& random) {
  RandomFormula formula(arguments, random);
  const uint64_t count = ClauseCount(arguments, kClausal, VariableCount(arguments));
  XNF_RETURN_IF_ERROR(formula.AddPlain(count, arguments.at("width")));
  return std::move(formula).Take();
}

absl::StatusOr<Instance> CnfXor(const Arguments& arguments, Random& random) {
  RandomFormula formula(arguments, random);
  const uint64_t variables = VariableCount(arguments);
  const uint64_t xors = arguments.at("xors") != 0 ? arguments.at("xors") : variables / 3;
  const uint64_t count = ClauseCount(arguments, kClausal, variables - std::min(xors, variables));
  XNF_RETURN_IF_ERROR(formula.AddPlain(count, arguments.at("width")));
  XNF_RETURN_IF_ERROR(formula.AddLinear(xors, 1, arguments.at("terms")));
  Instance instance = std::move(formula).TakeShuffled();
  instance.x_lines = true;
  return instance;
}

absl::StatusOr<Instance> EasyCnf(const Arguments& arguments, Random& random) {
  const Variable variables = VariableCount(arguments);
  RandomFormula formula(variables, /*planted=*/true, random);
  // Four clauses a variable, with too few short ones to come near the threshold.
  const uint64_t binary = uint64_t{variables} * 3 / 10;
  const uint64_t ternary = uint64_t{variables} * 15 / 10;
  XNF_RETURN_IF_ERROR(formula.AddPlain(binary, 2));
  XNF_RETURN_IF_ERROR(formula.AddPlain(ternary, 3));
  XNF_RETURN_IF_ERROR(formula.AddPlain(uint64_t{variables} * 3 - binary - ternary, 4));
  XNF_RETURN_IF_ERROR(formula.AddPlain(variables, 5));
  return std::move(formula).TakeShuffled();
}

Parameter Variables(uint64_t count) {
  return {"variables", count, 1, kMaxGeneratedVariables, "Number of variables"};
}

}  // namespace

std::vector<Family> RandomFamilies() {
  const Parameter width = {"width", 3, 1, 20, "Linerals or literals in a clause"};
  const Parameter clauses = {"clauses", 0, 0, kMaxGeneratedClauses,
                             "Number of clauses; 0 is about the satisfiability threshold"};
  const Parameter planted = {"planted", 0, 0, 1, "Plant a solution"};
  const Parameter terms = {"terms", 3, 1, 10'000, "Variables in a lineral"};
  return {
      {"dense",
       "Random k-XNF; a lineral has each variable with probability 1/2",
       {Variables(16), width, clauses, planted},
       Dense},
      {"sparse",
       "Random k-XNF with a few variables in a lineral",
       {Variables(24), width, terms, clauses, planted},
       Sparse},
      {"restricted",
       "Dense random k-XNF restricted by random equations",
       {Variables(32),
        width,
        {"xors", 0, 0, kMaxGeneratedVariables, "Number of equations; 0 is half the variables"},
        clauses,
        planted},
       Restricted},
      {"cnf", "Random k-SAT", {Variables(100), width, clauses, planted}, Cnf},
      {"cnf-xor",
       "Random k-SAT with random XORs, written as x lines",
       {Variables(60),
        width,
        {"xors", 0, 0, kMaxGeneratedVariables, "Number of XORs; 0 is a third of the variables"},
        {"terms", 5, 1, 10'000, "Variables in an XOR"},
        clauses,
        planted},
       CnfXor},
      {"easy-cnf",
       "Satisfiable and easy at any size: four clauses of 2 to 5 literals for each variable",
       {Variables(1000)},
       EasyCnf},
  };
}

}  // namespace xnfkit::fuzz
