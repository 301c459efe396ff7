// Abseil's hash tables, made safe to destroy after a failed allocation.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <new>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "common/resources.h"

namespace xnfkit {
namespace internal {

// Notes a failure even in the library, where no new-handler does.
template <typename Element>
struct TableAllocator {
  using value_type = Element;

  TableAllocator() = default;
  template <typename Other>
  // NOLINTNEXTLINE(google-explicit-constructor)
  TableAllocator(const TableAllocator<Other>& /*other*/) {}

  Element* allocate(size_t count) {
    try {
      return std::allocator<Element>().allocate(count);
    } catch (const std::bad_alloc&) {
      ThrowOutOfMemory();
    }
  }
  void deallocate(Element* elements, size_t count) {
    std::allocator<Element>().deallocate(elements, count);
  }
  bool operator==(const TableAllocator&) const = default;
};

// An insertion that throws leaves the table in a state that crashes its destructor. So once memory
// has run out, tables are abandoned rather than destroyed.
template <typename Table>
class Abandonable : public Table {
 public:
  using Table::Table;
  Abandonable() = default;
  Abandonable(const Abandonable&) = default;
  Abandonable(Abandonable&&) noexcept = default;
  Abandonable& operator=(const Abandonable&) = default;
  Abandonable& operator=(Abandonable&&) noexcept = default;
  ~Abandonable() {
    if (!MemoryRanOut()) return;
    alignas(Table) std::byte leaked[sizeof(Table)];
    new (leaked) Table(std::move(*this));
  }
};

}  // namespace internal

template <typename Key, typename Value, typename Hash = absl::Hash<Key>,
          typename Equal = std::equal_to<Key>>
using FlatHashMap = internal::Abandonable<absl::flat_hash_map<
    Key, Value, Hash, Equal, internal::TableAllocator<std::pair<const Key, Value>>>>;

template <typename Key, typename Hash = absl::Hash<Key>, typename Equal = std::equal_to<Key>>
using FlatHashSet =
    internal::Abandonable<absl::flat_hash_set<Key, Hash, Equal, internal::TableAllocator<Key>>>;

}  // namespace xnfkit
