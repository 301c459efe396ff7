#include "checker/check/untrusted/drat/large_array.h"

#include <sys/mman.h>

#include <cstring>
#include <new>

#include "common/resources.h"

namespace xnfkit::check::drat {
namespace {

constexpr size_t kHugePageBytes = size_t{2} << 20;
constexpr size_t kLeastMappedBytes = kHugePageBytes / 4;

bool IsMapped(size_t bytes) { return bytes >= kLeastMappedBytes; }

}  // namespace

void GrowingBlock::Grow(size_t bytes) {
  // Untouched pages cost nothing, but they count against --memory-limit.
  bytes = std::max(bytes, IsMapped(size_) ? size_ + size_ / 8 : 2 * size_);
  void* grown = nullptr;
  if (IsMapped(bytes)) {
    // Recent kernels align a mapping whose size is a multiple of a huge page.
    bytes = (bytes + kHugePageBytes - 1) / kHugePageBytes * kHugePageBytes;
    grown = IsMapped(size_)
                ? mremap(data_, size_, bytes, MREMAP_MAYMOVE)
                : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (grown == MAP_FAILED) ThrowOutOfMemory();
    madvise(grown, bytes, MADV_HUGEPAGE);
  } else {
    grown = ::operator new(bytes);
  }
  if (size_ > 0 && !IsMapped(size_)) {
    std::memcpy(grown, data_, size_);
    Free();
  }
  data_ = grown;
  size_ = bytes;
}

void GrowingBlock::Free() {
  if (IsMapped(size_)) {
    munmap(data_, size_);
  } else {
    ::operator delete(data_);
  }
}

}  // namespace xnfkit::check::drat
