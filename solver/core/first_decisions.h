// Walks through the things that are to be decided before all others, without starting over at each
// decision: what was assigned when a level was decided stays so for as long as that level does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace xnfkit::solver {

template <typename Item>
class FirstDecisions {
 public:
  void Set(std::vector<Item> items) {
    items_ = std::move(items);
    cursors_.clear();
  }

  // The first item that `is_open` on `level`, or null.
  template <typename IsOpen>
  const Item* Next(uint32_t level, IsOpen is_open) {
    if (items_.empty()) return nullptr;
    cursors_.resize(size_t{level} + 1, cursors_.empty() ? 0 : cursors_.back());
    size_t& cursor = cursors_.back();
    while (cursor < items_.size() && !is_open(items_[cursor])) ++cursor;
    return cursor < items_.size() ? &items_[cursor] : nullptr;
  }
  void Backtrack(uint32_t level) { cursors_.resize(std::min(cursors_.size(), size_t{level} + 1)); }

 private:
  std::vector<Item> items_;
  // By level: the items before this index are assigned on it or below.
  std::vector<size_t> cursors_;
};

}  // namespace xnfkit::solver
