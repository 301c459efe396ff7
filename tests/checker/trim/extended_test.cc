// Extended proofs, and formulas with bounds and weights.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "common/text.h"
#include "tests/checker/trim/judges.h"
#include "tests/checker/trim/small_problems.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using testing::ReadFile;
using testing::ScratchPath;

// Bound 2 wants all three variables true, and clause 2 does not.
constexpr char kKnf[] = "p knf 4 4\n1 4 0\nx1 2 0\nk 1 3 4 0\nk 3 1 2 3 0\n";
constexpr char kKnfProof[] =
    "5 k 0 0 1 1\n7 k 0 0 1 2\n8 f 5 1 2 0 0 3 1 1 1\n9 t 1 2 0 7 2 0 10 0 0 4 1 3 4 0 1 1 1\n";

// The optimum is 3. The proof has a first limit, a relaxation and a hard clause that it can spare.
constexpr char kWcnf[] = "h 4 5 0\nh 1 2 0\n3 -1 0\n9 4 -5 0\n5 -2 0\n";
constexpr char kWcnfProof[] =
    "3 r 6 0 0 1 2\n4 l 0 3 0 1 5\n5 l 0 0 1 3\n6 t 1 0 5 2 0 12 0 0 0 1 2 0 1 4 0 1 1 5\n";

ProcessResult RunTrimmer(const std::string& formula, const std::string& proof,
                         std::vector<std::string> more = {}) {
  more.insert(more.begin(), {"xnf-trim", testing::WriteScratchFile("formula", formula),
                             testing::WriteScratchFile("proof", proof), ScratchPath("output")});
  return testing::RunTool(more);
}

std::string VerdictOn(const std::string& formula_path, std::vector<std::string> more = {},
                      std::string_view standard_input = {}) {
  more.insert(more.begin(), {"xnf-check", "-q", "--strict", formula_path, ScratchPath("output")});
  const ProcessResult result = testing::RunTool(more, standard_input);
  return result.output + result.errors;
}

// False constants count for nothing, and not every format keeps them.
void AppendWithoutFalse(ClauseView clause, Clause& linerals) {
  for (const LineralView lineral : clause) {
    if (lineral.negated || !lineral.variables.empty()) linerals.Add(lineral);
  }
}

// The trees of Refute repeat their premises in their tables. Returns the number of trees.
size_t ExpectPremisesAsWritten(const std::string& formula, const std::string& proof,
                               ProofFormat format) {
  const ClauseList inputs = testing::ParseFormula(formula).clauses;
  std::map<ClauseId, Clause> clauses;
  for (size_t index = 0; index < inputs.size(); ++index) clauses[index + 1] = Clause(inputs[index]);
  const auto input = Input::FromBytes("trimmed", proof);
  const auto reader = OpenProof(*input, {.format = format}).value();
  size_t trees = 0;
  for (ProofStep step; reader->Next(step).value();) {
    if (step.kind == ProofStep::Kind::kAdd) clauses[step.id] = step.clause;
    if (step.kind != ProofStep::Kind::kExtended) continue;
    Clause table;
    Clause premises;
    AppendWithoutFalse(step.clause, table);
    for (const ClauseId id : step.ids) AppendWithoutFalse(clauses.at(id), premises);
    EXPECT_EQ(ToText(premises), ToText(table));
    clauses[step.id] = clauses.at(step.ids.front());
    ++trees;
  }
  EXPECT_EQ(reader->is_extended_trace(), format == ProofFormat::kTrace && trees > 0);
  return trees;
}

TEST(Extended, TreesGetTheirPremisesAsWritten) {
  const std::vector formats = {ProofFormat::kTrace, ProofFormat::kLrup, ProofFormat::kLrupBinary};
  size_t trees = 0;
  for (uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    std::mt19937_64 random(seed);
    const SmallProblem problem = DrawProblem(random, 8, /*keep_numbers=*/false);
    const ProofFormat source = seed % 2 == 0 ? ProofFormat::kTrace : formats[seed % 3];
    const std::optional<std::string> proof = Refute(problem, source, random, /*with_trees=*/true);
    if (!proof) continue;
    SCOPED_TRACE(Concat("seed ", seed));
    for (const ProofFormat format : formats) {
      const Translation result = ExpectTranslates(problem.FormulaText(), *proof, format);
      const size_t kept = ExpectPremisesAsWritten(problem.FormulaText(), result.proof, format);
      EXPECT_EQ(result.report.extended_steps, kept);
      trees += kept;
    }
  }
  EXPECT_GT(trees, 1000);
}

