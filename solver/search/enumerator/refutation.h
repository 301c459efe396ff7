// A proof with a case for every value of the inputs, for a circuit in which each fails a check.
//
// The cases are the leaves of a tree that decides the outer inputs and then the inner ones, false
// first. Each leaf takes one lemma, which refutes the largest subtree that ends with it. For three
// inputs, the leaf 011 refutes 0.., with the lemmas for 00. and 010 as its first hints.
//
// The equations of a block (see planner.h) would be hints of each of its leaves, and each names all
// outer inputs. It is quicker to check if the lemmas inside the block assume them instead, and only
// the last one, which closes the block, cites them.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/context.h"
#include "solver/problem/gate_prover.h"
#include "solver/search/enumerator/planner.h"
#include "solver/search/enumerator/simulation.h"

namespace xnfkit::solver::enumerator {

class Refutation {
 public:
  // All of these outlive it. Each lemma starts with the negations of the assumptions.
  Refutation(Context& context, const ClauseStore& clauses, const Circuit& circuit,
             std::span<const Lineral> assumptions, InputMask inner);

  // At 1, the last lemma has no more than that.
  double share_done() const {
    return std::ldexp(static_cast<double>(block_), -static_cast<int>(simulation_.outer().size()));
  }
  // False, with nothing logged, if a point of the block passes all checks.
  bool RefuteNextBlock(Ticks& ticks);
  // Hands the last lemma to the caller.
  ClauseId TakeConclusion();
  // All that it still owns. It is of no use afterwards.
  void DeleteLemmas();

 private:
  // Of a product, the clause of the first factor that is false, or else `passing`.
  struct Hint {
    std::vector<std::pair<Literal, ClauseId>> factors = {};
    ClauseId passing = 0;
    const Node* table = nullptr;
  };
  struct Hints {
    // Nodes. Their equations come first.
    std::vector<uint32_t> equations;
    std::vector<Hint> gates;
  };
  struct Equation {
    Lineral lineral;
    ClauseId id = 0;
  };

  Hints Prepare(const Plan& plan);
  ClauseId BoundOf(uint32_t node, uint32_t factor);
  ClauseId PassingOf(Term term);
  Hint GroupOf(const std::vector<Term>& terms);
  const Product& ProductAt(uint32_t node) const;
  ClauseId LogForGood(ClauseView lemma, std::span<const ClauseId> hints);
  ClauseId TableHint(const Node& node, uint32_t point, Ticks& ticks);

  bool FindFailedChecks();
  void StartLemma(uint64_t leaf, size_t depth);
  void AddHints(const std::vector<Hint>& hints, uint32_t point, Ticks& ticks);
  ClauseId Log(Ticks& ticks);
  void ProveEquation(uint32_t node, const Hints& hints, Ticks& ticks);
  void CiteRefuted(size_t first, size_t end);
  void RefuteLeaf(uint32_t point, Ticks& ticks);

  Context& context_;
  const ClauseStore& clauses_;
  const Circuit& circuit_;
  const std::span<const Lineral> assumptions_;
  const Planner planner_;
  Simulation simulation_;
  // From the top of the tree.
  std::vector<Variable> decisions_;

  // Lemmas about products, which hold everywhere. A Term here is a node and any of its factors.
  std::map<Term, ClauseId> bounds_;
  std::map<Term, ClauseId> passings_;
  // By table: its clause for each value of the inputs, from its first use.
  struct TableHints {
    std::unique_ptr<GateProver> prover;
    std::vector<ClauseId> by_inputs;
  };
  std::vector<TableHints> table_hints_;
  // All lemmas about gates.
  std::vector<ClauseId> gate_lemmas_;
  std::vector<Hints> equation_hints_;
  // By check, from its first use.
  std::vector<std::optional<Hints>> check_hints_;
  // The nodes whose equations those need.
  std::set<uint32_t> assumed_nodes_;

  uint64_t block_ = 0;
  // By point, and by node.
  std::vector<uint32_t> failed_checks_;
  std::vector<Equation> equations_;
  // The refuted subtrees to the left of the next leaf, the largest first.
  std::vector<ClauseId> refuted_;
  Clause lemma_;
  std::vector<ClauseId> hints_;
};

}  // namespace xnfkit::solver::enumerator
