// Linerals and clauses as plain records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace xnfkit {

// From 1 to kMaxVariable.
using Variable = uint32_t;
// Input clauses have ids 1, 2, ... in file order; 0 is no clause.
using ClauseId = uint64_t;

inline constexpr Variable kMaxVariable = 0x7fffffff;

// True when the parity of `variables` differs from `negated`. The variables rise strictly. With
// none, the lineral is the constant `negated`.
struct LineralView {
  std::span<const Variable> variables;
  bool negated = false;
};

struct Lineral {
  std::vector<Variable> variables;
  bool negated = false;

  // NOLINTNEXTLINE(google-explicit-constructor)
  operator LineralView() const { return {variables, negated}; }
  bool operator==(const Lineral&) const = default;
};

// Sorts `variables` and lets repeated ones cancel.
void NormalizeVariables(std::vector<Variable>& variables);

// A disjunction of linerals. Each is stored as the word 2k + negated, then its k variables.
class ClauseView {
 public:
  class Iterator {
   public:
    explicit Iterator(const uint32_t* word) : word_(word) {}
    LineralView operator*() const { return {{word_ + 1, *word_ >> 1}, (*word_ & 1) != 0}; }
    Iterator& operator++() {
      word_ += 1 + (*word_ >> 1);
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const uint32_t* word_;
  };

  ClauseView() = default;
  explicit ClauseView(std::span<const uint32_t> words) : words_(words) {}

  Iterator begin() const { return Iterator(words_.data()); }
  Iterator end() const { return Iterator(words_.data() + words_.size()); }
  bool empty() const { return words_.empty(); }
  size_t CountLinerals() const {
    size_t count = 0;
    for (Iterator lineral = begin(); lineral != end(); ++lineral) ++count;
    return count;
  }
  std::span<const uint32_t> words() const { return words_; }

 private:
  std::span<const uint32_t> words_;
};

class Clause {
 public:
  Clause() = default;
  explicit Clause(ClauseView view) : words_(view.words().begin(), view.words().end()) {}

  void Add(LineralView lineral) {
    if (lineral.variables.size() == 1) return AddLiteral(lineral.variables[0], lineral.negated);
    words_.push_back(static_cast<uint32_t>(2 * lineral.variables.size() + lineral.negated));
    words_.insert(words_.end(), lineral.variables.begin(), lineral.variables.end());
  }
  void AddLiteral(Variable variable, bool negated) {
    words_.push_back(2U + negated);
    words_.push_back(variable);
  }
  void clear() { words_.clear(); }

  ClauseView view() const { return ClauseView(words_); }
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator ClauseView() const { return view(); }
  ClauseView::Iterator begin() const { return view().begin(); }
  ClauseView::Iterator end() const { return view().end(); }
  bool empty() const { return words_.empty(); }
  bool operator==(const Clause&) const = default;

 private:
  std::vector<uint32_t> words_;
};

// Many clauses in one allocation. Add invalidates views.
class ClauseList {
 public:
  void Add(ClauseView clause) {
    words_.insert(words_.end(), clause.words().begin(), clause.words().end());
    starts_.push_back(words_.size());
  }
  size_t size() const { return starts_.size() - 1; }
  ClauseView operator[](size_t index) const {
    return ClauseView({words_.data() + starts_[index], words_.data() + starts_[index + 1]});
  }
  bool operator==(const ClauseList&) const = default;

 private:
  std::vector<uint32_t> words_;
  std::vector<size_t> starts_ = {0};
};

// A lineral over the variables 1 to 63 in one word: bit v is variable v, and bit 0 is `negated`.
using PackedLineral = uint64_t;
inline constexpr Variable kMaxPackedVariable = 63;

// Replaces the content of `clause`.
void Unpack(std::span<const PackedLineral> linerals, Clause& clause);

// As in a formula, without the closing 0. Constants are "1+1" (false) and "-1+1" (true).
std::string ToText(LineralView lineral);
std::string ToText(ClauseView clause);

}  // namespace xnfkit