TEST(Extended, KeepsOnlyTheStepsAndBoundsThatAreCited) {
  const ProcessResult result = RunTrimmer(kKnf, kKnfProof, {"--core", ScratchPath("core")});
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(ReadFile(ScratchPath("output")),
            "3 k 0 0 1 2\n4 t 1 2 0 3 2 0 10 0 0 4 1 3 4 0 1 1 1\n");
  EXPECT_EQ(ReadFile(ScratchPath("core")), "p knf 4 2\nc id 2\n1+2 0\nc bound 2\nk 3 1 2 3 0\n");
  EXPECT_THAT(result.output, AllOf(HasSubstr("1 of 2 bounds"), HasSubstr("not standard LRUP"),
                                   HasSubstr("and not the extended ones")));
  for (const char* format : {"lrup", "lrup-binary", "trace"}) {
    ASSERT_EQ(RunTrimmer(kKnf, kKnfProof, {"--to", format}).exit_code, 0);
    EXPECT_EQ(VerdictOn(ScratchPath("formula")), "s VERIFIED UNSAT\n") << format;
  }
}

TEST(Extended, KeepsTheLimitOfAnOptimumAndItsSoftClauses) {
  const ProcessResult result = RunTrimmer(kWcnf, kWcnfProof, {"--core", ScratchPath("core")});
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(VerdictOn(ScratchPath("formula"), {"--model", "-"}, "s SATISFIABLE\nv 1 -2 4 5 0\n"),
            "s VERIFIED OPTIMUM 3\n");
  EXPECT_EQ(ReadFile(ScratchPath("core")),
            "c the proof claims that no model costs less than 3\np wcnf 5 3 9\nc id 2\n9 1 2 0\n"
            "c soft 1\n3 -1 0\nc soft 3\n5 -2 0\n");
}

TEST(Extended, ARelaxedClauseIsAHintAndMayBeAUnit) {
  const std::string formula = "h -1 0\nh -2 0\n4 1 2 0\n1 0\n";
  const std::string proof =
      "3 r 3 0 0 1 1\n4 r 4 0 0 1 2\n5 3 0 1 2 3 0\n6 l 0 3 4 0 1 5\n"
      "7 t 0 6 5 4 0 11 0 0 0 0 6 0 1 1 4 2 1\n";
  for (const char* format : {"lrup", "trace"}) {
    const ProcessResult result = RunTrimmer(formula, proof, {"--to", format});
    ASSERT_EQ(result.exit_code, 0) << result.errors;
    EXPECT_EQ(VerdictOn(ScratchPath("formula"), {"--model", "-"}, "s SATISFIABLE\nv -1 -2 0\n"),
              "s VERIFIED OPTIMUM 5\n");
  }
}

TEST(Extended, AssumptionsJoinTheFormulaAndItsBounds) {
  const std::string formula = "p knf 3 1\nk 2 1 2 3 0\n";
  const std::string proof = "1 k 0 0 1 1\n2 t 1 2 0 1 0 5 2 0 2 0 1\n";
  const ProcessResult result =
      RunTrimmer(formula, proof, {"--assume=-1 -2", "--xnf", ScratchPath("refuted")});
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(ReadFile(ScratchPath("refuted")), "p knf 3 3\n-1 0\n-2 0\nk 2 1 2 3 0\n");
  EXPECT_EQ(VerdictOn(ScratchPath("refuted")), "s VERIFIED UNSAT\n");
}

