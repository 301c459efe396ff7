#include <algorithm>
#include <bit>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/problem/gate_prover.h"
#include "solver/simplify/gates/conditional_equations.h"
#include "solver/simplify/gates/gate_passes.h"

namespace xnfkit::solver {
namespace {

// Shorter units are values and equivalences.
constexpr size_t kShortestParity = 3;
constexpr Ticks kLiftGate = 3000;

class GateLifter {
 public:
  GateLifter(Context& context, const ProblemModel& problem, LinearForms& forms)
      : context_(context),
        problem_(problem),
        forms_(forms),
        in_parity_(size_t{problem.variable_count()} + 1) {
    problem.ForEachUnit([this](LineralView unit) {
      if (unit.variables.size() < kShortestParity) return;
      for (const Variable variable : unit.variables) in_parity_[variable] = true;
    });
  }

  Ticks Run() {
    Interruption interruption(context_);
    // The directions of a table stand together, and have the same equations.
    const Gate* last = nullptr;
    for (const Gate& gate : gates_.list) {
      window_.assign(gate.inputs.begin(), gate.inputs.end());
      window_.insert(window_.end(), gate.outputs.begin(), gate.outputs.end());
      if (gate.is_xnf() || window_.size() < 3 || window_.size() > kMaxEquationAtoms ||
          (last != nullptr && last->clauses == gate.clauses) || !TouchesAParity(window_)) {
        continue;
      }
      if (interruption.After(kLiftGate)) break;
      last = &gate;
      if (AreAtomsIndependent()) Lift(gate);
    }
    return interruption.spent() + gates_.list.size();
  }

 private:
  // Other equations give elimination nothing to work with, and only enlarge the matrix: lifting
  // every gate of the counter in a parity-learning formula took twice the conflicts.
  bool TouchesAParity(Literals terms) const {
    return std::ranges::any_of(terms, [this](Literal term) {
      return std::ranges::any_of(gates_.atoms.LineralOf(term).variables,
                                 [this](Variable variable) { return in_parity_[variable]; });
    });
  }

  std::vector<Literal> TermsOf(AtomSum sum) const {
    std::vector<Literal> terms;
    for (uint32_t rest = sum.atoms; rest != 0; rest &= rest - 1)
      terms.push_back(NotIf(window_[std::countr_zero(rest)], terms.empty() && sum.negated));
    return terms;
  }

  // Otherwise an equation could be a unit or a tautology.
  bool AreAtomsIndependent() const {
    for (uint32_t atoms = 1; atoms < 1U << window_.size(); ++atoms) {
      Lineral sum;
      for (const Literal term : TermsOf({static_cast<uint8_t>(atoms)}))
        sum = SumOf(sum, gates_.atoms.LineralOf(term));
      if (problem_.Reduce(sum).variables.empty()) return false;
    }
    return true;
  }

  // The clause's other linerals are false.
  PointSet FalsePointsOf(ClauseView clause) const {
    PointSet points = AllPoints(static_cast<int>(window_.size()));
    for (const LineralView lineral : clause) {
      const Literal literal = gates_.atoms.Find(lineral).value_or(kFalseLiteral);
      for (size_t place = 0; place < window_.size(); ++place) {
        if (AtomOf(literal) == AtomOf(window_[place]))
          points &=
              AtomSum{static_cast<uint8_t>(1 << place), literal != window_[place]}.FalsePoints();
      }
    }
    return points;
  }

  void Lift(const Gate& gate) {
    const ClauseStore& clauses = problem_.clauses();
    const auto atom_count = static_cast<int>(window_.size());
    PointSet models = AllPoints(atom_count);
    for (const ClauseIndex index : gate.clauses) {
      if (clauses.is_removed(index)) return;
      models &= ~FalsePointsOf(clauses[index]);
    }
    GateProver prover(context_.proof, clauses, gates_.atoms);
    prover.Add(gate);
    for (const ConditionalEquation& found : FindConditionalEquations(models, atom_count)) {
      const std::vector<Literal> terms = TermsOf(found.equation);
      if (!TouchesAParity(terms)) continue;
      for (const ClauseIndex index : gate.clauses) {
        if ((FalsePointsOf(clauses[index]) & ~found.FalsePoints()) == 0)
          forms_.subsumed.insert(clauses.id(index));
      }
      LoggedClause& lifted = forms_.clauses.emplace_back();
      lifted.id = prover.ProveSum(TermsOf(found.condition)[0], terms, lifted.clause);
      ++context_.statistics.parity_lifted_clauses;
    }
  }

  Context& context_;
  const ProblemModel& problem_;
  const Gates& gates_ = *problem_.structure().gates;
  LinearForms& forms_;
  std::vector<bool> in_parity_;
  // The current gate's inputs and outputs.
  std::vector<Literal> window_;
};

}  // namespace

Ticks LiftGates(Context& context, const ProblemModel& problem, LinearForms& forms) {
  return GateLifter(context, problem, forms).Run();
}

}  // namespace xnfkit::solver
