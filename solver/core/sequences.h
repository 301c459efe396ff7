// Many sequences in one allocation.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace xnfkit::solver {

template <typename Item>
class Sequences {
 public:
  // Invalidates views.
  void Add(std::span<const Item> items) {
    items_.insert(items_.end(), items.begin(), items.end());
    starts_.push_back(items_.size());
  }
  void clear() {
    items_.clear();
    starts_.resize(1);
  }
  size_t size() const { return starts_.size() - 1; }
  std::span<const Item> operator[](size_t index) const {
    return {items_.data() + starts_[index], items_.data() + starts_[index + 1]};
  }

 private:
  std::vector<Item> items_;
  std::vector<size_t> starts_ = {0};
};

}  // namespace xnfkit::solver
