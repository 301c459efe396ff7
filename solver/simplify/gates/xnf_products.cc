// A binary clause stays the same if the sum of its linerals replaces either, so it is any two of
// three *rows*. Two that clash on a row, a ∨ u and ¬a ∨ v, say ¬u = a·(u + v). They count as a gate
// if u and v have a variable in common.
#include <algorithm>
#include <array>
#include <utility>

#include "common/hash_map.h"
#include "solver/core/linerals.h"
#include "solver/simplify/gates/gate_finder.h"

namespace xnfkit::solver {
namespace {

// More clauses with the same row and the same variable beside it are no gates of a circuit.
constexpr size_t kMaxPartners = 2;
constexpr Cost kSumVariables{.fixed = 60, .per_item = 3};
constexpr Cost kIndexVariables{.fixed = 10, .per_item = 15};

class XnfProductFinder {
 public:
  XnfProductFinder(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                   Interruption& interruption)
      : clauses_(clauses), gates_(gates), is_taken_(is_taken), interruption_(interruption) {}

  // An output that is a variable makes a gate for sure. Other clauses pair off at most once.
  void Run() {
    for (uint32_t place = 0; place < clauses_.size(); ++place) {
      if (clauses_.literals[place].size() == 2 && !SplitUp(place)) return;
    }
    // Few rows clash, and only those are worth an entry for each variable.
    std::vector<bool> is_row(2 * size_t{atoms_.size()});
    for (const Split& split : splits_) is_row[split.row] = true;
    std::erase_if(splits_, [&is_row](const Split& split) { return !is_row[Not(split.row)]; });
    for (const Split& split : splits_) {
      if (interruption_.After(kIndexVariables(VariablesOf(split.rest).size()))) return;
      for (const Variable variable : VariablesOf(split.rest)) {
        auto& partners = holders_[{split.row, variable}];
        if (partners.size() < kMaxPartners) partners.push_back(split);
      }
    }
    for (const bool has_variable_output : {true, false}) {
      for (const Split& bound : splits_) {
        if (atoms_.IsVariable(AtomOf(bound.rest)) != has_variable_output) continue;
        if (interruption_.After(kIndexVariables(VariablesOf(bound.rest).size()))) return;
        FindClosing(bound, !has_variable_output);
      }
    }
  }

 private:
  // A clause as one of its rows and the lighter of the other two.
  struct Split {
    uint32_t clause = 0;
    Literal row;
    Literal rest;
  };

  std::span<const Variable> VariablesOf(Literal literal) const {
    return atoms_.LineralOf(literal).variables;
  }
  Literal SumOfRows(Literal first, Literal second) {
    return atoms_.Intern(SumOf(atoms_.LineralOf(first), atoms_.LineralOf(second)));
  }

  // False if it is time to stop.
  bool SplitUp(uint32_t place) {
    const Literals clause = clauses_.literals[place];
    std::array rows = {clause[0], clause[1], SumOfRows(clause[0], clause[1])};
    const size_t variables = VariablesOf(rows[2]).size();
    std::ranges::stable_sort(rows, {}, [this](Literal row) { return VariablesOf(row).size(); });
    for (const Literal row : rows) splits_.push_back({place, row, rows[row == rows[0] ? 1 : 0]});
    return !interruption_.After(kSumVariables(variables));
  }

  void FindClosing(const Split& bound, bool must_be_free) {
    for (size_t place = 0; place < VariablesOf(bound.rest).size(); ++place) {
      const auto found = holders_.find({Not(bound.row), VariablesOf(bound.rest)[place]});
      if (found == holders_.end()) continue;
      for (const Split& closing : found->second) {
        if (!must_be_free || (!is_taken_[bound.clause] && !is_taken_[closing.clause]))
          AddGate(bound, closing);
      }
    }
  }

  // Where two of its atoms coincide, the pair is a unit.
  void AddGate(const Split& bound, const Split& closing) {
    const Literal second = SumOfRows(bound.rest, closing.rest);
    if (AtomOf(second) == kConstantAtom || AtomOf(second) == AtomOf(bound.row)) return;
    gates_.list.push_back({.inputs = {bound.row, second},
                           .outputs = {Not(bound.rest)},
                           .clauses = {clauses_.indices[bound.clause], Gate::kNoBound,
                                       clauses_.indices[closing.clause]}});
    is_taken_[bound.clause] = is_taken_[closing.clause] = true;
  }

  const AtomClauses& clauses_;
  Gates& gates_;
  AtomTable& atoms_ = gates_.atoms;
  std::vector<bool>& is_taken_;
  Interruption& interruption_;
  std::vector<Split> splits_;
  // By a row, and a variable of the rest.
  FlatHashMap<std::pair<Literal, Variable>, absl::InlinedVector<Split, kMaxPartners>> holders_;
};

}  // namespace

void FindXnfProducts(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                     Interruption& interruption) {
  const auto is_sum = [&gates](Literal literal) {
    return !gates.atoms.IsVariable(AtomOf(literal));
  };
  for (uint32_t place = 0; place < clauses.size(); ++place) {
    if (clauses.literals[place].size() == 2 && std::ranges::any_of(clauses.literals[place], is_sum))
      return XnfProductFinder(clauses, gates, is_taken, interruption).Run();
  }
}

}  // namespace xnfkit::solver
