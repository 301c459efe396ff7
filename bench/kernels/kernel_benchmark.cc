// The parity kernels' operations, one at a time, for each size class and instruction set.
#include <benchmark/benchmark.h>

#include <memory>
#include <string>

#include "solver/search/parity/kernel.h"
#include "solver/search/parity/simd.h"

namespace xnfkit::solver::parity {
namespace {

// A kernel with sparse random 3-XNF at about the threshold, taken down to its first conflict.
class AtConflict {
 public:
  explicit AtConflict(benchmark::State& state) {
    const auto columns = static_cast<uint32_t>(state.range(0));
    options_.simd = UsableTarget(static_cast<SimdTarget>(state.range(1)));
    state.SetLabel(std::string(NameOf(options_.simd)));
    kernel = (columns <= kMaxWordColumns ? MakeWordKernel : MakeMatrixKernel)(options_, columns);
    for (ClauseRef ref(0); ref.value() < 6 * columns; ++ref) kernel->Add(ref, DrawClause(columns));
    while ((conflict = kernel->Propagate()) == kNoClause) {
      if (!kernel->Decide(DecisionOrder::kScore, random)) kernel->Backtrack(0);
    }
    level = kernel->trail().level();
    last_decision = kernel->EquationAt(kernel->trail().SizeAt(level - 1));
  }

  Random random{1};
  std::unique_ptr<Kernel> kernel;
  ClauseRef conflict = kNoClause;
  uint32_t level = 0;
  Lineral last_decision;

 private:
  Clause DrawClause(uint32_t columns) {
    Clause clause;
    for (int i = 0; i < 3; ++i) {
      Lineral lineral{.variables = {}, .negated = random.Flip()};
      for (int term = 0; term < 3; ++term) lineral.variables.push_back(1 + random.Below(columns));
      NormalizeVariables(lineral.variables);
      clause.Add(lineral);
    }
    return clause;
  }

  Options options_;
};

void UndoAndPropagateLastLevel(benchmark::State& state) {
  AtConflict at(state);
  for ([[maybe_unused]] auto iteration : state) {
    at.kernel->Backtrack(at.level - 1);
    at.kernel->OpenLevel();
    at.kernel->Assume(at.last_decision);
    benchmark::DoNotOptimize(at.kernel->Propagate());
  }
}

void Analyze(benchmark::State& state) {
  AtConflict at(state);
  Lemma lemma;
  for ([[maybe_unused]] auto iteration : state) at.kernel->Analyze(at.conflict, lemma);
}

void DecideAndUndo(benchmark::State& state, DecisionOrder order) {
  AtConflict at(state);
  at.kernel->Backtrack(at.level - 1);
  at.kernel->Propagate();
  for ([[maybe_unused]] auto iteration : state) {
    at.kernel->Decide(order, at.random);
    at.kernel->Backtrack(at.level - 1);
  }
}

void Sizes(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"columns", "target"})
      ->ArgsProduct({{24, 48, 400},
                     {static_cast<int>(SimdTarget::kAvx512), static_cast<int>(SimdTarget::kAvx2),
                      static_cast<int>(SimdTarget::kPortable)}});
}

BENCHMARK(UndoAndPropagateLastLevel)->Apply(Sizes);
BENCHMARK(Analyze)->Apply(Sizes);
BENCHMARK_CAPTURE(DecideAndUndo, score, DecisionOrder::kScore)->Apply(Sizes);
BENCHMARK_CAPTURE(DecideAndUndo, csids, DecisionOrder::kCsids)->Apply(Sizes);

}  // namespace
}  // namespace xnfkit::solver::parity
