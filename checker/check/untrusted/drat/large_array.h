// The tables that propagation reads at random.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <span>
#include <type_traits>

namespace xnfkit::check::drat {

// Once large, a block is mapped by itself. It then grows without a copy, which would double its
// memory for a moment, and it asks for huge pages, which spare most TLB misses.
class GrowingBlock {
 public:
  GrowingBlock() = default;
  GrowingBlock(const GrowingBlock&) = delete;
  GrowingBlock& operator=(const GrowingBlock&) = delete;
  ~GrowingBlock() { Free(); }

  // To at least `bytes`, keeping the content. Throws std::bad_alloc.
  void Grow(size_t bytes);
  void* data() const { return data_; }
  size_t size() const { return size_; }

 private:
  void Free();

  void* data_ = nullptr;
  size_t size_ = 0;
};

template <typename Element>
class LargeArray {
  static_assert(std::is_trivially_copyable_v<Element>);

 public:
  // Growth invalidates pointers. New elements are value-initialised.
  void resize(size_t size) {
    Reserve(size);
    if (size > size_) std::fill(data() + size_, data() + size, Element());
    size_ = size;
  }
  void append(std::span<const Element> elements) {
    Reserve(size_ + elements.size());
    std::ranges::copy(elements, data() + size_);
    size_ += elements.size();
  }

  Element& operator[](size_t index) const {
    assert(index < size_);
    return data()[index];
  }
  Element* data() const { return static_cast<Element*>(block_.data()); }
  Element* begin() const { return data(); }
  Element* end() const { return data() + size_; }
  size_t size() const { return size_; }

 private:
  void Reserve(size_t size) {
    if (size * sizeof(Element) > block_.size()) block_.Grow(size * sizeof(Element));
  }

  GrowingBlock block_;
  size_t size_ = 0;
};

}  // namespace xnfkit::check::drat
