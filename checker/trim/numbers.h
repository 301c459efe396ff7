// The kinds of number in the trimmer, as types that do not convert to one another. Variables and a
// proof's own ids keep the plain types of formats/.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace xnfkit::trim {

// A variable's place in a row, from 1. See columns.h.
enum class Column : uint32_t {};

// Counts the input clauses from 1, and then the steps of one StepFile.
enum class StepNumber : uint32_t {};
inline constexpr StepNumber kNoStep{0};
inline constexpr uint64_t kMaxStepNumber = 4'000'000'000;

// A set of variables in the trie of gates.h.
enum class Node : uint32_t {};
// The empty set.
inline constexpr Node kNoNode{0};

template <typename Number>
constexpr std::underlying_type_t<Number> Raw(Number number) {
  return static_cast<std::underlying_type_t<Number>>(number);
}

template <typename Number>
constexpr Number Next(Number number) {
  return Number{Raw(number) + 1};
}

// A vector that takes only one kind of number as its index.
template <typename Number, typename Value>
class Table {
 public:
  Table() = default;
  explicit Table(size_t size) : values_(size) {}

  decltype(auto) operator[](Number number) {
    assert(Raw(number) < values_.size());
    return values_[Raw(number)];
  }
  decltype(auto) operator[](Number number) const {
    assert(Raw(number) < values_.size());
    return values_[Raw(number)];
  }

  size_t size() const { return values_.size(); }
  void resize(size_t size) { values_.resize(size); }
  void push_back(const Value& value) { values_.push_back(value); }

 private:
  std::vector<Value> values_;
};

}  // namespace xnfkit::trim
