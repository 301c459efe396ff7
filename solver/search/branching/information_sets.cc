#include "solver/search/branching/information_sets.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "solver/core/echelon.h"
#include "solver/core/estimates.h"
#include "solver/search/branching/costs.h"
#include "solver/search/searcher.h"

namespace xnfkit::solver::branching {
namespace {

constexpr size_t kMostSets = 16;
// No further set is tried once planning has cost this part of the best plan, or so much.
constexpr double kPlanningShare = 1.0 / 8;
constexpr double kMostPlanning = 1e8;
// Of the solved rows. That keeps a set within 128 MB, and its elimination near a second.
constexpr size_t kMostEntries = size_t{1} << 25;

// The words with fewer than `most` ones. Those with `most` are closed together with their parent.
double InnerNodes(size_t dimension, size_t most) {
  const std::vector<double> ways = Binomials(dimension, std::max<size_t>(most, 1) - 1);
  return std::min(std::accumulate(ways.begin(), ways.end(), 0.0), kEndless);
}

double PriceOfNodes(double nodes, size_t parities) {
  return nodes * static_cast<double>(cost::kInformationNode(parities));
}

// How many ones each of some sets must be shown to have.
struct Shares {
  size_t sets = 0;
  uint64_t cover = 0;
  size_t ones = 0;
  double nodes = Outlook::kCannotKnow;

  size_t MostOf(size_t set) const { return ones / sets - (set < ones % sets ? 0 : 1); }
};

class SetPlanner {
 public:
  explicit SetPlanner(const Quest& quest);
  std::optional<SetPlan> Plan(Interruption& interruption);

 private:
  void TryCovers(size_t dimension);

