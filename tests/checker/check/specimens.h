// Small valid proofs, their mutants, and both as files.
#pragma once

#include <random>
#include <string>

#include "checker/check/check.h"
#include "tests/checker/check/reference.h"

namespace xnfkit::testing {

using Random = std::mt19937_64;

template <typename Item>
Item* Pick(std::vector<Item>& items, Random& random) {
  return items.empty() ? nullptr : &items[random() % items.size()];
}

// Propagates the live clauses, and appends those that act to `hints`. Returns what they leave of
// `points`, which is nothing after a conflict.
Points FindHints(const ReferenceState& state, const Words& assumed_false,
                 std::vector<int64_t>& hints, Points points = ~Points());

// An unsatisfiable formula with a strict refutation.
Specimen RandomSpecimen(ProofFormat format, Random& random);

// The same of plain clauses under a few short XORs, so that values decide many of its steps.
Specimen RandomCircuitSpecimen(ProofFormat format, Random& random);

PackedLineral RandomLineral(Variable variables, bool plain, Random& random);
// Few enough to leave models, as a rule.
std::vector<Words> RandomClauses(Variable variables, bool plain, Random& random);

// Writes the proof: for LRAT a few RAT steps, and then each of `goals` that has become implied.
void ProveGoals(Specimen& specimen, const std::vector<Words>& goals, Variable variables,
                Random& random);

// Gives the lemmas ids in no order, often those of deleted clauses. Not for traces.
void ShuffleIds(Specimen& specimen, Random& random);

// Flips a sign, drops, swaps, repeats or changes a hint, drops a step, deletes a clause early,
// changes an input clause or a lemma, empties an input clause, or changes an id.
void Mutate(Specimen& specimen, Random& random);

// How the specimen's variables appear in its files. None of these changes what is valid.
enum class Embedding {
  kAsIs,
  // Renamed to huge numbers.
  kSpread,
  // Only the upper variables are renamed, so that a proof may outgrow machine words midway.
  kPartlySpread,
  // Each is a sum of many. In a trace, sums also get variables that further units set to 0.
  kSums,
  // Renamed to numbers that are small, but too large for machine words.
  kShifted,
};
inline constexpr int kEmbeddingCount = 5;

// `padded` adds the variables that are 0 in a trace.
Clause Embed(const Words& words, Embedding embedding, bool padded = false);

struct Files {
  std::string formula;
  std::string proof;
};

Files Write(const Specimen& specimen, Embedding embedding);

// Fails if there is no verdict.
absl::StatusOr<check::Report> CheckFiles(const Files& files, const check::Options& options = {});

}  // namespace xnfkit::testing
