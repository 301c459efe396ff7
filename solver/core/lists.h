// Many growing lists in one allocation, so that lists with neighbouring keys share cache lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <span>
#include <vector>

#include "solver/core/buffer.h"

namespace xnfkit::solver {

template <typename Item>
class Lists {
 public:
  explicit Lists(size_t count = 0) : extents_(count) {}

  void AddList() { extents_.emplace_back(); }
  // Any Push may invalidate the view.
  std::span<Item> operator[](size_t key) {
    return {items_.data() + extents_[key].begin, extents_[key].size};
  }
  std::span<const Item> operator[](size_t key) const {
    return {items_.data() + extents_[key].begin, extents_[key].size};
  }
  size_t SizeOf(size_t key) const { return extents_[key].size; }
  void PrefetchExtent(size_t key) const { __builtin_prefetch(&extents_[key]); }
  void PrefetchItems(size_t key) const { __builtin_prefetch(items_.data() + extents_[key].begin); }
  void Truncate(size_t key, size_t size) { extents_[key].size = static_cast<uint32_t>(size); }
  void Push(size_t key, Item item) {
    Extent& extent = extents_[key];
    if (extent.size == extent.capacity) [[unlikely]] {
      Enlarge(extent);
    }
    items_[extent.begin + extent.size++] = item;
  }

  // To start afresh without gaps: Clear, Expect each item to come, then LayOut.
  void Clear() { std::fill(extents_.begin(), extents_.end(), Extent()); }
  void Expect(size_t key) { ++extents_[key].capacity; }
  void LayOut(uint32_t spare) {
    size_t end = 0;
    for (Extent& extent : extents_) {
      extent.begin = static_cast<uint32_t>(end);
      extent.capacity += spare + extent.capacity / 4;
      end += extent.capacity;
    }
    ResizeItems(end);
  }

 private:
  struct Extent {
    uint32_t begin = 0;
    uint32_t size = 0;
    uint32_t capacity = 0;
  };

  void ResizeItems(size_t size) {
    if (size > std::numeric_limits<uint32_t>::max()) throw std::bad_alloc();
    items_.Resize(size);
  }
  // Moves the list to the end. The gaps never add up to more than the capacities.
  [[gnu::noinline]] void Enlarge(Extent& extent) {
    const size_t begin = items_.size();
    const size_t capacity = 2 * size_t{extent.capacity} + 2;
    ResizeItems(begin + capacity);
    std::copy_n(items_.data() + extent.begin, extent.size, items_.data() + begin);
    extent.begin = static_cast<uint32_t>(begin);
    extent.capacity = static_cast<uint32_t>(capacity);
  }

  std::vector<Extent> extents_;
  Buffer<Item> items_;
};

}  // namespace xnfkit::solver