  const Rows& rows_;
  const Weight weight_;
  Weight slack_;
  std::vector<Atom> open_;
  // By atom: in how many of the sets it is.
  std::vector<uint32_t> covers_;
  std::vector<SetPlan::Set> sets_;
  Shares best_;
};

SetPlanner::SetPlanner(const Quest& quest)
    : rows_(quest.rows),
      weight_(quest.count.weights.front()),
      slack_(quest.most),
      covers_(rows_.searched_atoms()) {
  assert(quest.count.HasEqualWeights());
  std::vector<bool> is_given(rows_.searched_atoms());
  for (const Literal literal : quest.given) {
    is_given[AtomOf(literal)] = true;
    if (!IsNegated(literal)) slack_ -= std::min(slack_, rows_.weights[AtomOf(literal)]);
  }
  for (Atom atom{0}; atom < is_given.size(); ++atom) {
    if (!is_given[atom]) open_.push_back(atom);
  }
}

// Each time that an atom is covered beyond `cover`, it can hide a one.
void SetPlanner::TryCovers(size_t dimension) {
  for (uint64_t cover = 0; cover <= sets_.size(); ++cover) {
    Shares shares{.sets = sets_.size(), .cover = cover, .nodes = 0};
    shares.ones = static_cast<size_t>(__uint128_t{slack_} * cover / weight_) + 1;
    for (const Atom atom : open_)
      shares.ones += covers_[atom] - std::min<size_t>(covers_[atom], cover);
    if (shares.ones < shares.sets || shares.MostOf(0) > std::min(dimension, slack_ / weight_))
      continue;
    for (size_t set = 0; set < shares.sets; ++set)
      shares.nodes += InnerNodes(dimension, shares.MostOf(set));
    if (shares.nodes < best_.nodes) best_ = shares;
  }
}

// Each set is taken from the atoms that are covered least.
std::optional<SetPlan> SetPlanner::Plan(Interruption& interruption) {
  double price = Outlook::kCannotKnow;
  while (sets_.size() < kMostSets && static_cast<double>(interruption.spent()) <
                                         std::min(kPlanningShare * price, kMostPlanning)) {
    std::ranges::stable_sort(open_, std::greater(), [this](Atom atom) { return covers_[atom]; });
    std::optional<SolvedRows> solved = SolveRows(rows_, open_, interruption);
    if (!solved) return std::nullopt;
    const SolvedRows& set = sets_.emplace_back(SetPlan::Set{*std::move(solved)}).rows;
    for (const Atom atom : set.information) ++covers_[atom];
    TryCovers(set.information.size());
    price = PriceOfNodes(best_.nodes, set.parities.size());
  }
  assert(best_.sets > 0);
  sets_.resize(best_.sets);
  for (size_t set = 0; set < best_.sets; ++set) sets_[set].most = best_.MostOf(set);
  return SetPlan{std::move(sets_), best_.cover, best_.nodes, price};
}

}  // namespace

bool AreFewEnoughToSolve(const Rows& rows, size_t parities) {
  const size_t sums = rows.linerals.size() - rows.searched_atoms();
  return (parities + sums) * rows.linerals.size() <= kMostEntries;
}

Ticks PriceOfSolving(size_t atoms, size_t parities) {
  return cost::kEliminate(atoms / BitRow::kWordBits) * std::min(parities, atoms) * parities;
}

std::optional<SolvedRows> SolveRows(const Rows& rows, std::span<const Atom> open,
                                    Interruption& interruption) {
  // The columns are the open atoms, the other atoms, and last whether the row is odd.
  constexpr size_t kNoColumn = SIZE_MAX;
  std::vector<Atom> atoms(open.begin(), open.end());
  std::vector<size_t> columns(rows.linerals.size(), kNoColumn);
  for (size_t column = 0; column < open.size(); ++column) columns[open[column]] = column;
  for (Atom atom{0}; atom < columns.size(); ++atom) {
    if (columns[atom] != kNoColumn) continue;
    columns[atom] = atoms.size();
    atoms.push_back(atom);
  }
  const auto to_bits = [&](const Row& row) {
    BitRow bits(atoms.size() + 1);
    for (const Literal literal : row.literals) bits.Set(columns[AtomOf(literal)]);
    if (row.is_odd) bits.Set(atoms.size());
    return bits;
  };
  const auto to_row = [&](const BitRow& bits, size_t last) {
    Row row{.kind = Row::Kind::kParity, .literals = {}, .is_odd = bits[atoms.size()]};
    for (size_t bit = bits.NextBit(); bit < atoms.size(); bit = bits.NextBit(bit + 1)) {
      if (bit != last) row.literals.push_back(LiteralOf(atoms[bit]));
    }
    if (last != kNoColumn) row.literals.push_back(LiteralOf(atoms[last]));
    interruption.After(cost::kListMember * row.literals.size());
    return row;
  };

  SolvedRows solved;
  Echelon<BitRow> echelon(open.size());
  for (const Row& row : rows.list) {
    if (row.kind != Row::Kind::kParity) continue;
    BitRow bits = to_bits(row);
    if (!echelon.Insert(bits) && bits.NextBit() != BitRow::kNoBit)
      solved.leftovers.push_back(to_row(bits, kNoColumn));
    if (interruption.After(cost::kEliminate(bits.words().size()) * echelon.rank()))
      return std::nullopt;
  }
  echelon.MakeReduced();
  std::vector<bool> is_pivot(open.size());
  for (size_t index = 0; index < echelon.rank(); ++index) {
    is_pivot[echelon.PivotOf(index)] = true;
    solved.parities.push_back(to_row(echelon.rows()[index], echelon.PivotOf(index)));
  }
  for (size_t column = 0; column < open.size(); ++column) {
    if (!is_pivot[column]) solved.information.push_back(open[column]);
  }
  for (const Row& row : rows.list) {
    if (row.kind != Row::Kind::kSum) continue;
    BitRow bits = to_bits(row);
    echelon.Reduce(bits);
    solved.sums.push_back(to_row(bits, columns[AtomOf(row.literals.back())]));
    if (interruption.After(cost::kEliminate(bits.words().size()) * echelon.rank()))
      return std::nullopt;
  }
  return solved;
}

std::optional<SetPlan> PlanSets(const Quest& quest, Interruption& interruption) {
  return SetPlanner(quest).Plan(interruption);
}

// Some set has at least its share of the ones.
double GuessPriceOfSets(size_t atoms, size_t parities, size_t most_ones) {
  const size_t rank = std::min(parities, atoms);
  const size_t dimension = atoms - rank;
  return PriceOfNodes(InnerNodes(dimension, most_ones * dimension / atoms), rank);
}

}  // namespace xnfkit::solver::branching
