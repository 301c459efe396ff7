#include "fuzz/driver/shrinker.h"

#include <algorithm>
#include <cassert>

namespace xnfkit::fuzz {
namespace {

// Numbers the items that a pass walks over, and tells those from `begin` to `end` from the rest.
class Selection {
 public:
  Selection(size_t begin, size_t end) : begin_(begin), end_(end) { assert(begin <= end); }

  bool TakesNext() {
    const size_t index = count_++;
    return begin_ <= index && index < end_;
  }
  template <typename Item>
  void EraseFrom(std::vector<Item>& items) {
    std::vector<Item> kept;
    for (Item& item : items) {
      if (!TakesNext()) kept.push_back(std::move(item));
    }
    items = std::move(kept);
  }
  size_t count() const { return count_; }

 private:
  size_t begin_;
  size_t end_;
  size_t count_ = 0;
};

// Simplifies the selected items of one kind.
using Pass = void (*)(TestCase&, Selection&);

void DropOptions(TestCase& test_case, Selection& selection) {
  for (std::vector<std::string>& options : test_case.options) selection.EraseFrom(options);
}

void DropClauses(TestCase& test_case, Selection& selection) {
  ClauseList kept;
  for (size_t index = 0; index < test_case.instance.clauses.size(); ++index) {
    if (!selection.TakesNext()) kept.Add(test_case.instance.clauses[index]);
  }
  test_case.instance.clauses = std::move(kept);
  if (test_case.instance.answer == Verdict::kUnsatisfiable)
    test_case.instance.answer = Verdict::kUnknown;
}

// Beyond brute force a known answer may be all that shows a verdict wrong, so `kept` names the one
// that the change cannot alter.
void Rewrite(Instance& instance, Verdict kept,
             const std::function<void(EditableClauses&)>& change) {
  EditableClauses clauses = Editable(instance.clauses);
  change(clauses);
  instance.clauses = Packed(clauses);
  if (instance.answer != kept) instance.answer = Verdict::kUnknown;
}

// Returns whether the lineral had any of the variables.
bool Assign(Lineral& lineral, const std::vector<Variable>& variables, bool value) {
  const size_t assigned = std::erase_if(lineral.variables, [&](Variable variable) {
    return std::ranges::binary_search(variables, variable);
  });
  lineral.negated = lineral.negated != (value && assigned % 2 == 1);
  return assigned > 0;
}

// Returns whether the clause has become true. Constants that it had before stay, since they may
// be what the solver trips over.
bool Assign(std::vector<Lineral>& clause, const std::vector<Variable>& variables, bool value) {
  std::vector<Lineral> open;
  for (Lineral& lineral : clause) {
    if (!Assign(lineral, variables, value) || !lineral.variables.empty()) {
      open.push_back(std::move(lineral));
    } else if (lineral.negated) {
      return true;
    }
  }
  clause = std::move(open);
  return false;
}

template <bool value>
void AssignVariables(TestCase& test_case, Selection& selection) {
  std::vector<Variable> chosen;
  for (const Variable variable : OccurringVariables(Mentions(test_case.instance))) {
    if (selection.TakesNext()) chosen.push_back(variable);
  }
  Rewrite(test_case.instance, Verdict::kUnsatisfiable, [&](EditableClauses& clauses) {
    EditableClauses open;
    for (std::vector<Lineral>& clause : clauses) {
      if (!Assign(clause, chosen, value)) open.push_back(std::move(clause));
    }
    clauses = std::move(open);
  });
  EditOutsideClauses(test_case.instance, [&](Lineral& lineral) { Assign(lineral, chosen, value); });
}

void DropLinerals(TestCase& test_case, Selection& selection) {
  Rewrite(test_case.instance, Verdict::kUnsatisfiable, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) selection.EraseFrom(clause);
  });
}

void DropOccurrences(TestCase& test_case, Selection& selection) {
  const auto shorten = [&](Lineral& lineral) {
    if (lineral.variables.size() < 2) return;
    const Variable first = lineral.variables.front();
    selection.EraseFrom(lineral.variables);
    if (lineral.variables.empty()) lineral.variables = {first};
  };
  Rewrite(test_case.instance, Verdict::kUnknown, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) std::ranges::for_each(clause, shorten);
  });
  EditOutsideClauses(test_case.instance, shorten);
}

