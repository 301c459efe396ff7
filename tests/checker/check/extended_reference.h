// A naive checker of extended proofs, written from docs/extended-proofs.md. It uses no algebra, and
// judges a sum by trying all values of its unknowns.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "formats/weights.h"
#include "tests/checker/check/reference.h"

namespace xnfkit::testing {

// The tests keep their numbers small enough for this.
__extension__ using Exact = __int128;

struct WordBound {
  Words linerals;
  std::vector<Exact> weights;
  Exact at_least = 0;
};

struct SoftClause {
  Words clause;
  Weight weight = 0;
};

struct RuleStep {
  // The letter of an extended rule, 'a' for an addition with hints, or 'd' for a deletion.
  char rule = 'a';
  ClauseId id = 0;
  Words linerals = {};
  std::vector<ClauseId> ids = {};
  std::vector<uint64_t> numbers = {};
};

struct ExtendedSpecimen {
  // kTrace, kLrup or kLrupBinary.
  ProofFormat format = ProofFormat::kLrup;
  std::vector<Words> clauses = {};
  std::vector<WordBound> bounds = {};
  std::optional<std::vector<SoftClause>> objective = std::nullopt;
  std::vector<RuleStep> proof = {};
};

// By brute force.

Points Satisfying(const WordBound& bound);
struct Optimum {
  // Bit v is the value of variable v.
  PackedLineral model;
  Weight cost;
};
// Absent if the clauses and bounds have no model.
std::optional<Optimum> FindOptimum(const ExtendedSpecimen& specimen);

// Sums.

struct TreePremise {
  // The literals of a parity have the weight 1.
  WordBound bound;
  // For a parity, whether an odd number of them are true.
  std::optional<bool> odd = std::nullopt;
};
// The linerals that are true.
using TreeValues = std::vector<PackedLineral>;
// Premises and their multipliers.
using TreeSum = std::vector<std::pair<uint64_t, uint64_t>>;

std::optional<bool> ValueOf(PackedLineral lineral, const TreeValues& values);
bool IsContradictory(const TreeSum& sum, const std::vector<TreePremise>& premises,
                     const TreeValues& values);

// Proofs.

class ExtendedReference {
 public:
  ExtendedReference(const ExtendedSpecimen& specimen, bool strict);

  // False if the step is wrong.
  bool Apply(const RuleStep& step);

  const ReferenceState& clauses() const { return state_; }
  // One side for a bound or a limit, and two for a definition.
  const std::map<ClauseId, std::vector<WordBound>>& bounds() const { return bounds_; }
  bool has_empty_lemma() const { return has_empty_lemma_; }
  std::optional<Weight> least_limit() const { return least_limit_; }

 private:
  bool IsLive(ClauseId id) const { return state_.clauses.contains(id) || bounds_.contains(id); }
  bool AddClause(ClauseId id, const Words& clause);
  bool TakeFresh(const Words& linerals);
  bool Delete(const RuleStep& step);
  bool TakeInput(const RuleStep& step);
  bool Define(const RuleStep& step);
  bool Relax(const RuleStep& step);
  bool Limit(const RuleStep& step);
  bool ProveByTree(const RuleStep& step);
  std::optional<TreePremise> ReadPremise(const RuleStep& step, ClauseId id, size_t& next) const;

  const ExtendedSpecimen& specimen_;
  const bool strict_;
  ReferenceState state_;
  std::map<ClauseId, std::vector<WordBound>> bounds_;
  std::map<ClauseId, RuleStep> relaxations_;
  // A bit for each variable that is not fresh.
  PackedLineral stale_ = 0;
  ClauseId last_id_;
  bool has_empty_lemma_ = false;
  std::optional<Weight> least_limit_;
};

struct ReferenceVerdict {
  bool complete = false;
  // Among the steps before the empty clause.
  std::optional<Weight> least_limit = std::nullopt;
};

ReferenceVerdict JudgeExtended(const ExtendedSpecimen& specimen, bool strict);

}  // namespace xnfkit::testing
