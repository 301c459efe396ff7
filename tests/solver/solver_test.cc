#include "solver/driver/solver.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "checker/check/check.h"
#include "checker/trim/trim.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/draw.h"
#include "fuzz/generators/families.h"
#include "tests/support/support.h"

namespace xnfkit::solver {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using xnfkit::testing::RunTool;

std::string TextOf(const fuzz::Instance& instance) {
  std::string text;
  const std::unique_ptr<Output> output = Output::ToString(&text);
  fuzz::WriteInstance(instance, *output);
  EXPECT_TRUE(output->Close().ok());
  return text;
}

fuzz::Instance Make(const std::string& family, const fuzz::Arguments& arguments,
                    uint64_t seed = 1) {
  return fuzz::Generate(family, arguments, seed).value();
}

void ExpectVerified(const std::string& formula, const std::string& proof, bool strict) {
  const absl::StatusOr<check::Report> report =
      check::CheckProof(*Input::FromBytes("formula", formula), *Input::FromBytes("proof", proof),
                        {.strict = strict, .format = {}});
  ASSERT_TRUE(report.ok()) << report.status();
  EXPECT_TRUE(report->verified()) << report->message;
}

void ExpectVerifiedAndTrimmed(const std::string& formula, const std::string& trace) {
  ExpectVerified(formula, trace, false);
  std::string trimmed;
  const std::unique_ptr<Output> output = Output::ToString(&trimmed);
  trim::TrimReport report;
  const absl::Status status =
      trim::Trim(xnfkit::testing::ParseFormula(formula), *Input::FromBytes("trace", trace),
                 {.proof = output.get()}, report);
  ASSERT_TRUE(status.ok()) << status;
  ASSERT_TRUE(output->Close().ok());
  ExpectVerified(formula, trimmed, true);
}

struct Result {
  Verdict verdict = Verdict::kUnknown;
  Statistics statistics;
  std::string trace;
};

// Also judges the answer by its model or its proof.
Result Certify(const fuzz::Instance& instance, const Options& options) {
  Result result;
  const std::unique_ptr<Output> output = Output::ToString(&result.trace, {.compress = true});
  const std::unique_ptr<ProofWriter> proof = MakeProofWriter(*output, ProofFormat::kTrace, {});
  Solver solver(options, std::make_shared<ClauseList>(instance.clauses), proof.get());
  const absl::StatusOr<Outcome> outcome = solver.Solve();
  EXPECT_TRUE(outcome.ok()) << outcome.status();
  EXPECT_TRUE(output->Close().ok());
  result.statistics = solver.statistics();
  if (outcome.value_or(Outcome::kUnknown) == Outcome::kSatisfiable) {
    result.verdict = Verdict::kSatisfiable;
    fuzz::Assignment values(size_t{instance.variable_count} + 1);
    for (Variable variable : solver.model()) values.at(variable) = true;
    EXPECT_TRUE(fuzz::Holds(instance.clauses, values));
  } else {
    result.verdict = Verdict::kUnsatisfiable;
    ExpectVerifiedAndTrimmed(TextOf(instance), result.trace);
  }
  return result;
}

// Half of all switches and choices are drawn, and intervals shrunk so that rare code runs.
Options DrawOptions(fuzz::Random& random) {
  static const std::vector<OptionInfo> table = OptionTable();
  Options options;
  options.seed = random.Next();
  options.plain = random.OneIn(4);
  for (const OptionInfo& option : table) {
    if (random.Coin()) continue;
    std::vector<std::string> values;
    if (option.kind == "switch") values = {"true", "false"};
    if (option.kind == "interval")
      values = {std::to_string(std::stoll(option.min) + random.Below(8))};
    std::istringstream choices(option.kind == "choice" ? option.min : "");
    for (std::string choice; std::getline(choices, choice, '|');) values.push_back(choice);
    EXPECT_TRUE(values.empty() || SetOption(options, option.name, random.Pick(values)).ok());
  }
  options.parity_columns = Options().parity_columns;
  options.hash_bits = random.Pick<int64_t>({4, 32});
  options.intersections = static_cast<int64_t>(random.Below(16));
  return options;
}

TEST(Solver, AgreesWithBruteForceUnderAnyOptions) {
  size_t refuted = 0;
  uint64_t conflicts = 0;
  for (uint64_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    fuzz::Random random(seed);
    const fuzz::Instance instance =
        seed % 2 == 0
            ? fuzz::DrawInstance({.size = 15, .max_variables = 16}, random).value().instance
            : Make(random.Pick({"dense", "sparse"}),
                   {{"variables", random.Between(4, 12)}, {"width", random.Between(2, 3)}}, seed);
    const Result result = Certify(instance, DrawOptions(random));
    EXPECT_EQ(result.verdict, fuzz::BruteForce(instance.clauses));
    refuted += result.verdict == Verdict::kUnsatisfiable;
    conflicts += result.statistics.parity_conflicts;
  }
  EXPECT_GT(refuted, 500);
  EXPECT_GT(conflicts, 10000);
}

TEST(Solver, HandlesSizesAtWordAndVectorBoundaries) {
  std::set<Verdict> verdicts;
  for (const uint64_t size : {31, 32, 33, 63, 64, 65, 511, 512, 513, 700}) {
    for (uint64_t seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(::testing::Message() << size << " variables, seed " << seed);
      fuzz::Random random(seed, size);
      Options options = DrawOptions(random);
      options.engine = EngineChoice::kParity;
      options.hash_bits = size < 100 ? options.hash_bits : 32;
      // Without compaction the equations keep their columns, so few conflicts test many columns.
      options.compact = false;
      const fuzz::Instance instance =
          Make("restricted", {{"variables", size}, {"xors", size - 11}, {"width", 2}}, seed);
      verdicts.insert(Certify(instance, options).verdict);
    }
  }
  EXPECT_EQ(verdicts.size(), 2);
}

TEST(Solver, GivesTheSameTraceForASeedOnEveryInstructionSet) {
  for (const fuzz::Instance& instance :
       {Make("dense", {{"variables", 17}, {"clauses", 110}}),
        Make("sparse", {{"variables", 36}, {"width", 2}, {"clauses", 110}}),
        Make("simon", {{"known", 46}, {"wrong-bit", 1}})}) {
    Options options;
    options.turn_ticks = 100000;
    const Result first = Certify(instance, options);
    ASSERT_EQ(first.verdict, Verdict::kUnsatisfiable);
    for (SimdTarget target : {SimdTarget::kAuto, SimdTarget::kAvx2, SimdTarget::kPortable}) {
      options.simd = target;
      EXPECT_TRUE(Certify(instance, options).trace == first.trace) << static_cast<int>(target);
    }
    options.seed = 1;
    options.order = DecisionOrder::kCsids;
    EXPECT_FALSE(Certify(instance, options).trace == first.trace);
  }
}

TEST(Solver, RefutesLiftedPebblingWithoutADecision) {
  Options options;
  options.plain = true;
  const Result result = Certify(Make("pebbling", {{"height", 30}, {"lift", 4}}), options);
  EXPECT_EQ(result.verdict, Verdict::kUnsatisfiable);
  EXPECT_EQ(result.statistics.decisions, 0);
}

TEST(Solver, RefutesTseitinBySearchAlone) {
  Options options;
  options.plain = true;
  const Result result = Certify(Make("tseitin", {{"vertices", 128}, {"degree", 4}}), options);
  EXPECT_EQ(result.verdict, Verdict::kUnsatisfiable);
  EXPECT_GT(result.statistics.conflicts, 0);
  EXPECT_EQ(result.statistics.conflicts, result.statistics.parity_conflicts);
}

TEST(Solver, CompletingGatesSavesConflicts) {
  const fuzz::Instance instance = Make("quadratic", {{"variables", 16}, {"wrong-bit", 1}});
  Options options;
  options.engine = EngineChoice::kParity;
  options.order = DecisionOrder::kScore;
  const Result completed = Certify(instance, options);
  options.complete_gates = false;
  const Result bare = Certify(instance, options);
  EXPECT_GT(completed.statistics.parity_gate_resolvents, 0);
  EXPECT_EQ(bare.statistics.parity_gate_resolvents, 0);
  EXPECT_LT(completed.statistics.conflicts, bare.statistics.conflicts);
}

TEST(Solver, NamesFailedAssumptionsThatAreContradictory) {
  for (uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    fuzz::Random random(seed);
    const fuzz::Instance instance = Make("sparse", {{"variables", 12}, {"clauses", 50}}, seed);
    Solver solver(DrawOptions(random), std::make_shared<ClauseList>(instance.clauses));
    for (int call = 0; call < 6; ++call) {
      std::vector<Lineral> assumptions(random.Below(6));
      for (Lineral& lineral : assumptions) lineral = fuzz::RandomSparseLineral(2, 13, random);
      const Outcome outcome = solver.Solve(assumptions).value();
      ClauseList clauses = instance.clauses;
      if (outcome == Outcome::kAssumptionsFail) {
        for (size_t index : solver.failed_assumptions().indices)
          clauses.Add(fuzz::ClauseOf({assumptions.at(index)}));
      } else if (outcome == Outcome::kSatisfiable) {
        for (const Lineral& lineral : assumptions) clauses.Add(fuzz::ClauseOf({lineral}));
      }
      EXPECT_EQ(outcome == Outcome::kSatisfiable,
                fuzz::BruteForce(clauses) == Verdict::kSatisfiable);
    }
  }
}

TEST(Solver, StopsAtTheConflictLimitAndGoesOn) {
  const fuzz::Instance instance = Make("dense", {{"variables", 16}, {"clauses", 110}});
  Solver solver({}, std::make_shared<ClauseList>(instance.clauses));
  EXPECT_EQ(solver.Solve({}, {.conflicts = 20, .interrupted = {}}).value(), Outcome::kUnknown);
  EXPECT_EQ(solver.statistics().conflicts, 20);
  EXPECT_EQ(solver.Solve().value(), Outcome::kUnsatisfiable);
}

TEST(Solver, ForecastsTheEndOfATreeLikeSearch) {
  const fuzz::Instance instance = Make("dense", {{"variables", 22}, {"clauses", 130}});
  Solver solver({}, std::make_shared<ClauseList>(instance.clauses));
  ASSERT_EQ(solver.Solve({}, {.conflicts = 10'000, .interrupted = {}}).value(), Outcome::kUnknown);
  const Progress early = solver.progress();
  EXPECT_EQ(early.leader, "parity");
  ASSERT_EQ(solver.Solve().value(), Outcome::kUnsatisfiable);
  const double ratio = early.search.forecast.value().ticks_left /
                       static_cast<double>(solver.progress().ticks - early.ticks);
  EXPECT_TRUE(ratio > 0.25 && ratio < 4) << ratio;
}

TEST(Options, RefuseUnknownNamesAndValuesOutOfRange) {
  Options options;
  EXPECT_THAT(SetOption(options, "speed", "1").ToString(),
              HasSubstr("no option is called 'speed'"));
  EXPECT_THAT(SetOption(options, "hash-bits", "33").ToString(),
              HasSubstr("from 2 to 32, not '33'"));
  EXPECT_THAT(SetOption(options, "csids-decay", "nan").ToString(), HasSubstr("not 'nan'"));
  EXPECT_THAT(SetOption(options, "phase", "up").ToString(), HasSubstr("falsify|satisfy|random"));
  for (const OptionInfo& option : OptionTable()) {
    EXPECT_TRUE(SetOption(options, option.name, option.default_value).ok()) << option.name;
    EXPECT_NE(option.help, "") << option.name;
  }
}

size_t CountModels(const std::string& output) {
  size_t count = 0;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);)
    count += line.starts_with("v") && line.ends_with(" 0");
  return count;
}

TEST(XnfSolve, EnumeratesModelsAndProjections) {
  const ProcessResult all = RunTool({"xnf-solve", "--solutions", "all"}, "p xnf 3 1\n1+2 0\n");
  EXPECT_EQ(all.exit_code, 10);
  EXPECT_EQ(CountModels(all.output), 4);
  EXPECT_THAT(all.output, HasSubstr("4 solutions, and there are no others"));
  EXPECT_EQ(CountModels(RunTool({"xnf-solve", "--solutions", "3"}, "p xnf 3 1\n1+2 0\n").output),
            3);
  EXPECT_EQ(
      CountModels(
          RunTool({"xnf-solve", "--solutions", "all"}, "p xnf 3 1\nc ind 1 2 0\n1+2 0\n").output),
      2);
  EXPECT_EQ(RunTool({"xnf-solve", "--solutions", "all"}, "p xnf 1 2\n1 0\n-1 0\n").exit_code, 20);
}

TEST(XnfSolve, WritesStrictStandardProofs) {
  const std::string formula = TextOf(Make("restricted", {{"variables", 20}, {"clauses", 80}}));
  for (const char* format : {"lrup", "lrup-binary"}) {
    const ProcessResult run = RunTool({"xnf-solve", "-", "-", "--proof-format", format}, formula);
    EXPECT_EQ(run.exit_code, 20);
    ExpectVerified(formula, run.output, true);
  }
}

TEST(XnfSolve, ReportsStatisticsAndLimits) {
  const std::string formula = TextOf(Make("dense", {{"variables", 20}, {"clauses", 130}}));
  const ProcessResult run =
      RunTool({"xnf-solve", "--conflict-limit", "7", "--stats-json", "-"}, formula);
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_THAT(run.errors, HasSubstr("s UNKNOWN"));
  for (const char* key :
       {"\"conflicts\": 7,", "\"decisions\"", "\"propagations\"", "\"seconds\""}) {
    EXPECT_THAT(run.output, HasSubstr(key));
  }
}

TEST(XnfSolve, MovesToTheParityEngineOnceTheFormulaIsSmall) {
  fuzz::Instance instance = Make("dense", {{"variables", 16}, {"clauses", 110}});
  // Units that level 0 does not see, but that the Boolean engine soon finds.
  for (; instance.variable_count < 400; instance.variable_count += 2) {
    for (const bool negated : {false, true}) {
      instance.clauses.Add(fuzz::ClauseOf({fuzz::Literal(instance.variable_count + 1),
                                           fuzz::Literal(instance.variable_count + 2, negated)}));
    }
  }
  const ProcessResult run =
      RunTool({"xnf-solve", "-", "-", "--parity-columns", "50"}, TextOf(instance));
  EXPECT_THAT(run.errors, HasSubstr("too large for the parity engine"));
  EXPECT_THAT(run.errors, HasSubstr("small enough now for the parity engine"));
  ExpectVerified(TextOf(instance), run.output, false);
  EXPECT_THAT(RunTool({"xnf-solve"}, TextOf(instance)).output, Not(HasSubstr("too large")));
}

}  // namespace
}  // namespace xnfkit::solver
