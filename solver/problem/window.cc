#include "solver/problem/window.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace xnfkit::solver {
namespace {

constexpr uint32_t kInputsOfAWord = 6;
constexpr Cost kPlaceLiterals{.fixed = 8, .per_item = 4};
constexpr Cost kTabulateWords{.fixed = 8, .per_item = 1};

// Closes the gap that a bit leaves.
uint32_t WithoutBit(uint32_t bits, size_t place) {
  const uint32_t lower = (1U << place) - 1;
  return (bits & lower) | (bits >> 1 & ~lower);
}

}  // namespace

void AddSubcube(Subcube subcube, size_t input_count, TruthTable& table) {
  constexpr std::array<uint64_t, kInputsOfAWord> kTruePoints = {
      0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
      0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
  uint64_t points =
      input_count < kInputsOfAWord ? (uint64_t{1} << (1U << input_count)) - 1 : ~uint64_t{0};
  for (uint32_t rest = subcube.fixed % BitRow::kWordBits; rest != 0; rest &= rest - 1) {
    const int input = std::countr_zero(rest);
    points &= (subcube.values >> input & 1) != 0 ? kTruePoints[input] : ~kTruePoints[input];
  }
  const std::span<uint64_t> words = table.words();
  for (uint32_t word = 0; word < words.size(); ++word) {
    if ((word & subcube.fixed >> kInputsOfAWord) == subcube.values >> kInputsOfAWord)
      words[word] |= points;
  }
}

size_t Window::PlaceOf(Atom atom) const {
  return std::ranges::find(inputs_, atom) - inputs_.begin();
}

// The nearest clause brings the fewest new atoms, and then shares the most. One that shares none
// belongs to another gate of the pivot.
void Window::TakeIn(Literals clause) {
  for (const Literal literal : clause) {
    if (AtomOf(literal) != pivot_ && PlaceOf(AtomOf(literal)) == inputs_.size())
      inputs_.push_back(AtomOf(literal));
  }
  nearest_ = SIZE_MAX;
  std::pair<size_t, int> least_distance(SIZE_MAX, 0);
  std::erase_if(outside_, [&](uint32_t index) {
    ticks_ += kPlaceLiterals(clauses_[index].size());
    Member member{.clause = index, .where = {}};
    size_t new_atoms = 0;
    for (const Literal literal : clauses_[index]) {
      if (AtomOf(literal) == pivot_) {
        member.value = !IsNegated(literal);
      } else if (const size_t place = PlaceOf(AtomOf(literal)); place < inputs_.size()) {
        member.where.fixed |= 1U << place;
        member.where.values |= uint32_t{IsNegated(literal)} << place;
      } else {
        ++new_atoms;
      }
    }
    if (new_atoms == 0) members_.push_back(member);
    if (new_atoms == 0 || inputs_.size() + new_atoms > max_inputs_) return true;
    const std::pair distance(new_atoms, -std::popcount(member.where.fixed));
    if (member.where.fixed != 0 && distance < least_distance) {
      least_distance = distance;
      nearest_ = index;
    }
    return false;
  });
}

template <typename Filter>
bool Window::Covers(Filter counts) const {
  const size_t points = size_t{1} << inputs_.size();
  size_t forced = 0;
  for (const Member& member : members_)
    forced += counts(member) ? points >> std::popcount(member.where.fixed) : 0;
  ticks_ += members_.size();
  if (forced < points) return false;
  TruthTable covered(points);
  for (const Member& member : members_) {
    if (counts(member)) AddSubcube(member.where, inputs_.size(), covered);
  }
  ticks_ += members_.size() * kTabulateWords(covered.words().size());
  return covered.Weight() == points;
}

bool Window::Grow(Atom pivot, std::span<const Literals> clauses, size_t seed) {
  pivot_ = pivot;
  clauses_ = clauses;
  inputs_.clear();
  members_.clear();
  if (clauses[seed].size() > max_inputs_ + 1) return false;
  outside_.resize(clauses.size());
  std::iota(outside_.begin(), outside_.end(), 0);
  TakeIn(clauses[seed]);
  while (!Covers([](const Member& /*member*/) { return true; })) {
    if (!Widen()) return false;
  }
  return true;
}

bool Window::Widen() {
  if (nearest_ == SIZE_MAX) return false;
  TakeIn(clauses_[nearest_]);
  return true;
}

void Window::DropNeedlessInputs() {
  for (size_t place = inputs_.size(); place-- > 0;) {
    const auto reads = [place](const Member& member) {
      return (member.where.fixed >> place & 1) != 0;
    };
    if (!Covers([&](const Member& member) { return !reads(member); })) continue;
    std::erase_if(members_, reads);
    for (Member& member : members_)
      member.where = {WithoutBit(member.where.fixed, place),
                      WithoutBit(member.where.values, place)};
    inputs_.erase(inputs_.begin() + static_cast<ptrdiff_t>(place));
  }
  nearest_ = SIZE_MAX;
}

void Window::DropNeedlessMembers() {
  for (size_t index = members_.size(); index-- > 0;) {
    if (Covers([&](const Member& member) { return &member != &members_[index]; }))
      members_.erase(members_.begin() + static_cast<ptrdiff_t>(index));
  }
}

TruthTable Window::Forcing(bool value) const {
  TruthTable table(size_t{1} << inputs_.size());
  for (const Member& member : members_) {
    if (member.value == value) AddSubcube(member.where, inputs_.size(), table);
  }
  ticks_ += members_.size() * kTabulateWords(table.words().size());
  return table;
}

}  // namespace xnfkit::solver
