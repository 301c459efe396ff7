#include "tests/checker/trim/rat_problems.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "common/output.h"
#include "common/text.h"
#include "formats/proof_writer.h"

namespace xnfkit::trim {
namespace {

constexpr int kLemmaVariables = kRatProblemVariables + 3;

using Literals = std::vector<int32_t>;
// Bit 2v is the literal v, and bit 2v + 1 its negation.
using LiteralSet = uint32_t;

LiteralSet SetOf(int32_t literal) { return 1U << (2 * std::abs(literal) + (literal < 0 ? 1 : 0)); }
LiteralSet SetOf(const Literals& literals) {
  LiteralSet set = 0;
  for (const int32_t literal : literals) set |= SetOf(literal);
  return set;
}
LiteralSet Negated(LiteralSet set) { return (set & 0x55555555) << 1 | (set >> 1 & 0x55555555); }

Literals DrawLiterals(std::mt19937_64& random, size_t size, int variables) {
  Literals literals(size);
  for (int32_t& literal : literals) {
    literal = static_cast<int32_t>(1 + random() % variables) * (random() % 2 == 0 ? 1 : -1);
  }
  return literals;
}

class RatProver {
 public:
  RatProver(const std::vector<Literals>& formula, std::mt19937_64& random,
            ClausalProofWriter& writer)
      : random_(random), writer_(writer) {
    for (const Literals& clause : formula) clauses_.emplace_back(SetOf(clause));
  }

  void DeleteOne() {
    const size_t index = random_() % clauses_.size();
    if (clauses_[index]) writer_.Delete(index + 1, {});
    clauses_[index].reset();
  }

  // Only if its hints do not imply it.
  void AddIfRat(const Literals& lemma, bool cheat) {
    std::vector<int64_t> hints;
    LiteralSet falsified = SetOf(lemma);
    if (Propagate(falsified, hints)) return;
    const LiteralSet clashing = SetOf(-lemma[0]);
    for (size_t index = 0; index < clauses_.size(); ++index) {
      if ((clauses_[index].value_or(0) & clashing) == 0) continue;
      std::vector<int64_t> group = {-static_cast<int64_t>(index + 1)};
      LiteralSet resolvent = falsified | (*clauses_[index] & ~clashing);
      if (!Propagate(resolvent, group)) {
        if (!cheat || random_() % 2 == 0) return;
        if (random_() % 2 == 0) continue;
      } else if (group.size() == 1 && random_() % 2 == 0) {
        continue;
      }
      hints.insert(hints.end(), group.begin(), group.end());
    }
    Add(lemma, hints);
  }

  // Derives the clause by splitting, unless a model falsifies it.
  bool Prove(const Literals& lemma) {
    while (true) {
      std::vector<int64_t> hints;
      LiteralSet falsified = SetOf(lemma);
      if (Propagate(falsified, hints)) {
        Add(lemma, hints);
        return true;
      }
      Literals deeper = lemma;
      deeper.push_back(kLemmaVariables);
      const LiteralSet assigned = falsified | Negated(falsified);
      while (deeper.back() > 0 && (assigned & SetOf(deeper.back())) != 0) --deeper.back();
      if (deeper.back() == 0 || !Prove(deeper)) return false;
    }
  }

 private:
  void Add(const Literals& lemma, const std::vector<int64_t>& hints) {
    clauses_.emplace_back(SetOf(lemma));
    writer_.Add(clauses_.size(), lemma, hints);
  }

  // Whether it ends in a conflict.
  bool Propagate(LiteralSet& falsified, std::vector<int64_t>& hints) const {
    if ((falsified & Negated(falsified)) != 0) return true;
    for (size_t index = clauses_.size(); index-- > 0;) {
      if (!clauses_[index]) continue;
      const LiteralSet open = *clauses_[index] & ~falsified;
      if ((open & Negated(falsified)) != 0 || (open & (open - 1)) != 0) continue;
      hints.push_back(static_cast<int64_t>(index + 1));
      if (open == 0) return true;
      falsified |= Negated(open);
      index = clauses_.size();
    }
    return false;
  }

  std::mt19937_64& random_;
  ClausalProofWriter& writer_;
  // By id less one; absent once deleted.
  std::vector<std::optional<LiteralSet>> clauses_;
};

}  // namespace

RatProblem DrawRatProblem(std::mt19937_64& random, bool cheat) {
  std::vector<Literals> formula((cheat ? 15 : 35) + random() % 15);
  RatProblem problem;
  problem.formula = Concat("p cnf ", kRatProblemVariables, " ", formula.size(), "\n");
  for (Literals& clause : formula) {
    clause = DrawLiterals(random, 3, kRatProblemVariables);
    for (const int32_t literal : clause) problem.formula += Concat(literal, " ");
    problem.formula += "0\n";
  }
  std::string bytes;
  const auto output = Output::ToString(&bytes);
  const auto writer = MakeClausalProofWriter(
      *output, random() % 2 == 0 ? ProofFormat::kLrat : ProofFormat::kLratBinary);
  RatProver prover(formula, random, *writer);
  for (int attempt = 0; attempt < 40; ++attempt) {
    if (random() % 8 == 0) prover.DeleteOne();
    prover.AddIfRat(DrawLiterals(random, 1 + random() % 3, kLemmaVariables), cheat);
  }
  if (prover.Prove({}) && output->Close().ok()) problem.proof = bytes;
  return problem;
}

}  // namespace xnfkit::trim
