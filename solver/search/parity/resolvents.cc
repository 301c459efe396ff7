#include "solver/search/parity/resolvents.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "absl/container/inlined_vector.h"
#include "common/hash_map.h"
#include "solver/core/interruption.h"

namespace xnfkit::solver::parity {
namespace {

// Partners are sought among this many clauses that hold the opposite lineral.
constexpr size_t kMaxPartnersTried = 64;

// A row (a lineral, assumed false) as a rising list, in which 0 is the constant.
using Row = absl::InlinedVector<Variable, 6>;
// The three non-zero rows that a binary clause spans, sorted.
using Plane = std::array<Row, 3>;

Row Sum(const Row& a, const Row& b) {
  Row sum;
  std::set_symmetric_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(sum));
  return sum;
}

Row Opposite(const Row& row) { return Sum(row, {0}); }

Row RowOf(LineralView lineral) {
  Row row(lineral.negated ? 1 : 0, 0);
  row.insert(row.end(), lineral.variables.begin(), lineral.variables.end());
  return row;
}

LineralView LineralOf(const Row& row) {
  const bool negated = !row.empty() && row[0] == 0;
  return {std::span(row).subspan(negated), negated};
}

Plane PlaneOf(const Row& a, const Row& b) {
  Plane plane = {a, b, Sum(a, b)};
  std::sort(plane.begin(), plane.end());
  return plane;
}

size_t Weight(const Row& row) { return LineralOf(row).variables.size(); }

struct Binary {
  ClauseId id;
  Plane plane;
  bool paired = false;

  // The lighter of the rows besides `row`.
  const Row& Besides(const Row& row) const {
    const Row& first = plane[plane[0] == row ? 1 : 0];
    const Row& second = plane[plane[2] == row ? 1 : 2];
    return Weight(second) < Weight(first) ? second : first;
  }
};

class GateFinder {
 public:
  GateFinder(Context& context, const ProblemModel& problem) : context_(context) {
    problem.ForEachClause([this](ClauseId id, ClauseView clause) {
      if (interruption_.AfterClause() || clause.CountLinerals() != 2) return;
      binaries_.push_back({id, PlaneOf(RowOf(*clause.begin()), RowOf(*++clause.begin()))});
      known_.insert(binaries_.back().plane);
      for (const Row& row : binaries_.back().plane) holders_[row].push_back(binaries_.size() - 1);
    });
  }

  std::vector<LoggedClause> Run() {
    for (size_t index = 0; index < binaries_.size(); ++index) {
      if (interruption_.AfterClause()) break;
      for (const Row& row : binaries_[index].plane) {
        if (!binaries_[index].paired) Pair(index, row);
      }
    }
    return std::move(resolvents_);
  }

 private:
  // The two clauses of a gate usually stand together, so the search starts at the first one.
  void Pair(size_t index, const Row& clash) {
    const Row opposite = Opposite(clash);
    const auto found = holders_.find(opposite);
    if (found == holders_.end()) return;
    const std::vector<size_t>& holders = found->second;
    Binary& first = binaries_[index];
    const Row& mine = first.Besides(clash);
    auto holder = std::upper_bound(holders.begin(), holders.end(), index);
    for (size_t tried = 0; holder != holders.end() && tried < kMaxPartnersTried;
         ++holder, ++tried) {
      Binary& second = binaries_[*holder];
      const Row& theirs = second.Besides(opposite);
      if (second.paired || Weight(Sum(mine, theirs)) >= Weight(mine) + Weight(theirs)) continue;
      first.paired = second.paired = true;
      const std::array hints = {first.id, second.id};
      Derive(mine, theirs, hints);
      Derive(Sum(mine, clash), Sum(theirs, opposite), hints);
      return;
    }
  }

  void Derive(const Row& a, const Row& b, std::span<const ClauseId> hints) {
    // Units and tautologies are left to the search.
    if (Weight(Sum(a, b)) == 0 || !known_.insert(PlaneOf(a, b)).second) return;
    Clause clause;
    clause.Add(LineralOf(a));
    clause.Add(LineralOf(b));
    resolvents_.push_back({context_.proof.Add(clause, hints), clause});
    ++context_.statistics.parity_gate_resolvents;
  }

  Context& context_;
  Interruption interruption_{context_};
  std::vector<Binary> binaries_;
  FlatHashSet<Plane> known_;
  FlatHashMap<Row, std::vector<size_t>> holders_;
  std::vector<LoggedClause> resolvents_;
};

}  // namespace

std::vector<LoggedClause> DeriveGateResolvents(Context& context, const ProblemModel& problem) {
  if (context.options.plain || !context.options.complete_gates) return {};
  // Pairs of plain clauses give only units and tautologies.
  bool has_sum = false;
  problem.ForEachClause([&has_sum](ClauseId /*id*/, ClauseView clause) {
    has_sum = has_sum || (clause.words().size() > 4 && clause.CountLinerals() == 2);
  });
  if (!has_sum) return {};
  return GateFinder(context, problem).Run();
}

}  // namespace xnfkit::solver::parity
