#include "solver/simplify/gates/directions.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace xnfkit::solver {
namespace {

// A bijective S-box has two directions and a few mixed ones. An adder has more, but its true one
// comes first: see below.
constexpr size_t kMaxDirections = 8;

uint32_t GatherBits(uint32_t point, uint32_t chosen) {
  uint32_t gathered = 0;
  for (int count = 0; chosen != 0; chosen &= chosen - 1)
    gathered |= (point >> std::countr_zero(chosen) & 1) << count++;
  return gathered;
}

bool AreInputs(std::span<const uint32_t> points, uint32_t chosen, size_t atom_count, Ticks& ticks) {
  BitRow seen(size_t{1} << atom_count);
  for (const uint32_t point : points) {
    ticks += 2;
    if (seen[point & chosen]) return false;
    seen.Set(point & chosen);
  }
  return true;
}

Gate Tabulate(std::span<const Atom> atoms, std::span<const uint32_t> points, uint32_t inputs) {
  Gate gate{.kind = Gate::Kind::kTable};
  for (size_t place = 0; place < atoms.size(); ++place) {
    if ((inputs >> place & 1) != 0) {
      gate.inputs.push_back(LiteralOf(atoms[place]));
      continue;
    }
    gate.outputs.push_back(LiteralOf(atoms[place]));
    TruthTable& table = gate.tables.emplace_back(points.size());
    for (const uint32_t point : points) {
      if ((point >> place & 1) != 0) table.Set(GatherBits(point, inputs));
    }
  }
  return gate;
}

}  // namespace

// The sets of inputs come in rising order, so those of the first atoms come first.
std::vector<Gate> DirectRelation(std::span<const Atom> atoms, const TruthTable& models,
                                 Ticks& ticks) {
  const size_t count = models.Weight();
  const int input_count = std::countr_zero(count);
  if (!std::has_single_bit(count) || std::cmp_greater_equal(input_count, atoms.size()) ||
      (input_count < 2 && atoms.size() > 2)) {
    return {};
  }
  std::vector<uint32_t> points;
  for (size_t point = models.NextBit(); point != BitRow::kNoBit; point = models.NextBit(point + 1))
    points.push_back(static_cast<uint32_t>(point));
  std::vector<Gate> gates;
  for (uint32_t inputs = 0; inputs < 1U << atoms.size() && gates.size() < kMaxDirections;
       ++inputs) {
    ++ticks;
    if (std::popcount(inputs) != input_count || !AreInputs(points, inputs, atoms.size(), ticks))
      continue;
    gates.push_back(Tabulate(atoms, points, inputs));
    ticks += count * atoms.size();
    const auto is_constant = [count](const TruthTable& table) {
      return table.Weight() % count == 0;
    };
    if (std::ranges::any_of(gates.back().tables, is_constant)) return {};
  }
  return gates;
}

}  // namespace xnfkit::solver
