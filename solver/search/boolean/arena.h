// Clauses and parity constraints, stored one after the other and named by their offsets.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include "formats/clause.h"
#include "solver/core/buffer.h"
#include "solver/core/index.h"
#include "solver/core/literal.h"

namespace xnfkit::solver::boolean {

using ConstraintRef = Index<class Constraint>;
// Watches and reasons need the remaining bit.
inline constexpr uint32_t kMaxArenaWords = 0x7fffffff;

// A view of a constraint in the arena; adding another one invalidates it. The first two literals
// are the watched ones.
class Constraint {
 public:
  enum Flag : uint32_t {
    // Says that an even number of the literals are true; otherwise it is a clause.
    kParity = 1U << 16,
    // Implied by the others, so it may be dropped.
    kRedundant = 1U << 17,
    // Deleted from the proof when it leaves the arena.
    kOwned = 1U << 18,
    // Leaves at the next collection, and may propagate until then.
    kGarbage = 1U << 19,
    kVivified = 1U << 20,
    // Has been tried as a subsumer.
    kSubsumptionDone = 1U << 21,
  };
  static constexpr uint32_t kMaxGlue = 0xffff;
  static constexpr uint32_t kHeaderWords = 6;

  explicit Constraint(Literal* words) : words_(words) {}

  // Zero when linear algebra alone gives the constraint, which then is never named as a hint.
  ClauseId id() const { return Get(kIdLow) | ClauseId{Get(kIdHigh)} << 32; }
  void set_id(ClauseId id) const {
    Put(kIdLow, static_cast<uint32_t>(id));
    Put(kIdHigh, static_cast<uint32_t>(id >> 32));
  }
  bool Is(uint32_t any_flag) const { return (Get(kFlags) & any_flag) != 0; }
  void Set(uint32_t flags) const { Put(kFlags, Get(kFlags) | flags); }
  void Clear(uint32_t flags) const { Put(kFlags, Get(kFlags) & ~flags); }
  uint32_t glue() const { return Get(kFlags) & kMaxGlue; }
  void set_glue(uint32_t glue) const {
    Clear(kMaxGlue);
    Set(std::min(glue, kMaxGlue));
  }
  // The low bits of the conflict count when analysis last met the clause.
  uint32_t last_used() const { return Get(kLastUsed); }
  void set_last_used(uint64_t conflicts) const { Put(kLastUsed, static_cast<uint32_t>(conflicts)); }
  // Where the last search for a new watch ended.
  uint32_t search_start() const { return Get(kSearchStart); }
  void set_search_start(uint32_t index) const { Put(kSearchStart, index); }

  uint32_t size() const { return Get(kSize); }
  Literal* begin() const { return words_ + kHeaderWords; }
  Literal* end() const { return begin() + size(); }
  Literal& operator[](size_t index) const {
    assert(index < size());
    return begin()[index];
  }
  Literals literals() const { return {begin(), size()}; }

 private:
  friend class Arena;
  enum Word { kIdLow, kIdHigh, kLastUsed, kFlags, kSearchStart, kSize };

  uint32_t Get(Word word) const { return words_[word]; }
  void Put(Word word, uint32_t value) const { words_[word] = Literal{value}; }

  // The header has the literals' type, so that no word is ever read as two types.
  Literal* words_;
};

class Arena {
 public:
  // `literals` must not lie in the arena.
  ConstraintRef Add(Literals literals, ClauseId id, uint32_t flags) {
    assert(literals.size() >= 2);
    const ConstraintRef ref = end();
    const size_t new_end = words_.size() + Constraint::kHeaderWords + literals.size();
    if (new_end > kMaxArenaWords) throw std::bad_alloc();
    words_.Resize(new_end);
    std::fill_n(&words_[ref.value()], Constraint::kHeaderWords, Literal{0});
    const Constraint constraint = (*this)[ref];
    constraint.Set(flags);
    constraint.Put(Constraint::kSize, static_cast<uint32_t>(literals.size()));
    constraint.set_id(id);
    std::copy(literals.begin(), literals.end(), constraint.begin());
    return ref;
  }

  Constraint operator[](ConstraintRef ref) {
    assert(ref < end());
    return Constraint(words_.data() + ref.value());
  }
  void Prefetch(ConstraintRef ref) const {
    __builtin_prefetch(words_.data() + ref.value() + Constraint::kHeaderWords);
  }
  static constexpr ConstraintRef begin() { return ConstraintRef(0); }
  ConstraintRef Next(ConstraintRef ref) const {
    return ConstraintRef(ref.value() + Constraint::kHeaderWords +
                         words_[ref.value() + Constraint::kSize]);
  }
  ConstraintRef end() const { return ConstraintRef(word_count()); }
  uint32_t word_count() const { return static_cast<uint32_t>(words_.size()); }

  // Cuts each constraint to the number of literals that `new_size` returns for it, and drops it if
  // that is zero. Invalidates all references.
  template <typename NewSize>
  void Compact(NewSize new_size) {
    ConstraintRef kept = begin();
    for (ConstraintRef ref = begin(), next = ref; ref != end(); ref = next) {
      next = Next(ref);
      const uint32_t size = new_size((*this)[ref]);
      if (size == 0) continue;
      (*this)[ref].Put(Constraint::kSize, size);
      (*this)[ref].set_search_start(0);
      if (kept != ref) std::copy(&words_[ref.value()], (*this)[ref].end(), &words_[kept.value()]);
      kept = Next(kept);
    }
    words_.Resize(kept.value());
  }

 private:
  Buffer<Literal> words_;
};

}  // namespace xnfkit::solver::boolean
