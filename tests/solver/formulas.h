// Random formulas and recorded proofs, for all tests of the solver.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/output.h"
#include "formats/formula_writer.h"
#include "formats/proof_writer.h"
#include "gtest/gtest.h"
#include "solver/core/random.h"
#include "tests/support/support.h"

namespace xnfkit::solver {

// The sum of `length` draws, some of which may cancel.
inline Lineral RandomLineral(Random& random, Variable variable_count, uint32_t length) {
  Lineral lineral{.variables = {}, .negated = random.Flip()};
  while (length-- > 0) lineral.variables.push_back(1 + random.Below(variable_count));
  NormalizeVariables(lineral.variables);
  return lineral;
}

inline Clause RandomClause(Random& random, Variable variable_count, uint32_t width,
                           uint32_t max_length) {
  Clause clause;
  while (width-- > 0) {
    clause.Add(RandomLineral(random, variable_count, 1 + random.Below(max_length)));
  }
  return clause;
}

// The clauses which say that an odd number of `terms` are true.
inline void AddXorAsClauses(std::span<const Lineral> terms, std::vector<Clause>& clauses) {
  for (uint32_t signs = 0; signs < 1U << terms.size(); ++signs) {
    if (std::popcount(signs) % 2 != 0) continue;
    Clause& clause = clauses.emplace_back();
    for (size_t term = 0; term < terms.size(); ++term) {
      clause.Add({terms[term].variables, terms[term].negated != (((signs >> term) & 1) != 0)});
    }
  }
}

inline void AddExactlyOne(std::span<const Lineral> terms, std::vector<Clause>& clauses) {
  Clause at_least_one;
  for (size_t right = 0; right < terms.size(); ++right) {
    at_least_one.Add(terms[right]);
    for (size_t left = 0; left < right; ++left) {
      Clause& exclusion = clauses.emplace_back();
      for (size_t term : {left, right})
        exclusion.Add({terms[term].variables, !terms[term].negated});
    }
  }
  clauses.push_back(at_least_one);
}

template <typename Item>
void Shuffle(Random& random, std::vector<Item>& items) {
  for (size_t size = items.size(); size > 1; --size) {
    std::swap(items[size - 1], items[random.Below(static_cast<uint32_t>(size))]);
  }
}

// Shuffles the clauses and the linerals of each.
inline ClauseList Shuffled(Random& random, std::vector<Clause> clauses) {
  Shuffle(random, clauses);
  ClauseList list;
  for (const Clause& clause : clauses) {
    std::vector<LineralView> linerals;
    for (LineralView lineral : clause) linerals.push_back(lineral);
    Shuffle(random, linerals);
    Clause shuffled;
    for (LineralView lineral : linerals) shuffled.Add(lineral);
    list.Add(shuffled);
  }
  return list;
}

inline bool IsTrue(LineralView lineral, const std::vector<bool>& values) {
  bool value = lineral.negated;
  for (Variable variable : lineral.variables) value ^= values[variable];
  return value;
}

inline bool IsTrue(ClauseView clause, const std::vector<bool>& values) {
  bool value = false;
  for (LineralView lineral : clause) value = value || IsTrue(lineral, values);
  return value;
}

inline bool IsTrue(const ClauseList& clauses, const std::vector<bool>& values) {
  for (size_t index = 0; index < clauses.size(); ++index) {
    if (!IsTrue(clauses[index], values)) return false;
  }
  return true;
}

inline std::string FormulaText(const ClauseList& clauses, Variable variable_count) {
  std::string text;
  const auto output = Output::ToString(&text);
  WriteFormula(*output, variable_count, clauses);
  EXPECT_TRUE(output->Close().ok());
  return text;
}

inline void ExpectVerified(const std::string& formula_path, const std::string& proof_path) {
  const ProcessResult check = testing::RunTool({"xnf-check", "--strict", formula_path, proof_path});
  EXPECT_EQ(check.exit_code, 0) << check.output << check.errors;
}

// Collects a proof for xnf-check.
class RecordedProof {
 public:
  explicit RecordedProof(ProofFormat format)
      : output_(Output::ToString(&bytes_, {.compress = format == ProofFormat::kTrace})),
        writer_(MakeProofWriter(*output_, format, std::nullopt)) {}

  ProofWriter& writer() { return *writer_; }
  const std::string& Finish() {
    EXPECT_TRUE(output_->Close().ok());
    return bytes_;
  }
  void ExpectRefutes(const ClauseList& clauses, Variable variable_count) {
    ExpectVerified(testing::WriteScratchFile("formula", FormulaText(clauses, variable_count)),
                   testing::WriteScratchFile("proof", Finish()));
  }

 private:
  std::string bytes_;
  std::unique_ptr<Output> output_;
  std::unique_ptr<ProofWriter> writer_;
};

}  // namespace xnfkit::solver
