#include "common/snapshot.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "common/sha256.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr int kNoCopy = -1;

absl::StatusOr<std::string> HashAndCopy(const std::string& path, int copy) {
  XNF_ASSIGN_OR_RETURN(const Descriptor opened,
                       path == "-" ? Descriptor() : OpenDescriptor(path, O_RDONLY));
  const int number = opened.is_open() ? opened.number() : STDIN_FILENO;
  Sha256 hash;
  std::array<char, 1 << 16> block;
  while (!StopRequested()) {
    XNF_ASSIGN_OR_RETURN(const size_t count, ReadSome(number, path, block.data(), block.size()));
    if (count == 0) return hash.Finish();
    hash.Add({block.data(), count});
    if (copy == kNoCopy) continue;
    XNF_RETURN_IF_ERROR(WriteAll(copy, Concat("the copy of ", path), {block.data(), count}));
  }
  return StoppedError();
}

}  // namespace

absl::StatusOr<Snapshot> Snapshot::Fill(const std::string& name,
                                        const std::function<absl::Status(int)>& fill) {
  Descriptor file(memfd_create("snapshot", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  if (!file.is_open()) return IoError(name, "copy", errno);
  XNF_ASSIGN_OR_RETURN(file, AvoidStandardStreams(std::move(file), name));
  XNF_RETURN_IF_ERROR(fill(file.number()));
  if (fcntl(file.number(), F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SHRINK) != 0) {
    return IoError(name, "seal its copy", errno);
  }
  return Snapshot(std::move(file));
}

absl::StatusOr<Snapshot> Snapshot::Take(const std::string& path) {
  absl::StatusOr<std::string> sha256;
  const auto copy = [&](int file) { return (sha256 = HashAndCopy(path, file)).status(); };
  XNF_ASSIGN_OR_RETURN(Snapshot snapshot, Fill(path, copy));
  snapshot.sha256_ = *std::move(sha256);
  return snapshot;
}

absl::StatusOr<Snapshot> Snapshot::Write(const std::string& name,
                                         const std::function<absl::Status(Output&)>& write) {
  return Fill(name, [&](int file) {
    // An output closes its descriptor.
    Descriptor twin(fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
    if (!twin.is_open()) return IoError(name, "copy", errno);
    const std::unique_ptr<Output> output = Output::ToDescriptor(std::move(twin), name);
    XNF_RETURN_IF_ERROR(write(*output));
    return output->Close();
  });
}

std::string Snapshot::path() const { return Concat("/dev/fd/", file_.number()); }

std::string Snapshot::Head() const {
  std::array<char, 8> head{};
  const ssize_t count = pread(file_.number(), head.data(), head.size(), 0);
  return {head.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
}

absl::StatusOr<std::string> Sha256OfFile(const std::string& path) {
  return HashAndCopy(path, kNoCopy);
}

}  // namespace xnfkit
