// An odd parity stays odd when even ones are added to it. If d such sums share no term, d terms are
// true. Each next sum is the last one plus the parities that clear it of all terms used so far,
// which in a surface code pushes an observable across the patch by one layer.
#include <algorithm>

#include "solver/core/echelon.h"
#include "solver/search/branching/costs.h"
#include "solver/search/branching/rows.h"

namespace xnfkit::solver::branching {
namespace {

// A packing of the parities themselves finds that many.
constexpr size_t kFewestCuts = 3;

class CutPusher {
 public:
  CutPusher(const Rows& rows, Interruption& interruption)
      : rows_(rows), interruption_(interruption), places_(rows.searched_atoms(), kUnused) {}

  // Nothing if there is none, or no time for it.
  std::optional<Row> Next(const Row& last);

 private:
  static constexpr uint32_t kUnused = UINT32_MAX;

  // The row's used atoms, with room for `extra` bits after them.
  BitRow Restrict(const Row& row, size_t extra) const;

  const Rows& rows_;
  Interruption& interruption_;
  // By atom: its place among those in the cuts so far.
  std::vector<uint32_t> places_;
  uint32_t used_ = 0;
};

BitRow CutPusher::Restrict(const Row& row, size_t extra) const {
  BitRow bits(used_ + extra);
  for (const Literal literal : row.literals) {
    if (places_[AtomOf(literal)] != kUnused) bits.Set(places_[AtomOf(literal)]);
  }
  return bits;
}

std::optional<Row> CutPusher::Next(const Row& last) {
  for (const Literal literal : last.literals) places_[AtomOf(literal)] = used_++;
  const auto is_used = [this](Literal literal) { return places_[AtomOf(literal)] != kUnused; };
  std::vector<const Row*> touching;
  for (const Row& row : rows_.list) {
    if (row.kind != Row::Kind::kParity || row.is_odd) continue;
    interruption_.After(cost::kScanMember * row.literals.size());
    if (std::ranges::any_of(row.literals, is_used)) touching.push_back(&row);
  }
  Echelon<BitRow> echelon(used_);
  for (size_t index = 0; index < touching.size(); ++index) {
    BitRow bits = Restrict(*touching[index], touching.size());
    bits.Set(used_ + index);
    const size_t additions = echelon.additions();
    echelon.Insert(bits);
    if (interruption_.After((echelon.additions() - additions + 2) * bits.words().size()))
      return std::nullopt;
  }
  BitRow added = Restrict(last, touching.size());
  if (echelon.Insert(added)) return std::nullopt;

  BitRow sum(places_.size());
  const auto add = [&sum](const Row& row) {
    for (const Literal literal : row.literals) sum.Flip(AtomOf(literal));
  };
  add(last);
  for (size_t bit = added.NextBit(); bit != BitRow::kNoBit; bit = added.NextBit(bit + 1))
    add(*touching[bit - used_]);
  Row cut{.kind = Row::Kind::kCut, .literals = {}, .is_odd = true};
  for (size_t bit = sum.NextBit(); bit != BitRow::kNoBit; bit = sum.NextBit(bit + 1))
    cut.literals.push_back(LiteralOf(Atom{static_cast<uint32_t>(bit)}));
  if (cut.literals.empty()) return std::nullopt;
  return cut;
}

// The first has the literals of an odd parity. None if they would be too few.
std::vector<Row> PushCuts(const Rows& rows, Literals odd, Interruption& interruption) {
  std::vector<Row> cuts = {
      {.kind = Row::Kind::kCut, .literals = {odd.begin(), odd.end()}, .is_odd = true}};
  CutPusher pusher(rows, interruption);
  while (std::optional<Row> next = pusher.Next(cuts.back())) cuts.push_back(*std::move(next));
  return cuts.size() < kFewestCuts ? std::vector<Row>() : cuts;
}

size_t AddCutCases(Rows& rows, Interruption& interruption) {
  const auto sum_of = [&rows](Literal literal) -> const Row& {
    return rows.list[AtomOf(literal) - rows.searched_atoms()];
  };
  const auto needs_odd_terms = [&](Literal literal) {
    return AtomOf(literal) >= rows.searched_atoms() && sum_of(literal).is_odd == IsNegated(literal);
  };
  const auto clause = std::ranges::find_if(rows.list, [&](const Row& row) {
    return row.kind == Row::Kind::kSumClause && std::ranges::all_of(row.literals, needs_odd_terms);
  });
  if (clause == rows.list.end()) return 0;
  CutCases cases{.clause = static_cast<RowIndex>(clause - rows.list.begin()), .cuts = {}};
  size_t count = 0;
  for (const Literal literal : clause->literals) {
    const Row& sum = sum_of(literal);
    std::vector<Row> cuts =
        PushCuts(rows, Literals(sum.literals).first(sum.literals.size() - 1), interruption);
    if (cuts.empty()) return 0;
    for (Row& cut : cuts) {
      cut.literals.push_back(sum.literals.back());
      cut.is_odd = sum.is_odd;
    }
    count += cuts.size();
    cases.cuts.push_back(std::move(cuts));
  }
  rows.cut_cases = std::move(cases);
  return count;
}

}  // namespace

size_t AddDisjointCuts(Rows& rows, Interruption& interruption) {
  const auto odd = std::ranges::find_if(
      rows.list, [](const Row& row) { return row.kind == Row::Kind::kParity && row.is_odd; });
  if (odd == rows.list.end()) return AddCutCases(rows, interruption);
  const std::vector<Row> cuts = PushCuts(rows, odd->literals, interruption);
  rows.list.insert(rows.list.end(), cuts.begin(), cuts.end());
  return cuts.size();
}

}  // namespace xnfkit::solver::branching
