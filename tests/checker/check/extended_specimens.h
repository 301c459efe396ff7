// Small valid extended proofs, their mutants, and both as files.
#pragma once

#include <string>

#include "tests/checker/check/extended_reference.h"
#include "tests/checker/check/specimens.h"

namespace xnfkit::testing {

// A CNF, XNF, KNF or WCNF formula with a complete and strict proof, which has limits if the formula
// has a model.
ExtendedSpecimen RandomExtendedSpecimen(ProofFormat format, Random& random);

// Changes one thing in the formula or the proof. Every number on the way to a sum stays below
// 2^126.
void Mutate(ExtendedSpecimen& specimen, Random& random);

struct ExtendedFiles {
  std::string formula;
  std::string proof;
  // A solver's output with a model of least cost. Empty without an objective, or without a model.
  std::string model;
};

// A variable must stay one, so Embedding::kSums is taken for kAsIs.
ExtendedFiles Write(const ExtendedSpecimen& specimen, Embedding embedding);
// The formula and the proof, for a test that fails.
std::string TextOf(ExtendedSpecimen specimen);

// What the reference says that a checker prints for those files, given the model if there is one:
// "s VERIFIED UNSAT\n", "s VERIFIED OPTIMUM 3\n", "s VERIFIED BOUNDS 2 3\n" or "s NOT VERIFIED\n".
std::string ExpectedVerdict(const ExtendedSpecimen& specimen, bool strict);
// By brute force, whether what the reference takes the proof to show is true.
bool ShowsNothingFalse(const ExtendedSpecimen& specimen);

}  // namespace xnfkit::testing
