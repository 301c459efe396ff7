// Small formulas with DRAT proofs that rest on RAT steps, and ways to damage them.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "checker/check/check.h"
#include "tests/checker/drat/reference.h"

namespace xnfkit::testing::drat {

using Random = std::mt19937_64;

struct Specimen {
  Cnf formula;
  std::vector<Step> proof;
};

// Valid even under --strict. The formula has few clauses to spare, so most changes give it a model.
Specimen RandomSpecimen(Random& random);
// One change to the proof, or to the formula.
void MutateProof(std::vector<Step>& proof, Random& random);
void MutateFormula(Cnf& formula, Random& random);

std::string FormulaText(const Cnf& formula);
std::string ProofBytes(const std::vector<Step>& proof, ProofFormat format);

struct Result {
  // "verified", the message of a rejection, or "no verdict: " and why.
  std::string summary;
  std::optional<check::Outcome> outcome;
  check::Statistics statistics;

  bool verified() const { return outcome == check::Outcome::kVerified; }
};

// The files are called "formula" and "proof". `lrat`, unless null, gets what --write-lrat would.
Result Check(const std::string& formula, const std::string& proof, check::Options options = {},
             std::string* lrat = nullptr);

}  // namespace xnfkit::testing::drat
