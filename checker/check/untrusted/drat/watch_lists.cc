#include "checker/check/untrusted/drat/watch_lists.h"

#include <algorithm>

#include "common/resources.h"

namespace xnfkit::check::drat {

void WatchLists::Clear() {
  std::ranges::fill(lists_, List());
  watches_.resize(0);
  wasted_ = 0;
}

void WatchLists::LayOut() {
  size_t end = 0;
  for (List& list : lists_) {
    list.start = static_cast<uint32_t>(end);
    list.capacity += list.capacity / 2;
    end += list.capacity;
  }
  Resize(end);
}

void WatchLists::Enlarge(List& list) {
  const size_t start = watches_.size();
  const size_t capacity = std::max<size_t>(2, size_t{2} * list.capacity);
  Resize(start + capacity);
  std::copy_n(watches_.data() + list.start, list.size, watches_.data() + start);
  wasted_ += list.capacity;
  list.start = static_cast<uint32_t>(start);
  list.capacity = static_cast<uint32_t>(capacity);
}

void WatchLists::Resize(size_t size) {
  if (size > UINT32_MAX) ThrowOutOfMemory();
  watches_.resize(size);
}

}  // namespace xnfkit::check::drat
