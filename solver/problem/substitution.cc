#include "solver/problem/substitution.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>
#include <utility>

namespace xnfkit::solver {
namespace {

constexpr uint8_t kOdd = 1;
constexpr uint8_t kListed = 2;

constexpr size_t kWordsPerDenseVariable = 4;
constexpr uint32_t kMaxWeight = 1U << 30;
// Remembered reductions may take 64 MB. Past that, only short ones are kept.
constexpr int64_t kMaxGrowth = int64_t{1} << 24;
constexpr int64_t kHarmlessGrowth = 8;

}  // namespace

void Substitution::GrowTo(Variable variable_count) {
  const size_t size = std::max(position_.size(), size_t{variable_count} + 1);
  is_eliminated_.resize(size);
  position_.resize(size);
  weight_.resize(size);
  marks_.resize(size);
  bits_.resize(size / 64 + 1);
}

void Substitution::AddWeight(Variable variable, uint32_t weight) {
  weight_[variable] = std::min(weight_[variable] + weight, kMaxWeight);
}

void Substitution::Eliminate(Variable pivot, Lineral zero) {
  assert(std::ranges::binary_search(zero.variables, pivot));
  assert(std::ranges::all_of(zero.variables, [this](Variable used) { return IsFree(used); }));
  std::erase(zero.variables, pivot);
  for (Variable variable : zero.variables) AddWeight(variable, weight_[pivot]);
  is_eliminated_[pivot] = true;
  position_[pivot] = static_cast<uint32_t>(size());
  definitions_.push_back(
      {.value = std::move(zero), .variable = pivot, .seen_at = position_[pivot] + 1});
}

LineralView Substitution::Substitute(LineralView lineral, Lineral& storage) {
  for (Variable variable : lineral.variables) {
    if (IsStale(variable)) ShortenFrom(variable);
  }
  if (lineral.variables.size() == 1) {
    const Definition& definition = definitions_[position_[lineral.variables[0]]];
    if (definition.is_reduced) {
      storage = definition.value;
      storage.negated ^= lineral.negated;
      return storage;
    }
  }
  Expand(lineral, storage);
  assert(std::ranges::all_of(storage.variables, [this](Variable used) { return IsFree(used); }));
  return storage;
}

bool Substitution::IsStale(Variable variable) const {
  return !IsFree(variable) && definitions_[position_[variable]].seen_at != size();
}

// Path compression, depth first. Chains of definitions are too long for recursion.
void Substitution::ShortenFrom(Variable variable) {
  stack_.push_back(variable);
  while (!stack_.empty()) {
    const Variable top = stack_.back();
    const size_t height = stack_.size();
    if (IsStale(top)) {
      Definition& definition = definitions_[position_[top]];
      for (Variable used : definition.value.variables) {
        if (IsStale(used)) stack_.push_back(used);
      }
      if (stack_.size() > height) continue;
      Shorten(definition);
    }
    stack_.pop_back();
  }
}

// Rewrites a definition over free variables, if those that it uses have been and there is room.
void Substitution::Shorten(Definition& definition) {
  definition.seen_at = static_cast<uint32_t>(size());
  definition.is_reduced = true;
  for (Variable used : definition.value.variables) {
    if (IsFree(used)) continue;
    definition.is_reduced = false;
    if (!definitions_[position_[used]].is_reduced) return;
  }
  if (definition.is_reduced) return;
  Expand(definition.value, expanded_);
  const int64_t growth = std::ssize(expanded_.variables) - std::ssize(definition.value.variables);
  if (growth > kHarmlessGrowth && growth_ + growth > kMaxGrowth) return;
  growth_ += growth;
  definition.value = expanded_;
  definition.is_reduced = true;
}

// Adds the definitions up in a bit set, which needs no sorting. False if one is not reduced, or if
// reading the set would take longer than filling it.
bool Substitution::ExpandDensely(LineralView lineral, Lineral& result) {
  const auto value_of = [this](const Variable& variable) {
    return IsFree(variable) ? LineralView{{&variable, 1}} : definitions_[position_[variable]].value;
  };
  size_t count = 0;
  size_t first_word = bits_.size();
  size_t last_word = 0;
  for (const Variable& variable : lineral.variables) {
    if (!IsFree(variable) && !definitions_[position_[variable]].is_reduced) return false;
    const std::span<const Variable> parts = value_of(variable).variables;
    if (parts.empty()) continue;
    count += parts.size();
    first_word = std::min<size_t>(first_word, parts.front() / 64);
    last_word = std::max<size_t>(last_word, parts.back() / 64);
  }
  if (last_word > first_word + kWordsPerDenseVariable * count) return false;
  result.negated = lineral.negated;
  for (const Variable& variable : lineral.variables) {
    const LineralView value = value_of(variable);
    result.negated ^= value.negated;
    for (const Variable part : value.variables) bits_[part / 64] ^= uint64_t{1} << part % 64;
  }
  result.variables.resize(count);
  Variable* next = result.variables.data();
  for (size_t word = first_word; word <= last_word; ++word) {
    for (uint64_t bits = std::exchange(bits_[word], 0); bits != 0; bits &= bits - 1)
      *next++ = static_cast<Variable>(64 * word + std::countr_zero(bits));
  }
  result.variables.resize(next - result.variables.data());
  return true;
}

// A definition only holds variables that were eliminated later, so taking the earliest first
// substitutes each at most once.
void Substitution::Expand(LineralView lineral, Lineral& result) {
  assert(std::ranges::none_of(lineral.variables, [this](Variable used) { return IsStale(used); }));
  if (ExpandDensely(lineral, result)) return;
  result.variables.clear();
  result.negated = false;
  Toggle(lineral, result);
  while (!pending_positions_.empty()) {
    std::ranges::pop_heap(pending_positions_, std::greater());
    const Definition& definition = definitions_[pending_positions_.back()];
    pending_positions_.pop_back();
    if ((std::exchange(marks_[definition.variable], 0) & kOdd) != 0) {
      Toggle(definition.value, result);
    }
  }
  size_t kept = 0;
  for (Variable variable : result.variables) {
    if ((std::exchange(marks_[variable], 0) & kOdd) != 0) result.variables[kept++] = variable;
  }
  result.variables.resize(kept);
  if (!std::ranges::is_sorted(result.variables)) std::ranges::sort(result.variables);
}

void Substitution::Toggle(LineralView lineral, Lineral& result) {
  result.negated ^= lineral.negated;
  for (Variable variable : lineral.variables) {
    const uint8_t mark = marks_[variable];
    marks_[variable] = (mark ^ kOdd) | kListed;
    if (mark != 0) continue;
    if (IsFree(variable)) {
      result.variables.push_back(variable);
    } else {
      pending_positions_.push_back(position_[variable]);
      std::ranges::push_heap(pending_positions_, std::greater());
    }
  }
}

void Substitution::CompleteModel(Assignment& values) const {
  if (values.size() < position_.size()) values.resize(position_.size());
  for (size_t position = size(); position-- > 0;) {
    const Definition& definition = definitions_[position];
    bool value = definition.value.negated;
    for (Variable variable : definition.value.variables) value ^= values[variable];
    values[definition.variable] = value;
  }
}

}  // namespace xnfkit::solver
