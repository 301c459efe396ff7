#include <new>
#include <thread>

#include "formats/linerals.h"
#include "formats/proof_reader.h"
#include "solver/core/cube_tree.h"
#include "solver/threads/proof_buffer.h"
#include "solver/threads/threads.h"
#include "solver/threads/worker_pool.h"
#include "tests/solver/parallel_fixture.h"

namespace xnfkit::solver {
namespace {

using testing::ParseClause;
using Ids = std::vector<ClauseId>;

Limits Conflicts(uint64_t count) { return {.conflicts = count, .interrupted = nullptr}; }

TEST(SharedProof, RenumbersEachSolversStepsAndKeepsWhatOthersNeed) {
  RecordedProof recorded(ProofFormat::kLrup);
  SharedProof proof(&recorded.writer(), 2);
  ProofBuffer first(proof, 1000);
  ProofBuffer second(proof, 1000);
  first.Add(3, ParseClause("1 2"), Ids{1});
  second.AddPacked(3, std::vector<PackedLineral>{0b1100}, Ids{2});
  second.Flush();
  first.Flush();
  second.Add(4, ParseClause("4 5"), Ids{3, first.SharedId(3) | kForeignClause});
  second.Delete(Ids{1, 3, 4 | kForeignClause});
  second.Add(5, {}, Ids{4});
  first.Add(4, ParseClause("6"), Ids{3});
  second.Flush();
  first.Flush();
  EXPECT_EQ(recorded.Finish(), "3 2+3 0 2 0\n4 1 2 0 1 0\n5 4 5 0 3 4 0\n3 0\n6 0 5 0\n");
}

// The second chunk is whole before the first, which it cites, has been encoded.
TEST(SharedProof, IsNotHeldUpByAChunkThatIsBeingEncoded) {
  RecordedProof recorded(ProofFormat::kTrace);
  SharedProof proof(&recorded.writer(), 3);
  const auto encoder = proof.MakeEncoder();
  ASSERT_NE(encoder, nullptr);
  proof.AddChunk(1, false, encoder.get(), [&proof](ClauseId id_before) -> SharedProof::Steps {
    return [&proof, id = id_before + 1](ProofWriter& writer) {
      std::thread([&] { proof.Add({}, Ids{id}); }).join();
      writer.Add(id, ParseClause("1 2"), Ids{1});
    };
  });
  recorded.ExpectRefutes(testing::ParseFormula("p xnf 2 3\n1 2 0\n-1 0\n-2 0\n").clauses, 2);
}

TEST(CubeTree, SkipsTheSiblingOfACaseThatDidNotMatter) {
  std::vector<std::pair<std::string, Ids>> steps;
  CubeTree tree([&steps](ClauseView lemma, std::span<const ClauseId> hints) {
    steps.emplace_back(ToText(lemma), Ids(hints.begin(), hints.end()));
    return 100 + steps.size();
  });
  const auto [a, not_a] = tree.Split(CubeTree::kRoot, {{1, 2}, false});
  const auto [b, not_b] = tree.Split(a, {{3}, false});
  const auto [c, not_c] = tree.Split(b, {{4}, false});
  tree.Refute(c, {{0, 1}, 10});
  EXPECT_TRUE(tree.IsRefuted(not_c));
  EXPECT_FALSE(tree.IsRefuted(a));
  tree.Refute(not_b, {{0, 1}, 11});
  tree.Refute(not_a, {{0}, 12});
  EXPECT_TRUE(tree.IsRefuted(CubeTree::kRoot));
  EXPECT_EQ(steps, (decltype(steps){{"-1+2", {11, 10}}, {"", {}}}));
}

TEST(WorkerPool, HandsOutCubesOnceAPortfolioHasGivenWay) {
  SharedProof proof(nullptr, 0);
  WorkerPool pool(3, proof, {}, {});
  WorkerPool::Task own = pool.WholeTask();
  pool.Begin(/*splits=*/false);
  EXPECT_TRUE(pool.TakeTask().value().cube.empty());
  EXPECT_FALSE(pool.WantsSplit(/*is_fresh=*/true));
  pool.Begin(/*splits=*/true);
  ASSERT_TRUE(pool.WantsSplit(/*is_fresh=*/true));
  pool.Split(own, {{7}, false});
  EXPECT_EQ(pool.TakeTask().value().cube, (Cube{{{7}, true}}));
}

Options EagerOptions(Random& random) {
  Options options;
  options.seed = random.Next();
  options.engine = static_cast<EngineChoice>(random.Below(3));
  options.teamwork = static_cast<Teamwork>(random.Below(3));
  options.turn_ticks = options.solo_ticks = options.probe_ticks = 1 + random.Below(20000);
  options.exchange_ticks = 1 + random.Below(50000);
  options.proof_chunk_words = 1 + random.Below(500);
  return options;
}

TEST(Threads, GiveModelsAndProofsThatHold) {
  constexpr Variable kVariables = 11;
  Statistics total;
  int refuted = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto clauses = Dense(kVariables, 62, seed);
    RecordedProof proof(ProofFormat::kTrace);
    const auto result =
        SolveWithThreads(EagerOptions(random), clauses, 1 + seed % 4, &proof.writer(), {});
    ASSERT_TRUE(result.ok()) << result.status();
    total += result->statistics;
    if (result->outcome == Outcome::kUnsatisfiable) {
      ++refuted;
      proof.ExpectRefutes(*clauses, kVariables);
      continue;
    }
    ASSERT_EQ(result->outcome, Outcome::kSatisfiable);
    std::vector<bool> values(kVariables + 1);
    for (Variable variable : result->model) values[variable] = true;
    EXPECT_TRUE(IsTrue(*clauses, values));
  }
  EXPECT_TRUE(refuted > 10 && refuted < 50) << refuted;
  EXPECT_GT(total.cube_splits, 100);
  EXPECT_GT(total.clauses_from_other_threads, 0);
  EXPECT_GT(total.clauses_for_other_threads, 0);
}

TEST(Threads, WriteTracesInEveryCompression) {
  const auto clauses = Dense(12, 90);
  const std::string formula = WriteScratchFile("threads.xnf", FormulaText(*clauses, 12));
  const Options options{.solo_ticks = 1, .probe_ticks = 1000, .proof_chunk_words = 1000};
  for (const char* suffix : {".trace", ".gz", ".xz", ".lzma", ".bz2"}) {
    const std::string path = ScratchPath(Concat("threads", suffix));
    const auto output = Output::Open(path, {.compress = true}).value();
    const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt);
    EXPECT_EQ(SolveWithThreads(options, clauses, 3, writer.get(), {})->outcome,
              Outcome::kUnsatisfiable);
    ASSERT_TRUE(output->Close().ok());
    ExpectVerified(formula, path);
  }
}

