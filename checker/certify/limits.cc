#include "checker/certify/limits.h"

#include <unistd.h>

#include <cassert>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <system_error>
#include <vector>

#include "absl/strings/numbers.h"
#include "common/resources.h"
#include "common/stop.h"

namespace xnfkit::certify {
namespace {

namespace fs = std::filesystem;

constexpr int kPollMilliseconds = 20;
// Between SIGTERM and SIGKILL.
constexpr double kGraceSeconds = 2;
// Measuring reads all of /proc. Pausing so many times as long keeps that to 5 % of a core.
constexpr double kPausePerMeasurement = 20;

struct ProcessEntry {
  int id = 0;
  int parent = 0;
  int group = 0;
  uint64_t resident_pages = 0;
};

// False if the folder is not that of a process, or the process has gone.
bool ReadEntry(const fs::path& folder, ProcessEntry& entry) {
  if (!absl::SimpleAtoi(folder.filename().string(), &entry.id)) return false;
  std::ifstream file(folder / "stat");
  std::string fields;
  std::getline(file, fields, '\0');
  // Field 2 of proc_pid_stat(5) is a name in parentheses, which may hold anything. Read here are
  // fields 4, 5 and 24.
  fields.erase(0, fields.rfind(')') + 1);
  return std::sscanf(fields.c_str(),
                     "%*s %d %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s "
                     "%*s %*s %" SCNu64,
                     &entry.parent, &entry.group, &entry.resident_pages) == 3;
}

// The process group of `leader` and its descendants, since wrappers such as timeout(1) leave the
// group.
std::vector<ProcessEntry> ProcessTree(int leader) {
  std::vector<ProcessEntry> tree;
  std::multimap<int, ProcessEntry> others_by_parent;
  std::error_code error;
  for (fs::directory_iterator folder("/proc", error); !error && folder != fs::end(folder);
       folder.increment(error)) {
    ProcessEntry entry;
    if (!ReadEntry(folder->path(), entry)) continue;
    if (entry.group == leader || entry.id == leader) {
      tree.push_back(entry);
    } else {
      others_by_parent.emplace(entry.parent, entry);
    }
  }
  for (size_t index = 0; index < tree.size(); ++index) {
    while (const auto child = others_by_parent.extract(tree[index].id)) {
      tree.push_back(child.mapped());
    }
  }
  return tree;
}

uint64_t ResidentMegabytes(int leader) {
  uint64_t pages = 0;
  for (const ProcessEntry& entry : ProcessTree(leader)) pages += entry.resident_pages;
  return pages * static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) >> 20;
}

// Process::Wait ends only the group, and once their parents are gone these cannot be told apart.
void KillDescendantsOutsideGroup(int leader) {
  for (const ProcessEntry& entry : ProcessTree(leader)) {
    if (entry.group != leader) kill(entry.id, SIGKILL);
  }
}

Limit AwaitExitOrLimit(const Process& process, const Limits& limits) {
  const double start = WallSeconds();
  double next_measurement = start;
  while (!process.AwaitExit(kPollMilliseconds) && !StopRequested()) {
    const double now = WallSeconds();
    if (limits.seconds > 0 && now - start >= limits.seconds) return Limit::kTime;
    if (limits.megabytes == 0 || now < next_measurement) continue;
    const double cpu_before = CpuSeconds();
    if (ResidentMegabytes(process.id()) >= limits.megabytes) return Limit::kMemory;
    next_measurement = now + kPausePerMeasurement * (CpuSeconds() - cpu_before);
  }
  return Limit::kNone;
}

}  // namespace

LimitedResult WaitWithinLimits(Process& process, const Limits& limits) {
  assert(process.id() != 0);
  const Limit reached = AwaitExitOrLimit(process, limits);
  if (reached != Limit::kNone || StopRequested()) KillDescendantsOutsideGroup(process.id());
  if (reached == Limit::kTime) {
    process.Signal(SIGTERM);
    AwaitExitOrLimit(process, {.seconds = kGraceSeconds, .megabytes = limits.megabytes});
  }
  if (reached != Limit::kNone) process.Signal(SIGKILL);
  return {process.Wait(), reached};
}

ProcessResult WaitOrTerminate(Process& process, bool unwanted) {
  if (!unwanted) AwaitExitOrLimit(process, {});
  process.Signal(SIGTERM);
  const double deadline = WallSeconds() + kGraceSeconds;
  while (!process.AwaitExit(kPollMilliseconds) && WallSeconds() < deadline) {
  }
  process.Signal(SIGKILL);
  return process.Wait();
}

}  // namespace xnfkit::certify
