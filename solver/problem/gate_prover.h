// Proves what follows from the clauses of a gate or two, by propagation and by cases.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/core/proof_log.h"
#include "solver/problem/gate.h"

namespace xnfkit::solver {

class GateProver {
 public:
  // `representative` gives a literal that the proof's units make equal to its argument.
  GateProver(ProofLog& proof, const ClauseStore& clauses, const AtomTable& atoms,
             std::function<Literal(Literal)> representative = std::identity());

  // All gates together have at most 32 atoms. Cases go by the inputs of the first.
  void Add(const Gate& gate);

  // The id of a clause that is false where all these literals are true: one of a gate's own, or
  // else a new lemma, which is appended to `lemmas`.
  ClauseId Exclude(Literals literals, std::vector<ClauseId>& lemmas);
  // Logs and returns `condition` ∨ the sum of `terms`, or the sum alone if `condition` is
  // kFalseLiteral. The terms have distinct atoms.
  ClauseId ProveSum(Literal condition, Literals terms, Clause& lemma);

 private:
  // Values of some of the atoms, by their places.
  struct Cube {
    uint32_t assigned = 0;
    uint32_t values = 0;
  };
  struct Premise {
    // 0 for what the negation of the lemma says by itself.
    ClauseId id = 0;
    Cube excluded;
  };

  uint32_t PlaceOf(Atom atom);
  // False if the literals contradict each other.
  bool Assign(Literals literals, Cube& cube);
  void AddPremise(ClauseId id, Literals false_together);
  void AddProduct(const Gate& gate);
  bool Propagate(Cube& cube, std::vector<ClauseId>& hints) const;
  ClauseId Prove(const Clause& lemma, Cube cube);

  ProofLog& proof_;
  const ClauseStore& clauses_;
  const AtomTable& atoms_;
  const std::function<Literal(Literal)> representative_;
  std::vector<Atom> places_;
  std::vector<Premise> premises_;
};

}  // namespace xnfkit::solver
