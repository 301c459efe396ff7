// Bounds and objectives, through the shared library.
#include <xnfkit/solver.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <random>
#include <sstream>
#include <thread>

#include "tests/end_to_end/small_linerals.h"
#include "tests/end_to_end/tools.h"

namespace xnfkit::testing {
namespace {

uint64_t WeightOf(const Linerals& linerals, const Solver::Weights& weights, unsigned model) {
  uint64_t sum = 0;
  for (size_t index = 0; index < linerals.size(); ++index) {
    if (Holds(linerals[index], model)) sum += weights.empty() ? 1 : weights[index];
  }
  return sum;
}

struct CertificateFiles {
  std::string Verdict(Command more = {}) const {
    more.insert(more.begin(), {"xnf-check", "--strict", formula, trace});
    const auto run = RunTool(more);
    return VerdictOf(run) + run.errors;
  }
  std::string VerdictOnMinimum(Solver& solver) const {
    solver.WriteMinimumCertificate(formula, trace, model);
    return Verdict({"--model", model});
  }
  std::string VerdictOnRefutation(Solver& solver) const {
    solver.WriteCertificate(formula, trace);
    return Verdict();
  }

  const std::string formula = ScratchPath("weights.formula");
  const std::string trace = ScratchPath("weights.trace");
  const std::string model = ScratchPath("weights.model");
};

// A solver beside the list of its models.
class WeightSession {
 public:
  explicit WeightSession(unsigned seed) : random_(seed), is_heavy_(seed % 5 == 0) {
    std::iota(models_.begin(), models_.end(), 0);
    if (seed % 2 == 0) solver_.RecordProof();
    if (seed % 3 == 0) {
      solver_.SetOption("solo-ticks", "1");
      solver_.SetOption("turn-ticks", "1000");
      solver_.SetThreads(2);
    }
    solver_.SetLearnLimit(5);
    solver_.SetLearnCallback(
        [this](const Linerals& clause) { EXPECT_EQ(Restrict(models_, clause), models_); });
  }

  bool has_models() const { return !models_.empty(); }

  void AddSomething() {
    const Linerals linerals = RandomLinerals(random_, 2 + random_() % 8);
    if (random_() % 3 == 0) {
      solver_.AddClause(linerals);
      models_ = Restrict(models_, linerals);
      return;
    }
    const Solver::Weights weights = RandomWeights(linerals.size());
    const uint64_t bound = WeightOf(linerals, weights, random_());
    std::optional<Solver::Lineral> only_if;
    if (random_() % 3 == 0) only_if = RandomLinerals(random_, 1)[0];
    const bool is_most = random_() % 2 == 0;
    is_most ? solver_.AddSumAtMost(linerals, bound, weights, only_if)
            : solver_.AddSumAtLeast(linerals, bound, weights, only_if);
    std::erase_if(models_, [&](unsigned model) {
      const uint64_t sum = WeightOf(linerals, weights, model);
      return (!only_if || Holds(*only_if, model)) && (is_most ? sum > bound : sum < bound);
    });
  }

  void Solve() {
    const Linerals assumptions = RandomLinerals(random_, random_() % 5);
    ExpectRightAnswer(solver_, models_, assumptions);
    if (Under(assumptions).empty()) {
      EXPECT_EQ(files_.VerdictOnRefutation(solver_), "s VERIFIED UNSAT");
    }
  }

  void Minimize() {
    const Linerals linerals = RandomLinerals(random_, random_() % 10);
    const Solver::Weights weights = RandomWeights(linerals.size());
    const Linerals assumptions = RandomLinerals(random_, random_() % 3);
    const std::vector<unsigned> allowed = Under(assumptions);
    const auto cost_of = [&](unsigned model) { return WeightOf(linerals, weights, model); };
    std::optional<uint64_t> last;
    solver_.SetModelCallback([&](uint64_t cost) {
      EXPECT_THAT(allowed, ::testing::Contains(ModelOf(solver_)));
      EXPECT_EQ(cost_of(ModelOf(solver_)), cost);
      EXPECT_LT(cost, std::exchange(last, cost).value_or(UINT64_MAX));
    });
    const Solver::Minimum minimum = solver_.Minimize(linerals, weights, assumptions);
    EXPECT_EQ(minimum.upper, last);
    if (allowed.empty()) {
      ASSERT_EQ(minimum.result, Result::kUnsatisfiable);
      EXPECT_EQ(files_.VerdictOnRefutation(solver_), "s VERIFIED UNSAT");
      return;
    }
    const uint64_t least = cost_of(std::ranges::min(allowed, {}, cost_of));
    ASSERT_EQ(minimum.result, Result::kSatisfiable);
    EXPECT_TRUE(minimum.IsOptimal());
    EXPECT_EQ(minimum.lower, least);
    EXPECT_EQ(files_.VerdictOnMinimum(solver_), "s VERIFIED OPTIMUM " + std::to_string(least));
    EXPECT_THAT(allowed, ::testing::Contains(ModelOf(solver_)));
    EXPECT_EQ(cost_of(ModelOf(solver_)), least);
  }

