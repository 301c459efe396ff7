#include "solver/search/boolean/boolean_engine.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "common/output.h"
#include "formats/proof_writer.h"
#include "solver/core/random.h"
#include "solver/search/boolean/audit.h"
#include "solver/simplify/simplifier.h"
#include "tests/solver/formulas.h"
#include "tests/support/support.h"

namespace xnfkit::solver {
namespace {

using testing::SatisfiableByBruteForce;

constexpr Ticks kUnlimited = std::numeric_limits<Ticks>::max();

// XNFKIT_TEST_SCALE multiplies the number of random cases.
uint64_t Scaled(uint64_t count) {
  const char* scale = std::getenv("XNFKIT_TEST_SCALE");
  return count * (scale == nullptr ? 1 : std::stoull(scale));
}

Clause UnitOf(LineralView lineral) {
  Clause unit;
  unit.Add(lineral);
  return unit;
}

// Near the threshold: each constraint takes its share of the assignments until about one is left.
ClauseList RandomFormula(Random& random, Variable variable_count, uint32_t max_size) {
  const uint32_t unit_count = random.Flip() ? 0 : random.Below(variable_count / 2);
  const bool binary = max_size > 1 && random.Flip();
  const uint32_t clauses_per_ten = binary ? 22 : max_size > 1 ? 46 : 40;
  ClauseList clauses;
  for (uint32_t count = 0; count < unit_count; ++count) {
    clauses.Add(RandomClause(random, variable_count, 1, 12));
  }
  for (uint32_t count = 0; 10 * count < (variable_count - unit_count) * clauses_per_ten; ++count) {
    clauses.Add(RandomClause(random, variable_count, binary ? 2 : 3, max_size));
  }
  return clauses;
}

Options RandomOptions(Random& random) {
  Options options;
  options.seed = random.Below(3);
  for (const OptionInfo& option : OptionTable()) {
    if (option.name.starts_with("boolean-") && option.kind == "switch" && random.Below(5) == 0) {
      EXPECT_TRUE(SetOption(options, option.name, "false").ok());
    }
  }
  options.boolean_cut = 3 + random.Below(5);
  options.boolean_expand = random.Below(6);
  options.boolean_interval = 1 + random.Below(8);
  options.boolean_jump_limit = 1 + random.Below(4);
  return options;
}

ClauseList Pigeonhole(Variable holes) {
  ClauseList clauses;
  for (Variable pigeon = 0; pigeon <= holes; ++pigeon) {
    Clause somewhere;
    for (Variable hole = 1; hole <= holes; ++hole) {
      somewhere.AddLiteral(pigeon * holes + hole, false);
      for (Variable other = 0; other < pigeon; ++other) {
        Clause apart;
        apart.AddLiteral(pigeon * holes + hole, true);
        apart.AddLiteral(other * holes + hole, true);
        clauses.Add(apart);
      }
    }
    clauses.Add(somewhere);
  }
  return clauses;
}

// A problem and its trace, for any number of engines.
class Problem {
 public:
  Problem(const Options& options, ClauseList clauses, Variable variable_count, bool with_proof)
      : context(options), clauses_(std::move(clauses)), variable_count_(variable_count) {
    context.options.drop_unread_gates = false;
    context.variables.KeepFirst(variable_count);
    if (with_proof) {
      output_ = Output::ToString(&trace_, {.compress = true});
      writer_ = MakeProofWriter(*output_, ProofFormat::kTrace, std::nullopt);
      context.proof.SetWriter(writer_.get());
    }
    context.proof.TakeIds(clauses_.size());
    problem_.GrowTo(variable_count);
    for (size_t index = 0; index < clauses_.size(); ++index) {
      problem_.AddClause(index + 1, clauses_[index]);
    }
    is_trivial = simplifier_.Simplify() == Outcome::kUnsatisfiable;
  }

  std::unique_ptr<Searcher> MakeEngine(bool incremental = false) {
    return MakeBooleanEngine(context, problem_, incremental);
  }

  void ExpectCertified(const Searcher& engine, Outcome outcome) {
    if (outcome == Outcome::kSatisfiable) {
      EXPECT_TRUE(IsTrue(clauses_, engine.Model()));
      return;
    }
    ASSERT_EQ(outcome, Outcome::kUnsatisfiable);
    ASSERT_TRUE(output_->Close().ok());
    std::string text =
        "p xnf " + std::to_string(variable_count_) + " " + std::to_string(clauses_.size()) + "\n";
    for (size_t index = 0; index < clauses_.size(); ++index) {
      text += ToText(clauses_[index]) + " 0\n";
    }
    const ProcessResult check =
        testing::RunTool({"xnf-check", "--strict", testing::WriteScratchFile("formula.xnf", text),
                          testing::WriteScratchFile("proof.trace", trace_)});
    EXPECT_EQ(check.exit_code, 0) << check.output << check.errors;
  }

