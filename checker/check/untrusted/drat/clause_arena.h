// The live clauses, side by side in one allocation.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "checker/check/untrusted/drat/large_array.h"

namespace xnfkit::check::drat {

// Twice the variable's index, plus one if negated.
using Literal = uint32_t;
// The formula's clauses are 1, 2, ..., and all others follow in the order of the proof.
using ClauseNumber = uint32_t;
// Where a clause lies in the arena. Valid until the next compaction.
using ClauseRef = uint32_t;

inline constexpr ClauseRef kNoClause = 0;

enum class ClauseState : uint32_t {
  // No checked step has used it.
  kUnused,
  // The kernel is going to see it.
  kCore,
  kRemoved,
};

// A clause's words in the arena.
class StoredClause {
 public:
  static constexpr uint32_t kHeaderWords = 3;

  static std::array<uint32_t, kHeaderWords> Header(ClauseNumber number, uint32_t size,
                                                   ClauseState state) {
    return {number, 2, size << 2 | static_cast<uint32_t>(state)};
  }

  explicit StoredClause(uint32_t* words) : words_(words) {}

  ClauseNumber number() const { return words_[0]; }
  // Where the last search for a new watch ended.
  uint32_t& search_position() const { return words_[1]; }
  ClauseState state() const { return static_cast<ClauseState>(words_[2] & 3); }
  void set_state(ClauseState state) const {
    words_[2] = size() << 2 | static_cast<uint32_t>(state);
  }
  uint32_t size() const { return words_[2] >> 2; }
  // No literal is repeated. The first two are watched.
  std::span<Literal> literals() const { return {words_ + kHeaderWords, size()}; }

 private:
  uint32_t* words_;
};

class ClauseArena {
 public:
  // Numbers and references leave a bit free for a flag.
  static constexpr uint32_t kMaxNumber = (1U << 31) - 1;
  static constexpr size_t kMaxWords = size_t{1} << 31;

  ClauseArena() { words_.resize(kFirstRef); }

  // Throws std::bad_alloc beyond those limits.
  ClauseRef Add(ClauseNumber number, std::span<const Literal> literals, ClauseState state);
  // The clause stays readable until the next compaction.
  void Remove(ClauseRef ref);
  void Compact();

  // Add invalidates the result.
  StoredClause operator[](ClauseRef ref) { return StoredClause(&words_[ref]); }
  // The last word of the header, which propagation reads first.
  void Prefetch(ClauseRef ref) const {
    __builtin_prefetch(words_.data() + ref + StoredClause::kHeaderWords - 1);
  }
  // kNoClause unless the clause is live.
  ClauseRef Find(ClauseNumber number) const { return refs_[number]; }
  size_t live_words() const { return words_.size() - removed_words_; }
  size_t removed_words() const { return removed_words_; }

  template <typename Visitor>
  void ForEachLive(const Visitor& visit) {
    for (ClauseRef ref = kFirstRef; ref < words_.size();) {
      const StoredClause clause = (*this)[ref];
      const ClauseRef next = ref + StoredClause::kHeaderWords + clause.size();
      if (clause.state() != ClauseState::kRemoved) visit(ref);
      ref = next;
    }
  }

 private:
  static constexpr ClauseRef kFirstRef = kNoClause + 1;

  LargeArray<uint32_t> words_;
  LargeArray<ClauseRef> refs_;
  size_t removed_words_ = 0;
};

}  // namespace xnfkit::check::drat