void DropBoundsAndAssumptions(TestCase& test_case, Selection& selection) {
  Instance& instance = test_case.instance;
  selection.EraseFrom(instance.bounds);
  selection.EraseFrom(instance.assumptions);
  if (instance.answer == Verdict::kUnsatisfiable) instance.answer = Verdict::kUnknown;
}

// With `as_true`, the bound then asks for that much less.
template <bool as_true>
void DropTermsOfBounds(TestCase& test_case, Selection& selection) {
  for (Bound& bound : test_case.instance.bounds) {
    Bound kept = {{}, {}, bound.at_least};
    auto weight = bound.weights.begin();
    for (const LineralView term : bound.linerals) {
      if (!selection.TakesNext()) {
        kept.linerals.Add(term);
        kept.weights.push_back(*weight);
      } else if (as_true) {
        kept.at_least -= std::min(kept.at_least, *weight);
      }
      ++weight;
    }
    bound = std::move(kept);
  }
  test_case.instance.answer = Verdict::kUnknown;
}

void DropSoftClauses(TestCase& test_case, Selection& selection) {
  std::optional<Objective>& objective = test_case.instance.objective;
  if (!objective) return;
  Objective kept;
  for (size_t index = 0; index < objective->clauses.size(); ++index) {
    if (selection.TakesNext()) continue;
    kept.clauses.Add(objective->clauses[index]);
    kept.weights.push_back(objective->weights[index]);
  }
  objective = std::move(kept);
}

void DropSoftLinerals(TestCase& test_case, Selection& selection) {
  std::optional<Objective>& objective = test_case.instance.objective;
  if (!objective) return;
  EditableClauses clauses = Editable(objective->clauses);
  for (std::vector<Lineral>& clause : clauses) selection.EraseFrom(clause);
  objective->clauses = Packed(clauses);
}

// Rounds up, so that 1 is the end.
template <Weight divisor>
void DivideWeights(TestCase& test_case, Selection& selection) {
  Instance& instance = test_case.instance;
  const auto divide = [&](Weight& weight) {
    if (weight > 1 && selection.TakesNext()) weight = (weight - 1) / divisor + 1;
  };
  if (instance.objective) std::ranges::for_each(instance.objective->weights, divide);
  for (Bound& bound : instance.bounds) {
    std::ranges::for_each(bound.weights, divide);
    divide(bound.at_least);
    instance.answer = Verdict::kUnknown;
  }
}

// Numbers the variables from 1 without gaps; there is one item to select if that changes anything.
void CloseGaps(TestCase& test_case, Selection& selection) {
  Instance& instance = test_case.instance;
  ClauseList mentions = Mentions(instance);
  mentions.Add(ClauseOf({{instance.shown}}));
  const std::vector<Variable> variables = OccurringVariables(mentions);
  // Constants are written with variable 1.
  const Variable count = std::max(static_cast<Variable>(variables.size()), Variable{1});
  if (count >= instance.variable_count || !selection.TakesNext()) return;
  const auto renumber = [&](std::vector<Variable>& list) {
    for (Variable& variable : list) {
      variable =
          static_cast<Variable>(std::ranges::upper_bound(variables, variable) - variables.begin());
    }
  };
  renumber(instance.shown);
  EditOutsideClauses(instance, [&](Lineral& lineral) { renumber(lineral.variables); });
  Rewrite(instance, instance.answer, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) {
      for (Lineral& lineral : clause) renumber(lineral.variables);
    }
  });
  instance.variable_count = count;
}

// `change` erases from the equations of a system, and has no effect if it erases nothing.
void RewriteSystem(Instance& instance, const std::function<void(std::vector<Equation>&)>& change) {
  WrittenSystem system = *instance.system;
  change(system.equations);
  if (system.equations == instance.system->equations) return;
  system.text.clear();
  std::vector<Variable> shown = std::move(instance.shown);
  instance = InstanceOf(std::move(system));
  instance.shown = std::move(shown);
}

void DropEquations(TestCase& test_case, Selection& selection) {
  RewriteSystem(test_case.instance, [&](std::vector<Equation>& equations) {
    const std::vector<Equation> all = equations;
    selection.EraseFrom(equations);
    // Some spellings cannot name a variable without a polynomial.
    if (equations.empty()) equations = all;
  });
}

void DropTerms(TestCase& test_case, Selection& selection) {
  RewriteSystem(test_case.instance, [&](std::vector<Equation>& equations) {
    for (Equation& equation : equations) selection.EraseFrom(equation);
  });
}