  void List() {
    Solver::ListOptions options;
    options.projection.emplace(kVariables);
    std::iota(options.projection->begin(), options.projection->end(), 1);
    options.formula_path = files_.formula;
    options.trace_path = files_.trace;
    options.list_path = files_.model;
    EXPECT_EQ(CountModels(solver_, options), models_.size());
    EXPECT_EQ(files_.Verdict({"--solutions", files_.model}),
              "s VERIFIED " + std::to_string(models_.size()) + " SOLUTIONS");
  }

 private:
  Solver::Weights RandomWeights(size_t count) {
    Solver::Weights weights(random_() % 2 == 0 ? 0 : count);
    for (uint64_t& weight : weights)
      weight = is_heavy_ ? uint64_t{random_()} << 26 | random_() : random_() % 6;
    return weights;
  }
  std::vector<unsigned> Under(const Linerals& assumptions) const {
    std::vector<unsigned> allowed = models_;
    for (const Solver::Lineral& assumption : assumptions)
      allowed = Restrict(allowed, Linerals(1, assumption));
    return allowed;
  }

  std::mt19937 random_;
  const bool is_heavy_;
  Solver solver_;
  std::vector<unsigned> models_ = std::vector<unsigned>(1 << kVariables);
  const CertificateFiles files_;
};

TEST(LibraryWeights, AgreeWithBruteForceAndAreCertified) {
  for (unsigned seed = 0; seed < 30 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    WeightSession session(seed);
    for (int call = 0; call < 8 && session.has_models(); ++call) {
      session.AddSomething();
      session.AddSomething();
      if (call == 1) session.List();
      call % 2 == 0 ? session.Solve() : session.Minimize();
    }
  }
}

// At most 3 of 8 are true, and one in each of four pairs.
void AddTooTightBound(Solver& solver) {
  solver.AddAtMost({1, 2, 3, 4, 5, 6, 7, 8}, 5);
  for (int first = 1; first < 8; first += 2) solver.AddClause({first, first + 1});
  solver.AddAtLeast({-1, -2, -3, -4, -5, -6, -7, -8}, 5);
}

TEST(LibraryWeights, ACountGivesAPlainCertificateUnlessAnExtendedOneIsAskedFor) {
  const CertificateFiles files;
  for (const bool is_extended : {false, true}) {
    for (const std::string mode : {"again", "recorded", "attached"}) {
      SCOPED_TRACE(mode);
      Solver solver;
      AddTooTightBound(solver);
      if (is_extended) solver.SetOption("extended", "true");
      if (mode == "recorded") solver.RecordProof();
      if (mode == "attached") solver.AttachProof(files.trace, files.formula);
      ASSERT_EQ(solver.Solve(), Result::kUnsatisfiable);
      EXPECT_EQ(mode == "attached" ? files.Verdict() : files.VerdictOnRefutation(solver),
                "s VERIFIED UNSAT");
      EXPECT_THAT(ReadFile(files.formula), ::testing::StartsWith(is_extended ? "p knf" : "p cnf"));
      if (is_extended) continue;
      const Command trim = {"xnf-trim", files.formula, files.trace, ScratchPath("count.lrat"),
                            "--to",     "lrat"};
      EXPECT_EQ(RunTool(trim).exit_code, 0);
    }
  }
}

TEST(LibraryWeights, ABoundCanBeAssumedAndTightened) {
  Solver solver;
  const std::vector<int> bits = {1, 2, 3, 4, 5, 6};
  solver.AddClause({1, 2});
  solver.AddClause({5, 6});
  solver.AddSumAtMost(bits, 5, {1, 2, 3, 4, 5, 6}, 10);
  solver.AddSumAtMost(bits, 6, {1, 2, 3, 4, 5, 6}, 11);
  ASSERT_EQ(solver.Solve({11, 10}), Result::kUnsatisfiable);
  EXPECT_THAT(solver.FailedAssumptions(), ::testing::Contains(1));
  ASSERT_EQ(solver.Solve({11}), Result::kSatisfiable);
  EXPECT_THAT(solver.TrueVariables(), ::testing::ElementsAre(1, 5, 11));
  EXPECT_EQ(solver.Solve(bits), Result::kSatisfiable);
  solver.AddAtMost(bits, 5);
  EXPECT_EQ(solver.Solve(bits), Result::kUnsatisfiable);
  solver.AddSumAtLeast(bits, UINT64_MAX, {}, 12);
  EXPECT_EQ(solver.Solve({12}), Result::kUnsatisfiable);
  EXPECT_EQ(solver.Solve(), Result::kSatisfiable);
}

TEST(LibraryWeights, FilesBringBoundsAndSoftClauses) {
  const CertificateFiles files;
  for (const bool records : {false, true}) {
    Solver solver;
    if (records) solver.RecordProof();
    solver.AddPolynomials("x0*x1*x2 + x0*x1");
    EXPECT_EQ(solver.AddFile(WriteScratchFile("two.knf", "p knf 4 1\nk 2 1 2 3 4 0\n")), 4);
    solver.AddFile(WriteScratchFile("soft.wcnf", "h -4 0\n5 -1 -2 0\n3 -1 -3 0\n4 -2 -3 0\n"));
    EXPECT_EQ(solver.Minimize().upper, 3);
    EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM 3");
    EXPECT_EQ(solver.Minimize({1}, {2}).upper, 4);
    EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM 4");
    solver.AddFile(WriteScratchFile("more.wcnf", "p wcnf 5 1\n7 -3 4 0\n"));
    EXPECT_EQ(solver.Minimize({}, {}, {-1}).upper, 11);
    EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM 11");
    ASSERT_EQ(solver.Solve({-1, -2}), Result::kUnsatisfiable);
    EXPECT_EQ(files.VerdictOnRefutation(solver), "s VERIFIED UNSAT");
  }
}

TEST(LibraryWeights, AStoppedMinimisationLeavesCertifiedBounds) {
  const CertificateFiles files;
  for (const bool records : {false, true}) {
    Solver solver;
    if (records) solver.RecordProof();
    std::mt19937 random(1);
    std::vector<int> bits(300);
    std::iota(bits.begin(), bits.end(), 1);
    for (int row = 0; row < 150; ++row) {
      std::vector<int> some;
      std::ranges::copy_if(bits, std::back_inserter(some), [&](int) { return random() % 2 == 0; });
      solver.AddXor(some);
    }
    solver.SetConflictLimit(300);
    const Solver::Minimum minimum = solver.Minimize(bits);
    ASSERT_EQ(minimum.result, Result::kSatisfiable);
    EXPECT_FALSE(minimum.IsOptimal());
    EXPECT_EQ(solver.TrueVariables().size(), minimum.upper);
    solver.SetConflictLimit(std::nullopt);
    uint64_t lower = 0;
    uint64_t upper = 0;
    std::string word;
    std::istringstream(files.VerdictOnMinimum(solver)) >> word >> word >> word >> lower >> upper;
    EXPECT_EQ(word, "BOUNDS");
    EXPECT_GE(lower, minimum.lower);
    EXPECT_EQ(upper, minimum.upper);

    solver.Interrupt();
    EXPECT_EQ(solver.Minimize(bits).result, Result::kUnknown);
    EXPECT_THROW(solver.Value(1), Error);
    solver.AddClause({-1});
    EXPECT_EQ(solver.Solve(), Result::kSatisfiable);
  }
}

// Without clauses, the call has next to no time alone.
TEST(LibraryWeights, ThreadsReportTheirModelsOnTheCallingThread) {
  const CertificateFiles files;
  for (const bool records : {false, true}) {
    Solver solver;
    if (records) solver.RecordProof();
    solver.SetOption("solo-ticks", "1");
    solver.SetThreads(3);
    std::vector<int> bits(24);
    std::iota(bits.begin(), bits.end(), 1);
    for (int first = 1; first < 24; first += 4)
      solver.AddAtLeast({first, first + 1, first + 2, first + 3}, 2);
    std::vector<uint64_t> costs;
    solver.SetModelCallback([&, caller = std::this_thread::get_id()](uint64_t cost) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      const std::vector<int32_t> ones = solver.TrueVariables();
      EXPECT_EQ(std::accumulate(ones.begin(), ones.end(), uint64_t{0}), cost);
      EXPECT_TRUE(solver.Value(4));
      EXPECT_LT(cost, costs.empty() ? UINT64_MAX : costs.back());
      costs.push_back(cost);
    });
    EXPECT_EQ(solver.Minimize(bits, Solver::Weights(bits.begin(), bits.end()), {4}).upper, 140);
    ASSERT_THAT(costs, ::testing::Not(::testing::IsEmpty()));
    EXPECT_EQ(costs.back(), 140);
    EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM 140");
  }
}

TEST(LibraryWeights, MisuseThrowsAndAddsNothing) {
  constexpr uint64_t kMost = INT64_MAX;
  const CertificateFiles files;
  Solver solver;
  EXPECT_THROW(solver.AddSumAtLeast({1, 2}, 1, {1}), Error);
  EXPECT_THROW(solver.AddSumAtLeast({1, 2}, 1, {kMost, 1}), Error);
  EXPECT_THROW(solver.AddSumAtLeast({1, 2}, 1, {UINT64_MAX, 2}), Error);
  EXPECT_THROW(solver.AddSumAtLeast({1, 2}, 1, {kMost - 1, 1}, 3), Error);
  EXPECT_THROW(solver.AddSumAtLeast({1, 2}, 1, {}, 0), Error);
  EXPECT_THROW(solver.Minimize({1, 2}, {kMost, 1}), Error);
  EXPECT_THROW(solver.Prefer({0}), Error);
  EXPECT_EQ(solver.VariableCount(), 0);
  const std::string heavy = WriteScratchFile("heavy.wcnf", "p wcnf 1 1\n9223372036854775807 1 0\n");
  solver.AddFile(heavy);
  EXPECT_THROW(solver.AddFile(heavy), Error);
  EXPECT_THROW(solver.Minimize({2}), Error);

  EXPECT_EQ(solver.Minimize({}, {}, {-1, -2}).upper, kMost);
  EXPECT_THROW(solver.WriteCertificate(files.formula, files.trace), Error);
  EXPECT_THROW(solver.WriteMinimumCertificate(files.formula, files.trace, ""), Error);
  EXPECT_THROW(solver.WriteMinimumCertificate(files.formula, files.trace, heavy), Error);
  EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM " + std::to_string(kMost));
  solver.AddAtMost({1, 2}, 1);
  EXPECT_THROW(files.VerdictOnMinimum(solver), Error);

  Solver attached;
  attached.AttachProof(files.trace);
  EXPECT_THROW(attached.Minimize({1}), Error);
  EXPECT_EQ(attached.Solve(), Result::kSatisfiable);
  EXPECT_THROW(attached.AddAtMost({1, 2}, 1), Error);
}

TEST(LibraryWeights, AnExtendedProofDefinesVariablesAboveTheUsersLargest) {
  const CertificateFiles files;
  for (const int32_t high : {1'950'000'000, 2'100'000'000}) {
    Solver solver;
    solver.RecordProof();
    solver.AddClause({high, 1});
    solver.AddSumAtLeast({1, 2, 3, 4, high}, 4, {1, 2, 1, 2, 1});
    EXPECT_EQ(solver.Minimize({1, 2, 3, 4, high}).upper, 3);
    EXPECT_EQ(files.VerdictOnMinimum(solver), "s VERIFIED OPTIMUM 3");
  }
}

TEST(LibraryWeights, PreferredValuesShapeTheModel) {
  for (const std::string engine : {"auto", "boolean"}) {
    Solver solver;
    solver.SetOption("engine", engine);
    solver.AddClause({1, 2, 3, 4});
    solver.AddClause({-1, -2, -3, -4});
    solver.Prefer({1, -2, 3, -4});
    ASSERT_EQ(solver.Solve(), Result::kSatisfiable);
    EXPECT_THAT(solver.TrueVariables(), ::testing::ElementsAre(1, 3)) << engine;
    solver.Prefer({-1, 2, 4});
    ASSERT_EQ(solver.Solve(), Result::kSatisfiable);
    EXPECT_THAT(solver.TrueVariables(), ::testing::ElementsAre(2, 3, 4)) << engine;
  }
}

}  // namespace
}  // namespace xnfkit::testing
