#include "fuzz/driver/shrinker.h"

#include <algorithm>

namespace xnfkit::fuzz {
namespace {

// Numbers the items that a pass walks over, and tells those from `begin` to `end` from the rest.
class Selection {
 public:
  Selection(size_t begin, size_t end) : begin_(begin), end_(end) {}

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
using Pass = void (*)(Trial&, Selection&);

void DropOptions(Trial& trial, Selection& selection) {
  for (std::vector<std::string>& options : trial.options) selection.EraseFrom(options);
}

void DropClauses(Trial& trial, Selection& selection) {
  ClauseList kept;
  for (size_t index = 0; index < trial.instance.clauses.size(); ++index) {
    if (!selection.TakesNext()) kept.Add(trial.instance.clauses[index]);
  }
  trial.instance.clauses = std::move(kept);
  if (trial.instance.answer == Verdict::kUnsatisfiable) trial.instance.answer = Verdict::kUnknown;
}

void Rewrite(Instance& instance, const std::function<void(EditableClauses&)>& change) {
  EditableClauses clauses = Editable(instance.clauses);
  change(clauses);
  instance.clauses = Packed(clauses);
  instance.answer = Verdict::kUnknown;
}

// Returns whether the clause has become true. Constants that it had before stay, since they may
// be what the solver trips over.
bool Assign(std::vector<Lineral>& clause, const std::vector<Variable>& variables, bool value) {
  std::vector<Lineral> open;
  for (Lineral& lineral : clause) {
    const size_t assigned = std::erase_if(lineral.variables, [&](Variable variable) {
      return std::ranges::binary_search(variables, variable);
    });
    lineral.negated = lineral.negated != (value && assigned % 2 == 1);
    if (assigned == 0 || !lineral.variables.empty()) {
      open.push_back(std::move(lineral));
    } else if (lineral.negated) {
      return true;
    }
  }
  clause = std::move(open);
  return false;
}

template <bool value>
void AssignVariables(Trial& trial, Selection& selection) {
  std::vector<Variable> chosen;
  for (const Variable variable : OccurringVariables(trial.instance.clauses)) {
    if (selection.TakesNext()) chosen.push_back(variable);
  }
  Rewrite(trial.instance, [&](EditableClauses& clauses) {
    EditableClauses open;
    for (std::vector<Lineral>& clause : clauses) {
      if (!Assign(clause, chosen, value)) open.push_back(std::move(clause));
    }
    clauses = std::move(open);
  });
}

void DropLinerals(Trial& trial, Selection& selection) {
  Rewrite(trial.instance, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) selection.EraseFrom(clause);
  });
}

void DropOccurrences(Trial& trial, Selection& selection) {
  Rewrite(trial.instance, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) {
      for (Lineral& lineral : clause) {
        if (lineral.variables.size() < 2) continue;
        const Variable first = lineral.variables.front();
        selection.EraseFrom(lineral.variables);
        if (lineral.variables.empty()) lineral.variables = {first};
      }
    }
  });
}

// Numbers the variables from 1 without gaps; there is one item to select if that changes anything.
void CloseGaps(Trial& trial, Selection& selection) {
  Instance& instance = trial.instance;
  ClauseList mentions = instance.clauses;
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
  const Verdict answer = instance.answer;
  Rewrite(instance, [&](EditableClauses& clauses) {
    for (std::vector<Lineral>& clause : clauses) {
      for (Lineral& lineral : clause) renumber(lineral.variables);
    }
  });
  instance.variable_count = count;
  instance.answer = answer;
}

class Shrinker {
 public:
  Shrinker(Trial trial, const std::function<Attempt(const Trial&)>& attempt)
      : best_(std::move(trial)), attempt_(attempt) {}

  Trial Run() && {
    for (bool progress = true; progress && !given_up_;) {
      progress = false;
      // Variables go before clauses: they are fewer, and each takes many clauses with it.
      for (const Pass pass : {DropOptions, AssignVariables<false>, AssignVariables<true>,
                              DropClauses, CloseGaps, DropLinerals, DropOccurrences}) {
        progress = Sweep(pass) || progress;
      }
    }
    return std::move(best_);
  }

 private:
  size_t CountItems(Pass pass) const {
    Trial copy = best_;
    Selection nothing(0, 0);
    pass(copy, nothing);
    return nothing.count();
  }

  // Tries all items at once, then halves, and so on. Goes from the back, so that a success leaves
  // the numbers of the untried items alone.
  bool Sweep(Pass pass) {
    bool progress = false;
    for (size_t chunk = CountItems(pass); chunk > 0 && !given_up_;) {
      for (size_t end = CountItems(pass); end > 0 && !given_up_; end -= std::min(chunk, end)) {
        progress = Try(pass, Selection(end - std::min(chunk, end), end)) || progress;
      }
      chunk = chunk == 1 ? 0 : (std::min(chunk, CountItems(pass)) + 1) / 2;
    }
    return progress;
  }

  bool Try(Pass pass, Selection selection) {
    Trial candidate = best_;
    pass(candidate, selection);
    if (candidate.options == best_.options &&
        candidate.instance.clauses == best_.instance.clauses &&
        candidate.instance.variable_count == best_.instance.variable_count) {
      return false;
    }
    const Attempt outcome = attempt_(candidate);
    given_up_ = outcome == Attempt::kGiveUp;
    if (outcome == Attempt::kStillFails) best_ = std::move(candidate);
    return outcome == Attempt::kStillFails;
  }

  Trial best_;
  const std::function<Attempt(const Trial&)>& attempt_;
  bool given_up_ = false;
};

}  // namespace

Trial Shrink(Trial trial, const std::function<Attempt(const Trial&)>& attempt) {
  return Shrinker(std::move(trial), attempt).Run();
}

}  // namespace xnfkit::fuzz