void DropFactors(TestCase& test_case, Selection& selection) {
  RewriteSystem(test_case.instance, [&](std::vector<Equation>& equations) {
    for (Equation& equation : equations) {
      for (Term& term : equation) selection.EraseFrom(term);
    }
  });
}

// Where a pass stands. It tries all items at once, then halves, and so on down to single items,
// each time from the back, so that a success leaves the numbers of the untried items alone.
struct Sweep {
  Pass pass;
  // The next attempt takes the `chunk` items before `end`. Both are 0 between sweeps.
  size_t chunk = 0;
  size_t end = 0;
  // The shrinker's successes when the last sweep began. If there were none since, the pass is done.
  std::optional<uint64_t> successes_at_start = std::nullopt;
  uint64_t failures = 0;
};

// Which pass works depends on the fault and on the oracle that shows it, and one that does not work
// could use up all the time. So the next attempt always goes to the pass that has failed least.
class Shrinker {
 public:
  Shrinker(TestCase test_case, const std::function<Attempt(const TestCase&)>& attempt)
      : best_(std::move(test_case)), attempt_(attempt) {}

  TestCase Run() && {
    std::vector<Sweep> sweeps = {{DropOptions},           {DropClauses}, {AssignVariables<false>},
                                 {AssignVariables<true>}, {CloseGaps},   {DropLinerals},
                                 {DropOccurrences}};
    // These find nothing to select in a formula without weights and assumptions.
    sweeps.insert(sweeps.end(), {{DropBoundsAndAssumptions},
                                 {DropSoftClauses},
                                 {DropTermsOfBounds<false>},
                                 {DropTermsOfBounds<true>},
                                 {DropSoftLinerals},
                                 {DivideWeights<1024>},
                                 {DivideWeights<2>}});
    if (best_.instance.system)
      sweeps = {{DropOptions}, {DropEquations}, {DropTerms}, {DropFactors}};
    while (!given_up_) {
      Sweep* next = nullptr;
      for (Sweep& sweep : sweeps) {
        const bool done = sweep.chunk == 0 && sweep.successes_at_start == successes_;
        if (!done && (next == nullptr || sweep.failures < next->failures)) next = &sweep;
      }
      if (next == nullptr) break;
      Advance(*next);
    }
    return std::move(best_);
  }

 private:
  size_t CountItems(Pass pass) const {
    TestCase copy = best_;
    Selection nothing(0, 0);
    pass(copy, nothing);
    return nothing.count();
  }

  void Advance(Sweep& sweep) {
    const size_t count = CountItems(sweep.pass);
    if (sweep.chunk == 0) {
      sweep.successes_at_start = successes_;
      sweep.chunk = sweep.end = count;
    } else if (sweep.end == 0) {
      sweep.chunk = sweep.chunk == 1 ? 0 : (std::min(sweep.chunk, count) + 1) / 2;
      sweep.end = sweep.chunk == 0 ? 0 : count;
    }
    // Other passes may have removed items meanwhile.
    const size_t end = std::min(sweep.end, count);
    sweep.end = end - std::min(sweep.chunk, end);
    if (end > 0 && !Try(sweep.pass, Selection(sweep.end, end))) ++sweep.failures;
  }

  bool Try(Pass pass, Selection selection) {
    TestCase candidate = best_;
    pass(candidate, selection);
    if (candidate.options == best_.options && candidate.instance.system == best_.instance.system &&
        candidate.instance.clauses == best_.instance.clauses &&
        candidate.instance.bounds == best_.instance.bounds &&
        candidate.instance.objective == best_.instance.objective &&
        candidate.instance.assumptions == best_.instance.assumptions &&
        candidate.instance.variable_count == best_.instance.variable_count) {
      return false;
    }
    const Attempt outcome = attempt_(candidate);
    given_up_ = outcome == Attempt::kGiveUp;
    if (outcome != Attempt::kStillFails) return false;
    best_ = std::move(candidate);
    ++successes_;
    return true;
  }

  TestCase best_;
  const std::function<Attempt(const TestCase&)>& attempt_;
  uint64_t successes_ = 0;
  bool given_up_ = false;
};

}  // namespace

TestCase Shrink(TestCase test_case, const std::function<Attempt(const TestCase&)>& attempt) {
  return Shrinker(std::move(test_case), attempt).Run();
}

}  // namespace xnfkit::fuzz