  Context context;
  bool is_trivial = false;

 private:
  ClauseList clauses_;
  Variable variable_count_;
  ProblemModel problem_;
  Simplifier simplifier_{context, problem_};
  std::string trace_;
  std::unique_ptr<Output> output_;
  std::unique_ptr<ProofWriter> writer_;
};

Outcome SearchInTurns(Searcher& engine, Ticks budget) {
  Outcome outcome = Outcome::kUnknown;
  while (outcome == Outcome::kUnknown) outcome = engine.Search(budget);
  return outcome;
}

TEST(BooleanEngine, AgreesWithBruteForce) {
  uint64_t searched = 0;
  for (uint64_t seed = 0; seed < Scaled(600); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Variable variable_count = 4 + random.Below(8);
    const ClauseList clauses = RandomFormula(random, variable_count, 1 + random.Below(9));
    Problem problem(RandomOptions(random), clauses, variable_count, /*with_proof=*/false);
    if (problem.is_trivial) continue;
    const auto engine = problem.MakeEngine();
    const Outcome outcome = SearchInTurns(*engine, 1 + random.Below(5000));
    ASSERT_EQ(outcome == Outcome::kSatisfiable, SatisfiableByBruteForce(clauses, variable_count));
    if (outcome == Outcome::kSatisfiable) problem.ExpectCertified(*engine, outcome);
    ++searched;
  }
  EXPECT_GT(searched, Scaled(100));
}

TEST(BooleanEngine, CertifiesEveryAnswerWithEveryTechniqueAtWork) {
  Statistics total;
  for (uint64_t seed = 0; seed < Scaled(300) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const uint32_t max_size = 1 + random.Below(4);
    const Variable variable_count = max_size == 1 ? 30 + random.Below(50) : 12 + random.Below(14);
    const ClauseList clauses = RandomFormula(random, variable_count, max_size);
    Problem problem(RandomOptions(random), clauses, variable_count, /*with_proof=*/true);
    if (problem.is_trivial) continue;
    const auto engine = problem.MakeEngine();
    problem.ExpectCertified(*engine, SearchInTurns(*engine, 1 + random.Below(50000)));
    total += problem.context.statistics;
  }
  total.ForEach([](std::string_view name, uint64_t value) {
    // Only a later call restores atoms.
    if (name == "boolean_restored_atoms") return;
    EXPECT_TRUE(value > 0 || !name.starts_with("boolean_")) << name;
  });
}

TEST(BooleanEngine, TwoEnginesShareFindingsInOneProof) {
  size_t shared = 0;
  for (uint64_t seed = 0; seed < Scaled(100) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ClauseList clauses = RandomFormula(random, 22, 1 + random.Below(3));
    Problem problem(RandomOptions(random), clauses, 22, /*with_proof=*/true);
    if (problem.is_trivial) continue;
    const std::unique_ptr<Searcher> engines[] = {problem.MakeEngine(), problem.MakeEngine(true)};
    size_t turn = 0;
    Outcome outcome = Outcome::kUnknown;
    for (; (outcome = engines[turn]->Search(random.Below(20000))) == Outcome::kUnknown; turn ^= 1) {
      const Findings findings = engines[turn]->TakeFindings();
      shared += findings.units.size() + findings.short_clauses.size();
      engines[turn ^ 1]->Import(findings);
    }
    problem.ExpectCertified(*engines[turn], outcome);
  }
  EXPECT_GT(shared, 0U);
}

// Solves under random assumptions, and returns false once the clauses alone are refuted.
bool ExpectRightUnderAssumptions(Searcher& engine, Random& random, const ClauseList& clauses,
                                 Variable variable_count) {
  std::vector<Lineral> assumptions(random.Below(6));
  for (Lineral& lineral : assumptions)
    lineral = RandomLineral(random, variable_count, 1 + random.Below(7));
  engine.Assume(assumptions);
  const Outcome outcome = SearchInTurns(engine, 1 + random.Below(5000));
  ClauseList assumed = clauses;
  if (outcome == Outcome::kSatisfiable) {
    for (const Lineral& lineral : assumptions) assumed.Add(UnitOf(lineral));
    EXPECT_TRUE(IsTrue(assumed, engine.Model()));
    engine.SuggestSplit();
    return true;
  }
  if (outcome == Outcome::kAssumptionsFail) {
    const std::vector<size_t>& indices = engine.failed_assumptions().indices;
    EXPECT_EQ(std::ranges::adjacent_find(indices, std::greater_equal()), indices.end());
    for (size_t index : indices) assumed.Add(UnitOf(assumptions.at(index)));
  }
  EXPECT_FALSE(SatisfiableByBruteForce(assumed, variable_count));
  return outcome == Outcome::kAssumptionsFail;
}

TEST(BooleanEngine, TakesAssumptionsAndClausesBetweenSearches) {
  uint64_t added = 0;
  for (uint64_t seed = 0; seed < Scaled(100) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    ClauseList clauses = RandomFormula(random, 6, 4);
    Problem problem(RandomOptions(random), clauses, 10, /*with_proof=*/false);
    if (problem.is_trivial) continue;
    const auto engine = problem.MakeEngine(/*incremental=*/true);
    while (ExpectRightUnderAssumptions(*engine, random, clauses, 10)) {
      const Clause clause = RandomClause(random, 10, 1 + random.Below(4), 8);
      clauses.Add(clause);
      engine->AddClause(problem.context.proof.TakeIds(), clause);
      ++added;
    }
  }
  EXPECT_GT(added, Scaled(100));
}

TEST(BooleanEngine, LogsTheLemmasOfFailedAssumptions) {
  for (uint64_t seed = 0; seed < Scaled(20) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem(RandomOptions(random), Pigeonhole(5), 30, /*with_proof=*/true);
    const auto engine = problem.MakeEngine(/*incremental=*/true);
    Outcome outcome = Outcome::kAssumptionsFail;
    for (size_t size = 8; outcome == Outcome::kAssumptionsFail; --size) {
      std::vector<Lineral> assumptions(size);
      for (Lineral& lineral : assumptions) lineral = RandomLineral(random, 30, 1 + random.Below(3));
      engine->Assume(assumptions);
      outcome = engine->Search(kUnlimited);
    }
    problem.ExpectCertified(*engine, outcome);
  }
}

TEST(BooleanEngine, StopsAtEachLimitAndGoesOn) {
  Problem problem(Options(), Pigeonhole(7), 56, /*with_proof=*/true);
  const auto engine = problem.MakeEngine();
  problem.context.conflict_limit = 17;
  EXPECT_EQ(engine->Search(kUnlimited), Outcome::kUnknown);
  EXPECT_EQ(problem.context.statistics.conflicts, 17U);
  EXPECT_TRUE(engine->SuggestSplit().has_value());

  problem.context.conflict_limit = kUnlimited;
  const Ticks before = engine->progress().ticks;
  EXPECT_EQ(engine->Search(100000), Outcome::kUnknown);
  EXPECT_NEAR(engine->progress().ticks - before, 120000, 20000);

  problem.context.interrupted = [] { return true; };
  EXPECT_EQ(engine->Search(kUnlimited), Outcome::kUnknown);
  problem.context.interrupted = nullptr;
  problem.ExpectCertified(*engine, engine->Search(kUnlimited));
}

TEST(BooleanEngine, SearchesAlikeWhateverTheTurnsAndTheProof) {
  Problem whole(Options(), Pigeonhole(7), 56, /*with_proof=*/false);
  Problem sliced(Options(), Pigeonhole(7), 56, /*with_proof=*/true);
  EXPECT_EQ(whole.MakeEngine()->Search(kUnlimited), Outcome::kUnsatisfiable);
  EXPECT_EQ(SearchInTurns(*sliced.MakeEngine(), 777), Outcome::kUnsatisfiable);
  EXPECT_EQ(whole.context.statistics.propagations, sliced.context.statistics.propagations);
}

TEST(WatchAudit, FindsLostMisplacedAndIgnoredWatches) {
  Context context{Options()};
  boolean::Database database(context);
  for (Variable variable = 1; variable <= 3; ++variable) database.AddAtom({&variable, 1});
  std::vector<Literal> clause = {LiteralOf(Atom{1}), LiteralOf(Atom{2}), LiteralOf(Atom{3})};
  database.AddClause(clause, 1, 0);
  database.Collect();
  EXPECT_TRUE(AreWatchesSound(database));

  database.watches.Truncate(LiteralOf(Atom{1}), 0);
  EXPECT_FALSE(AreWatchesSound(database));
  database.Collect();
  const boolean::Constraint stored = database.arena[boolean::Arena::begin()];
  std::swap(stored[1], stored[2]);
  EXPECT_FALSE(AreWatchesSound(database));
  database.Collect();
  EXPECT_TRUE(AreWatchesSound(database));
  for (Literal literal : clause) database.trail.Assign(Not(literal), boolean::kNoReason);
  EXPECT_FALSE(AreWatchesSound(database));
}

}  // namespace
}  // namespace xnfkit::solver
