#include "common/staged_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "common/text.h"

namespace xnfkit {

namespace fs = std::filesystem;

std::string ResolveLinks(const std::string& path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  fs::path resolved = fs::absolute(path, error);
  for (int links = 0; links < kMaxLinks && fs::is_symlink(resolved, error); ++links) {
    resolved = resolved.parent_path() / fs::read_symlink(resolved, error);
  }
  const fs::path canonical = fs::weakly_canonical(resolved, error);
  return error ? resolved : canonical;
}

absl::StatusOr<std::unique_ptr<StagedFile>> StagedFile::Create(const std::string& path) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT) {
    return IoError(path, "create", errno);
  }
  std::unique_ptr<StagedFile> file(new StagedFile(path));
  const std::string folder = fs::path(file->target_).parent_path();
  if (exists && access(folder.c_str(), W_OK) != 0) {
    XNF_ASSIGN_OR_RETURN(file->elsewhere_, TemporaryFolder::Create());
  }
  XNF_RETURN_IF_ERROR(file->CreateIn(file->elsewhere_ ? file->elsewhere_->path() : folder));
  if (exists) fchmod(file->descriptor_.number(), old.st_mode & ACCESSPERMS);
  return file;
}

StagedFile::~StagedFile() {
  if (!staging_path_.empty()) unlink(staging_path_.c_str());
}

// A name may be taken by a run that was killed, or by one in another container: process ids repeat.
absl::Status StagedFile::CreateIn(const std::string& folder) {
  static std::atomic<uint64_t> serial = 0;
  while (true) {
    std::string name = Concat(folder, "/.xnfkit-", getpid(), "-", serial++);
    const int number = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number >= 0) {
      staging_path_ = std::move(name);
      XNF_ASSIGN_OR_RETURN(descriptor_, AvoidStandardStreams(Descriptor(number), path_));
      return absl::OkStatus();
    }
    if (errno != EEXIST && errno != EINTR) return IoError(path_, "create", errno);
  }
}

absl::Status StagedFile::Publish() {
  if (elsewhere_ != nullptr) return CopyIntoTarget();
  if (std::rename(staging_path_.c_str(), target_.c_str()) == 0) {
    staging_path_.clear();
    return absl::OkStatus();
  }
  // A file that is mounted by itself, as in containers, or another user's in a sticky folder, may
  // be written but not replaced.
  return errno == EBUSY || errno == EPERM ? CopyIntoTarget() : IoError(path_, "create", errno);
}

absl::Status StagedFile::CopyIntoTarget() const {
  XNF_ASSIGN_OR_RETURN(const Descriptor from, OpenDescriptor(staging_path_, O_RDONLY));
  XNF_ASSIGN_OR_RETURN(Descriptor to, OpenDescriptor(path_, O_WRONLY | O_TRUNC));
  std::array<char, 1 << 16> block;
  while (true) {
    XNF_ASSIGN_OR_RETURN(const size_t count,
                         ReadSome(from.number(), staging_path_, block.data(), block.size()));
    if (count == 0) break;
    XNF_RETURN_IF_ERROR(WriteAll(to.number(), path_, {block.data(), count}));
  }
  const int error = to.Close();
  return error == 0 ? absl::OkStatus() : IoError(path_, "write", error);
}

}  // namespace xnfkit
