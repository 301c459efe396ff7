#include "common/huge_pages.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace xnfkit {

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

// glibc does this by itself only if the environment asks for it. So the heap is made to grow once,
// and the new part, which takes no memory until it is used, is marked. Fewer page faults and TLB
// misses save a tenth of the time on industrial formulas.
void PreferHugePages() {
  constexpr int kHugePageBytes = 2 << 20;
  // What is freed in there is not given back, so this also bounds the waste.
  constexpr int kMarkedBytes = 128 << 20;
  for (const auto resource : {RLIMIT_DATA, RLIMIT_AS}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  // Any of these stops glibc from raising its thresholds as it goes.
  mallopt(M_MMAP_THRESHOLD, kHugePageBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kMarkedBytes);
  mallopt(M_TOP_PAD, kMarkedBytes);
  char* const old_end = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kHugePageBytes / 2);
  const auto unused = reinterpret_cast<uintptr_t>(block);
  std::free(block);
  mallopt(M_TOP_PAD, kHugePageBytes);
  char* const first = old_end + -reinterpret_cast<uintptr_t>(old_end) % kHugePageBytes;
  char* const end = static_cast<char*>(sbrk(0));
  if (first >= end || madvise(first, end - first, MADV_HUGEPAGE) != 0) return;
  // What lies before the first huge page is taken, and never touched. In a virtual machine its
  // small pages cost a short run 3 ms.
  const uintptr_t gap = reinterpret_cast<uintptr_t>(first) - unused;
  [[maybe_unused]] static void* volatile const kGap =
      gap < 2 * uintptr_t{kHugePageBytes} ? std::malloc(gap) : nullptr;
}

#else

void PreferHugePages() {}

#endif

}  // namespace xnfkit
