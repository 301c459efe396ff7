// absl::flat_hash_map, made safe to unwind.
#pragma once

#include <exception>
#include <memory>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace xnfkit::check {

// An allocation that fails while Abseil's table grows leaves it in a state that crashes its
// destructor. So a table is abandoned, not destroyed, when an exception passes.
template <typename Key, typename Value>
class HashMap {
 public:
  using Table = absl::flat_hash_map<Key, Value>;

  HashMap() : table_() {}
  HashMap(HashMap&& other) noexcept : table_(std::move(other.table_)) {}
  HashMap& operator=(HashMap&& other) noexcept {
    table_ = std::move(other.table_);
    return *this;
  }
  ~HashMap() {
    if (std::uncaught_exceptions() == 0) std::destroy_at(&table_);
  }

  Value& operator[](Key key) { return table_[key]; }
  Table* operator->() { return &table_; }
  const Table& operator*() const { return table_; }

 private:
  union {
    Table table_;
  };
};

}  // namespace xnfkit::check