std::string LastLemma(const std::string& trace) {
  const auto input = Input::FromBytes("trace", trace);
  const auto reader = OpenProof(*input, {}).value();
  std::string text = "none";
  for (ProofStep step; reader->Next(step).value();) {
    if (step.kind == ProofStep::Kind::kAdd) text = ToText(step.clause);
  }
  return text;
}

TEST(Threads, KeepToAssumptionsAndEndWithThoseThatFail) {
  constexpr Variable kVariables = 11;
  const Cube assumptions = {{{1, 2}, false}, {{3}, true}};
  int failures = 0;
  for (uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    ClauseList assumed = *Dense(kVariables, 54, seed);
    RecordedProof proof(ProofFormat::kTrace);
    const auto result = SolveWithThreads(EagerOptions(random), Dense(kVariables, 54, seed),
                                         1 + seed % 3, &proof.writer(), {}, assumptions);
    ASSERT_TRUE(result.ok()) << result.status();
    if (result->outcome == Outcome::kSatisfiable) {
      std::vector<bool> values(kVariables + 1);
      for (Variable variable : result->model) values[variable] = true;
      EXPECT_TRUE(IsTrue(assumed, values) && values[1] != values[2] && !values[3]);
      continue;
    }
    failures += result->outcome == Outcome::kAssumptionsFail;
    EXPECT_EQ(LastLemma(proof.Finish()), ToText(NegationOf(assumptions, result->failed)));
    const ProcessResult check = RunTool(
        {"xnf-check", WriteScratchFile("assumed.xnf", FormulaText(assumed, kVariables)),
         WriteScratchFile("assumed.trace", proof.Finish()), "--records", ScratchPath("records"),
         "--cubes", WriteScratchFile("cube.xnf", "p xnf 3 1\n-1+2 3 0\n")});
    EXPECT_EQ(check.exit_code, 0) << check.errors;
    for (size_t index : result->failed) assumed.Add(ClauseOf({assumptions[index]}));
    EXPECT_FALSE(testing::SatisfiableByBruteForce(assumed, kVariables));
  }
  EXPECT_GT(failures, 3);
}

TEST(Threads, ShareOneConflictLimit) {
  const auto result =
      SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 4, nullptr, Conflicts(2000));
  ASSERT_TRUE(result.ok());
  EXPECT_EQ(result->outcome, Outcome::kUnknown);
  EXPECT_EQ(result->statistics.conflicts, 2000);
}

TEST(Threads, SimplifyEvenWithoutAConflictToSpend) {
  const auto clauses =
      std::make_shared<ClauseList>(testing::ParseFormula("p xnf 2 2\n1+2 0\n-1+2 0\n").clauses);
  EXPECT_EQ(SolveWithThreads({}, clauses, 2, nullptr, Conflicts(0))->outcome,
            Outcome::kUnsatisfiable);
}

TEST(Threads, StopWhenInterrupted) {
  int polls = 0;
  const Limits limits{.interrupted = [&polls] { return ++polls > 3; }};
  EXPECT_EQ(SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 3, nullptr, limits)->outcome,
            Outcome::kUnknown);
}

TEST(Threads, CarryAFailedAllocationToTheCaller) {
  struct FailingWriter : ProofWriter {
    void Add(ClauseId id, ClauseView, std::span<const ClauseId>) override {
      if (id > 3000) throw std::bad_alloc();
    }
    void Delete(std::span<const ClauseId>) override {}
    void AddExtended(ClauseId, const ExtendedStepView&) override {}
  } writer;
  EXPECT_THROW(SolveWithThreads({.solo_ticks = 1}, Dense(50, 300), 3, &writer, {}).IgnoreError(),
               std::bad_alloc);
}

}  // namespace
}  // namespace xnfkit::solver
