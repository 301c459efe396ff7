#include "solver/search/boolean/gates.h"

#include <algorithm>
#include <cstdint>
#include <optional>

namespace xnfkit::solver::boolean {
namespace {

using TruthTable = uint64_t;
constexpr std::array<TruthTable, 6> kInputTables = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                    0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                    0xffff0000ffff0000, 0xffffffff00000000};
constexpr size_t kMaxSeeds = 8;

// Clauses over a few inputs, without the pivot. They define it when they contradict each other.
class Window {
 public:
  Window(Database& database, Atom pivot) : database_(database), pivot_(pivot) {}

  // Passes over a clause that would bring too many inputs.
  void Offer(ConstraintRef ref) {
    if (IsGate()) return;
    if (const std::optional<TruthTable> table = Tabulate(database_.arena[ref])) {
      members_.push_back({ref, *table});
      conjunction_ &= *table;
    }
  }
  bool IsGate() const { return conjunction_ == 0; }

  std::vector<ConstraintRef> MinimalGate() {
    std::vector<ConstraintRef> gate;
    for (size_t index = members_.size(); index-- > 0;) {
      const TruthTable table = members_[index].table;
      members_[index].table = ~TruthTable{0};
      TruthTable rest = ~TruthTable{0};
      for (const Member& member : members_) rest &= member.table;
      if (rest == 0) continue;
      members_[index].table = table;
      gate.push_back(members_[index].ref);
    }
    return gate;
  }

 private:
  struct Member {
    ConstraintRef ref;
    TruthTable table;
  };

  std::optional<TruthTable> Tabulate(Constraint clause) {
    database_.ticks += cost::kTabulateClause;
    size_t count = input_count_;
    TruthTable table = 0;
    for (Literal literal : clause) {
      if (AtomOf(literal) == pivot_) continue;
      size_t input = 0;
      while (input < count && inputs_[input] != AtomOf(literal)) ++input;
      if (input == inputs_.size()) return std::nullopt;
      if (input == count) inputs_[count++] = AtomOf(literal);
      table |= IsNegated(literal) ? ~kInputTables[input] : kInputTables[input];
    }
    input_count_ = count;
    return table;
  }

  Database& database_;
  Atom pivot_;
  std::array<Atom, kInputTables.size()> inputs_ = {};
  size_t input_count_ = 0;
  std::vector<Member> members_;
  TruthTable conjunction_ = ~TruthTable{0};
};

std::vector<ConstraintRef> FindGate(Database& database, Atom pivot, const ClauseSides& sides) {
  const size_t rare = sides[0].size() <= sides[1].size() ? 0 : 1;
  for (size_t seed = 0; seed < std::min(sides[rare].size(), kMaxSeeds); ++seed) {
    Window window(database, pivot);
    window.Offer(sides[rare][seed]);
    for (ConstraintRef ref : sides[1 - rare]) window.Offer(ref);
    for (ConstraintRef ref : sides[rare]) window.Offer(ref);
    if (window.IsGate()) return window.MinimalGate();
  }
  return {};
}

}  // namespace

std::array<size_t, 2> MoveGateToFront(Database& database, Atom pivot, ClauseSides& sides) {
  const std::vector<ConstraintRef> gate = FindGate(database, pivot, sides);
  if (gate.empty()) return {sides[0].size(), sides[1].size()};
  std::array<size_t, 2> counts = {};
  for (size_t side = 0; side < 2; ++side) {
    for (ConstraintRef& ref : sides[side]) {
      if (std::ranges::find(gate, ref) != gate.end()) std::swap(ref, sides[side][counts[side]++]);
    }
  }
  return counts;
}

}  // namespace xnfkit::solver::boolean
