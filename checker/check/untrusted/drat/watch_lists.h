// A list of watches for each literal, all in one allocation.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

#include "checker/check/untrusted/drat/clause_arena.h"
#include "checker/check/untrusted/drat/large_array.h"

namespace xnfkit::check::drat {

struct Watch {
  // Another literal of the clause. While it is true, the clause need not be read.
  Literal blocker;
  // Twice the ClauseRef, plus one for a binary clause.
  uint32_t tagged_ref;

  ClauseRef ref() const { return tagged_ref / 2; }
  bool is_binary() const { return tagged_ref % 2 == 1; }
};

class WatchLists {
 public:
  void GrowTo(size_t literal_count) { lists_.resize(literal_count); }

  // Push invalidates the result, for every literal.
  std::span<Watch> operator[](Literal literal) {
    return {watches_.data() + lists_[literal].start, lists_[literal].size};
  }
  void Push(Literal literal, Watch watch) {
    List& list = lists_[literal];
    if (list.size == list.capacity) Enlarge(list);
    watches_[list.start + list.size++] = watch;
  }
  void Truncate(Literal literal, size_t size) {
    assert(size <= lists_[literal].size);
    lists_[literal].size = static_cast<uint32_t>(size);
  }
  void PrefetchPlace(Literal literal) const { __builtin_prefetch(&lists_[literal]); }
  void PrefetchWatches(Literal literal) const {
    __builtin_prefetch(watches_.data() + lists_[literal].start);
  }

  // In watches: all the room, and the part that lists left behind when they grew.
  size_t room() const { return watches_.size(); }
  size_t wasted_room() const { return wasted_; }
  // To start afresh with the lists side by side: Clear, Announce each watch to come, and LayOut.
  void Clear();
  void Announce(Literal literal) { ++lists_[literal].capacity; }
  void LayOut();

 private:
  struct List {
    uint32_t start = 0;
    uint32_t size = 0;
    uint32_t capacity = 0;
  };

  void Enlarge(List& list);
  void Resize(size_t size);

  LargeArray<List> lists_;
  LargeArray<Watch> watches_;
  size_t wasted_ = 0;
};

}  // namespace xnfkit::check::drat
