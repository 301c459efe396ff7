#include "common/resources.h"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <ctime>
#include <new>

namespace xnfkit {
namespace {

constexpr uint64_t kMegabyte = 1 << 20;

const std::chrono::steady_clock::time_point kStart = std::chrono::steady_clock::now();
std::atomic<bool> memory_ran_out = false;

uint64_t ThreadStackBytes() {
  pthread_attr_t attributes;
  size_t bytes = 0;
  if (pthread_attr_init(&attributes) != 0) return 0;
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_destroy(&attributes);
  return bytes;
}

}  // namespace

double WallSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - kStart).count();
}

double CpuSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double ThreadCpuSeconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

double ChildCpuSeconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

uint64_t PeakMemoryBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<uint64_t>(usage.ru_maxrss) * 1024;
}

double PeakMegabytes() { return static_cast<double>(PeakMemoryBytes()) / kMegabyte; }

void ThrowOutOfMemory() {
  memory_ran_out = true;
  throw std::bad_alloc();
}

bool MemoryRanOut() { return memory_ran_out.load(std::memory_order_relaxed); }

absl::Status LimitMemory(uint64_t megabytes, uint64_t threads) {
  if (megabytes == 0) return absl::OkStatus();
  // Unlike RLIMIT_AS, this leaves out code and the address space that malloc reserves per thread.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  if (megabytes > limit.rlim_cur / kMegabyte) return absl::OkStatus();
  const uint64_t bytes = megabytes * kMegabyte;
  limit.rlim_cur = bytes + std::min(threads * ThreadStackBytes(), limit.rlim_cur - bytes);
  if (setrlimit(RLIMIT_DATA, &limit) != 0) return IoError("memory limit", "set", errno);
  return absl::OkStatus();
}

}  // namespace xnfkit
