// The partial assignment. Levels never fall along the trail.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/core/literal.h"
#include "solver/search/boolean/arena.h"

namespace xnfkit::solver::boolean {

// Not a character type, so that the compiler knows that storing one changes nothing else.
enum class Value : int8_t { kFalse = -1, kOpen = 0, kTrue = 1 };

// Why a literal is true, or what is falsified: a constraint, a row of the Gauss-Jordan matrix, or
// one of the two constants below.
class Reason {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr Reason(ConstraintRef ref) : code_(ref.value()) {}
  static constexpr Reason MatrixRow(uint32_t row) { return Reason(kFirstRow + row); }
  static constexpr Reason Unit() { return Reason(kUnit); }
  static constexpr Reason None() { return Reason(kUnit + 1); }

  bool is_constraint() const { return code_ < kFirstRow; }
  bool is_matrix_row() const { return code_ >= kFirstRow && code_ < kUnit; }
  ConstraintRef constraint() const {
    assert(is_constraint());
    return ConstraintRef(code_);
  }
  uint32_t matrix_row() const {
    assert(is_matrix_row());
    return code_ - kFirstRow;
  }
  bool operator==(const Reason&) const = default;

 private:
  static constexpr uint32_t kFirstRow = kMaxArenaWords + 1;
  static constexpr uint32_t kUnit = 0xfffffffe;

  constexpr explicit Reason(uint32_t code) : code_(code) {}

  uint32_t code_;
};

// A unit of the proof.
inline constexpr Reason kUnitReason = Reason::Unit();
// A decision, or no conflict.
inline constexpr Reason kNoReason = Reason::None();

class Trail {
 public:
  struct Origin {
    uint32_t level = 0;
    Reason reason = kNoReason;
  };

  void AddAtom() {
    values_.insert(values_.end(), 2, Value::kOpen);
    origins_.emplace_back();
    literals_.emplace_back();
  }

  const Value* values() const { return values_.data(); }
  bool IsTrue(Literal literal) const { return values_[literal] == Value::kTrue; }
  bool IsFalse(Literal literal) const { return values_[literal] == Value::kFalse; }
  bool IsOpen(Literal literal) const { return values_[literal] == Value::kOpen; }
  bool IsAssigned(Atom atom) const { return !IsOpen(LiteralOf(atom)); }
  Literal FalseLiteral(Atom atom) const {
    assert(IsAssigned(atom));
    return LiteralOf(atom, IsTrue(LiteralOf(atom)));
  }
  uint32_t LevelOf(Atom atom) const {
    assert(IsAssigned(atom));
    return origins_[atom].level;
  }
  Reason ReasonOf(Atom atom) const {
    assert(IsAssigned(atom));
    return origins_[atom].reason;
  }

  size_t size() const { return size_; }
  Literal operator[](size_t position) const { return literals_[position]; }
  uint32_t level() const { return level_; }
  // Where the literals above `level` begin.
  size_t EndOfLevel(uint32_t level) const { return level < level_ ? level_ends_[level] : size_; }

  void OpenLevel() {
    level_ends_.push_back(size_);
    ++level_;
  }
  void Assign(Literal literal, Reason reason) {
    assert(IsOpen(literal));
    values_[literal] = Value::kTrue;
    values_[Not(literal)] = Value::kFalse;
    origins_[AtomOf(literal)] = {level_, reason};
    literals_[size_++] = literal;
  }
  // Keeps the levels up to `level`.
  template <typename Visit>
  void Backtrack(uint32_t level, Visit unassigned) {
    assert(level <= level_);
    const size_t kept = EndOfLevel(level);
    for (size_t position = kept; position < size_; ++position) {
      const Literal literal = literals_[position];
      values_[literal] = values_[Not(literal)] = Value::kOpen;
      unassigned(literal);
    }
    size_ = kept;
    level_ = level;
    level_ends_.resize(level);
  }

 private:
  std::vector<Value> values_;
  std::vector<Origin> origins_;
  std::vector<Literal> literals_;
  std::vector<size_t> level_ends_;
  size_t size_ = 0;
  uint32_t level_ = 0;
};

}  // namespace xnfkit::solver::boolean