TEST(Extended, ContradictingAssumptionsNeedNoStep) {
  for (const std::string formula : {"p knf 3 1\nk 2 1 2 3 0\n", "p xnf 3 1\n1+2 3 0\n"}) {
    for (const std::string assumed : {"-1 1", "3 1+2 -1+1 3 1 2"}) {
      const ProcessResult result =
          RunTrimmer(formula, "", {"--assume=" + assumed, "--xnf", ScratchPath("refuted")});
      ASSERT_EQ(result.exit_code, 0) << result.errors;
      EXPECT_EQ(VerdictOn(ScratchPath("refuted")), "s VERIFIED UNSAT\n");
    }
    EXPECT_EQ(RunTrimmer(formula, "", {"--assume=1+2 1 -2"}).exit_code, 1);
  }
}

TEST(Extended, ClausalOutputWorksIfNoSuchStepIsNeeded) {
  const std::string proof = "3 f 2 1 0 0 2 1 1\n4 0 1 2 0\n";
  ASSERT_EQ(RunTrimmer("p cnf 1 2\n1 0\n-1 0\n", proof, {"--to=lrat"}).exit_code, 0);
  EXPECT_EQ(VerdictOn(ScratchPath("formula")), "s VERIFIED UNSAT\n");

  const ProcessResult result = RunTrimmer("p knf 1 3\n1 0\n-1 0\nk 1 1 0\n", proof,
                                          {"--to=lrat", "--cnf", ScratchPath("cnf")});
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_THAT(result.output,
              AllOf(HasSubstr("the CNF leaves out the bounds"), Not(HasSubstr("not standard"))));
  EXPECT_EQ(VerdictOn(ScratchPath("cnf")), "s VERIFIED UNSAT\n");
}

TEST(Extended, WhatCannotBeExpressedIsRefused) {
  const auto refusal = [](const ProcessResult& result) {
    EXPECT_EQ(result.exit_code, 2);
    return result.errors;
  };
  const std::string cnf = ScratchPath("never.cnf");
  EXPECT_THAT(refusal(RunTrimmer(kKnf, kKnfProof, {"--to=lrat"})), HasSubstr("has bounds or"));
  EXPECT_THAT(refusal(RunTrimmer(kKnf, kKnfProof, {"--to=drat", "--cnf", cnf})),
              AllOf(HasSubstr("needs 2 extended steps"), EndsWith("with xnf-verify\n")));
  EXPECT_THAT(refusal(RunTrimmer(kKnf, kKnfProof, {"--cnf", cnf})),
              HasSubstr("which --cnf cannot express"));
  EXPECT_THAT(refusal(RunTrimmer("p cnf 1 2\n1 0\n-1 0\n", "3 t 0 1 2 0 8 0 0 0 4 0 1 1 1\n",
                                 {"--to=lrat"})),
              HasSubstr("solve again without --extended"));
  for (const char* encoding : {"xnf", "cnf-xor", "2xnf"}) {
    EXPECT_THAT(refusal(testing::RunTool({"xnf-trim", "--encode", encoding, "-", cnf}, kWcnf)),
                HasSubstr("cannot express; --encode cnf writes plain WCNF"));
  }
  EXPECT_FALSE(std::filesystem::exists(cnf));
}

TEST(Extended, NamesTheFaultOfAStepThatItCannotPassOn) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases = {
      {kKnf, "3 k 0 0 1 3\n", "step 3: it must name one of the formula's bounds"},
      {kKnf, "3 r 5 0 0 1 1\n", "the formula is no WCNF"},
      {kKnf, "3 l 0 0 1 1\n", "the formula is no WCNF"},
      {kWcnf, "3 r 6 0 0 1 4\n", "one of the formula's soft clauses"},
      {kWcnf, "3 r 0 0 1 1\n", "takes one variable"},
      {kWcnf, "3 l 0 0 0\n", "takes one number"},
      {kKnf, "3 t 1 0 0 1 2\n", "the length of its lemma"},
      {kKnf, "3 k 0 0 1 1\n3 0\n4 t 0 3 0 2 0 0\n", "step 4: premise 3 is deleted"},
      {kKnf, "3 k 0 0 1 1\n4 0 3 0\n", "step 4: hint 3 is a bound"},
  };
  for (const auto& [formula, proof, cause] : cases) {
    const ProcessResult result = RunTrimmer(formula, proof);
    EXPECT_EQ(result.exit_code, 1) << proof;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace xnfkit::trim
