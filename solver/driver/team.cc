#include "solver/driver/team.h"

#include <algorithm>

#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/branching/branch_and_bound.h"
#include "solver/search/decoder/decoder.h"
#include "solver/search/enumerator/enumerator.h"
#include "solver/search/parity/parity_engine.h"

namespace xnfkit::solver {
namespace {

std::vector<std::unique_ptr<Searcher>> MakeSearchers(Context& context, Simplifier& simplifier) {
  const Options& options = context.options;
  const EngineChoice wanted = options.WantedEngine();
  std::vector<std::unique_ptr<Searcher>> searchers;
  // The Boolean engine also stands in where the matrix is too large.
  std::function<bool()> is_boolean_wanted = [] { return true; };
  if (wanted != EngineChoice::kBoolean) {
    const auto fit = std::make_shared<MatrixFit>(context, simplifier.problem());
    for (const DecisionOrder order : options.order == DecisionOrder::kAuto
                                         ? std::vector{DecisionOrder::kScore, DecisionOrder::kCsids}
                                         : std::vector{options.order}) {
      searchers.push_back(MakeParityEngine(context, simplifier, fit, order));
    }
    if (wanted == EngineChoice::kParity) is_boolean_wanted = [fit] { return !fit->Review(); };
  }
  searchers.push_back(MakeLateBooleanEngine(context, simplifier.problem(), is_boolean_wanted));
  if (wanted != EngineChoice::kAuto) return searchers;
  if (options.enumerate_inputs) searchers.push_back(MakeEnumerator(context, simplifier));
  if (options.branch_and_bound) {
    searchers.push_back(MakeBranchAndBound(context, simplifier, Branching::kOnRows));
    if (options.information_sets)
      searchers.push_back(MakeBranchAndBound(context, simplifier, Branching::kOnInformationSets));
  }
  if (options.decode) searchers.push_back(MakeDecoder(context, simplifier));
  return searchers;
}

std::vector<Searcher*> PointersTo(const std::vector<std::unique_ptr<Searcher>>& searchers) {
  std::vector<Searcher*> pointers;
  pointers.reserve(searchers.size());
  for (const std::unique_ptr<Searcher>& searcher : searchers) pointers.push_back(searcher.get());
  return pointers;
}

}  // namespace

Team::Team(Context& context, Simplifier& simplifier)
    : problem_(simplifier.problem()),
      searchers_(MakeSearchers(context, simplifier)),
      schedule_(PointersTo(searchers_), static_cast<Ticks>(context.options.turn_ticks)) {}

Searcher* Team::FindBooleanEngine() const {
  return std::ranges::find(searchers_, "boolean", &Searcher::name)->get();
}

void Team::Assume(std::span<const Lineral> assumptions) {
  if (std::ranges::equal(assumptions, assumptions_)) return;
  assumptions_.assign(assumptions.begin(), assumptions.end());
  for (const std::unique_ptr<Searcher>& searcher : searchers_) searcher->Assume(assumptions);
}

void Team::Forget(std::span<const ClauseId> ids) {
  for (const std::unique_ptr<Searcher>& searcher : searchers_) searcher->Forget(ids);
  SkipChanges();
}

void Team::Reorder() {
  for (const std::unique_ptr<Searcher>& searcher : searchers_) searcher->Reorder();
}

void Team::Import(const Findings& findings, const Searcher* finder) {
  for (const std::unique_ptr<Searcher>& searcher : searchers_) {
    if (searcher.get() != finder) searcher->Import(findings);
  }
}

void Team::CatchUp() {
  problem_.ForEachSince(seen_, [this](ClauseId id, ClauseView clause) {
    for (const std::unique_ptr<Searcher>& searcher : searchers_) searcher->AddClause(id, clause);
  });
  SkipChanges();
}

}  // namespace xnfkit::solver
