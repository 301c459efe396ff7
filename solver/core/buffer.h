// The storage of the largest arrays. Unlike a vector it grows without copying once it is
// large, and leaves new items untouched.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>
#include <type_traits>

namespace xnfkit::solver {

template <typename Item>
class Buffer {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { std::free(items_); }

  Item* data() const { return items_; }
  Item& operator[](size_t index) const { return items_[index]; }
  size_t size() const { return size_; }
  void Resize(size_t size) {
    if (size > capacity_) Reserve(size + size / 2);
    size_ = size;
  }

 private:
  void Reserve(size_t capacity) {
    void* const memory = std::realloc(items_, capacity * sizeof(Item));
    if (memory == nullptr) throw std::bad_alloc();
    items_ = static_cast<Item*>(memory);
    capacity_ = capacity;
  }

  Item* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace xnfkit::solver
