#include "solver/search/decoder/screen.h"

#include <algorithm>
#include <optional>

#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

constexpr size_t kTagBits = 64;
constexpr size_t kMaxMaskBits = 32;

std::vector<ClauseView> ClausesOver(std::span<const Lineral> linerals, const ProblemModel& problem,
                                    const Reducer& reduce) {
  std::vector<bool> is_in_word(problem.variable_count() + 1);
  for (const Lineral& lineral : linerals) {
    for (const Variable variable : lineral.variables) is_in_word[variable] = true;
  }
  std::vector<std::optional<bool>> is_decided(is_in_word.size());
  const auto word_decides = [&](Variable variable) {
    std::optional<bool>& known = is_decided[variable];
    if (!known) {
      known = std::ranges::all_of(reduce({{&variable, 1}, false}).variables,
                                  [&](Variable free) -> bool { return is_in_word[free]; });
    }
    return *known;
  };
  std::vector<ClauseView> clauses;
  problem.ForEachClause([&](ClauseId, ClauseView clause) {
    for (const LineralView lineral : clause) {
      if (!std::ranges::all_of(lineral.variables, word_decides)) return;
    }
    clauses.push_back(clause);
  });
  return clauses;
}

// Those that are not constant; none if the clause is true.
std::vector<Lineral> OpenLineralsOf(ClauseView clause, const Reducer& reduce) {
  std::vector<Lineral> open;
  for (const LineralView lineral : clause) {
    Lineral reduced = reduce(lineral);
    if (!reduced.variables.empty()) {
      open.push_back(std::move(reduced));
    } else if (reduced.negated) {
      return {};
    }
  }
  return open;
}

}  // namespace

Screen MakeScreen(const ProblemModel& problem, std::span<const Lineral> linerals,
                  const Reducer& reduce, Random& random, Ticks& ticks) {
  std::vector<ClauseView> clauses = ClausesOver(linerals, problem, reduce);
  ticks += cost::kScanClause * problem.clause_count();
  std::ranges::stable_sort(clauses, std::greater(),
                           [](ClauseView clause) { return clause.words().size(); });
  Screen screen;
  size_t used = 0;
  for (const ClauseView clause : clauses) {
    const std::vector<Lineral> open = OpenLineralsOf(clause, reduce);
    const size_t width = std::min(open.size(), kMaxMaskBits);
    if (used + width > kTagBits) break;
    if (width == 0) continue;
    const uint64_t mask = ((uint64_t{1} << width) - 1) << used;
    for (size_t index = 0; index < open.size(); ++index) {
      const uint64_t tag = index < width ? uint64_t{1} << (used + index) : random.Next() & mask;
      if (open[index].negated) screen.constant ^= tag;
      for (const Variable variable : open[index].variables) screen.tags[variable] ^= tag;
    }
    screen.masks.push_back(mask);
    used += width;
  }
  return screen;
}

}  // namespace xnfkit::solver::decoder
