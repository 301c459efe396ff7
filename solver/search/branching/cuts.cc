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

}  // namespace

size_t AddDisjointCuts(Rows& rows, Interruption& interruption) {
  const auto odd = std::ranges::find_if(
      rows.list, [](const Row& row) { return row.kind == Row::Kind::kParity && row.is_odd; });
  if (odd == rows.list.end()) return 0;
  std::vector<Row> cuts = {{.kind = Row::Kind::kCut, .literals = odd->literals, .is_odd = true}};
  CutPusher pusher(rows, interruption);
  while (std::optional<Row> next = pusher.Next(cuts.back())) cuts.push_back(*std::move(next));
  if (cuts.size() < kFewestCuts) return 0;
  rows.list.insert(rows.list.end(), cuts.begin(), cuts.end());
  return cuts.size();
}

}  // namespace xnfkit::solver::branching
