#include "solver/problem/gate_prover.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "solver/core/linerals.h"

namespace xnfkit::solver {

GateProver::GateProver(ProofLog& proof, const ClauseStore& clauses, const AtomTable& atoms,
                       std::function<Literal(Literal)> representative)
    : proof_(proof), clauses_(clauses), atoms_(atoms), representative_(std::move(representative)) {}

uint32_t GateProver::PlaceOf(Atom atom) {
  const auto place = static_cast<uint32_t>(std::ranges::find(places_, atom) - places_.begin());
  if (place == places_.size()) places_.push_back(atom);
  assert(place < 32);
  return place;
}

bool GateProver::Assign(Literals literals, Cube& cube) {
  for (const Literal given : literals) {
    const Literal literal = representative_(given);
    const uint32_t bit = 1U << PlaceOf(AtomOf(literal));
    const uint32_t value = IsNegated(literal) ? 0 : bit;
    if ((cube.assigned & bit) != 0 && (cube.values & bit) != value) return false;
    cube = {cube.assigned | bit, cube.values | value};
  }
  return true;
}

void GateProver::AddPremise(ClauseId id, Literals false_together) {
  Premise premise{.id = id, .excluded = {}};
  if (Assign(false_together, premise.excluded)) premises_.push_back(premise);
}

// The closing clause of XNF also does the work of the bound that is left out.
void GateProver::AddProduct(const Gate& gate) {
  const Literal output = gate.outputs[0];
  const ClauseId closing = clauses_.id(gate.clauses.back());
  std::vector<Literal> all_true(gate.inputs.begin(), gate.inputs.end());
  all_true.push_back(Not(output));
  AddPremise(closing, all_true);
  for (size_t factor = 0; factor < gate.inputs.size(); ++factor) {
    const Literal input = gate.inputs[factor];
    if (gate.clauses[factor] == Gate::kNoBound) {
      AddPremise(closing, std::array{gate.inputs[0], Not(input), output});
    } else {
      AddPremise(clauses_.id(gate.clauses[factor]), std::array{Not(input), output});
    }
  }
}

void GateProver::Add(const Gate& gate) {
  for (const Literal input : gate.inputs) PlaceOf(AtomOf(representative_(input)));
  if (gate.kind == Gate::Kind::kProduct) return AddProduct(gate);
  const auto is_in_gate = [&gate](Literal literal) {
    const Literal positive = LiteralOf(AtomOf(literal));
    return std::ranges::count(gate.inputs, positive) + std::ranges::count(gate.outputs, positive) >
           0;
  };
  std::vector<Literal> negations;
  for (const ClauseIndex index : gate.clauses) {
    negations.clear();
    for (const LineralView lineral : clauses_[index]) {
      const std::optional<Literal> literal = atoms_.Find(lineral);
      if (literal && is_in_gate(*literal)) negations.push_back(Not(*literal));
    }
    AddPremise(clauses_.id(index), negations);
  }
}

// True at a conflict.
bool GateProver::Propagate(Cube& cube, std::vector<ClauseId>& hints) const {
  for (uint32_t before = ~cube.assigned; std::exchange(before, cube.assigned) != cube.assigned;) {
    for (const auto& [id, excluded] : premises_) {
      const uint32_t open = excluded.assigned & ~cube.assigned;
      const uint32_t differing = (excluded.values ^ cube.values) & excluded.assigned & ~open;
      if (differing != 0 || std::popcount(open) > 1) continue;
      if (id != 0) hints.push_back(id);
      if (open == 0) return true;
      cube = {cube.assigned | open, cube.values | (open & ~excluded.values)};
    }
  }
  return false;
}

// `cube` holds wherever the lemma is false. Where propagation stalls, a longer lemma rules out one
// value of an open atom. The cases come first among the hints, so that none needs a propagation.
// NOLINTNEXTLINE(misc-no-recursion)
ClauseId GateProver::Prove(const Clause& lemma, Cube cube) {
  std::vector<ClauseId> cases;
  std::vector<ClauseId> hints;
  Clause decided = lemma;
  for (Cube reached = cube; !Propagate(reached, hints); reached = cube, hints = cases) {
    const int place = std::countr_one(reached.assigned);
    assert(std::cmp_less(place, places_.size()));
    const uint32_t bit = 1U << place;
    Clause longer = decided;
    longer.Add(atoms_.LineralOf(LiteralOf(places_[place])));
    cases.push_back(Prove(longer, {cube.assigned | bit, cube.values}));
    decided.Add(atoms_.LineralOf(LiteralOf(places_[place], true)));
    cube = {cube.assigned | bit, cube.values | bit};
  }
  const ClauseId id = proof_.Add(lemma, hints);
  for (const ClauseId helper : cases) proof_.Delete(helper);
  return id;
}

ClauseId GateProver::Exclude(Literals literals, std::vector<ClauseId>& lemmas) {
  Cube cube;
  [[maybe_unused]] const bool is_possible = Assign(literals, cube);
  assert(is_possible);
  for (const auto& [id, excluded] : premises_) {
    if ((excluded.assigned & ~cube.assigned) == 0 &&
        (cube.values & excluded.assigned) == excluded.values) {
      return id;
    }
  }
  Clause lemma;
  for (const Literal literal : literals) lemma.Add(atoms_.LineralOf(Not(literal)));
  return lemmas.emplace_back(Prove(lemma, cube));
}

ClauseId GateProver::ProveSum(Literal condition, Literals terms, Clause& lemma) {
  Cube cube;
  lemma.clear();
  if (condition != kFalseLiteral) {
    Assign(std::array{Not(condition)}, cube);
    lemma.Add(atoms_.LineralOf(condition));
  }
  Lineral sum;
  for (const Literal term : terms) sum = SumOf(sum, atoms_.LineralOf(term));
  lemma.Add(sum);
  if (!proof_.enabled()) return proof_.TakeIds();

  const size_t own_premises = premises_.size();
  std::vector<Literal> values(terms.size());
  for (uint32_t point = 0; point < 1U << terms.size(); ++point) {
    if (std::popcount(point) % 2 == 0) continue;
    for (size_t term = 0; term < terms.size(); ++term)
      values[term] = NotIf(terms[term], (point >> term & 1) == 0);
    AddPremise(0, values);
  }
  const ClauseId id = Prove(lemma, cube);
  premises_.resize(own_premises);
  return id;
}

}  // namespace xnfkit::solver
