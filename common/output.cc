#include "common/output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <new>
#include <optional>
#include <system_error>
#include <utility>

#include "common/descriptor.h"
#include "common/text.h"

namespace xnfkit {
namespace {

namespace fs = std::filesystem;

constexpr size_t kBufferSize = size_t{1} << 16;
// A proof repeats itself only at short range, so small tables lose about 2 % and stay in the cache.
constexpr int kCompressionLevel = 1;
constexpr int kWindowLog = 17;
constexpr int kHashLog = 12;

// Follows symbolic links, even to a file that does not exist yet.
fs::path ResolveLinks(const fs::path& path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  fs::path resolved = fs::absolute(path, error);
  for (int links = 0; links < kMaxLinks && fs::is_symlink(resolved, error); ++links) {
    resolved = resolved.parent_path() / fs::read_symlink(resolved, error);
  }
  const fs::path canonical = fs::weakly_canonical(resolved, error);
  return error ? resolved : canonical;
}

bool NamesDescriptor(std::string_view path) {
  return path.starts_with("/dev/fd/") || path.starts_with("/dev/std") || path.starts_with("/proc/");
}

// Equal for two names of one file. Absent for terminals, sockets and devices such as /dev/null,
// which can serve several purposes at once.
std::optional<std::string> IdentityOf(const std::string& path, int standard_stream) {
  struct stat file {};
  if (path.empty()) return std::nullopt;
  if ((path == "-" ? fstat(standard_stream, &file) : stat(path.c_str(), &file)) != 0) {
    return ResolveLinks(path).string();
  }
  if (S_ISCHR(file.st_mode) || S_ISSOCK(file.st_mode)) return std::nullopt;
  return Concat(file.st_dev, ":", file.st_ino);
}

absl::Status CheckDistinct(const std::string& output, const std::string& other, bool is_input) {
  const std::optional<std::string> identity = IdentityOf(output, STDOUT_FILENO);
  const bool same = identity == IdentityOf(other, is_input ? STDIN_FILENO : STDOUT_FILENO);
  if (!(identity && same) && (is_input || output != "-" || other != "-")) return absl::OkStatus();
  return MalformedError(output, is_input ? Concat("the output would overwrite the input ", other)
                                         : Concat("the same file as the other output ", other));
}

}  // namespace

class Output::Compressor {
 public:
  Compressor()
      : block_(std::make_unique_for_overwrite<char[]>(kBufferSize)), context_(ZSTD_createCCtx()) {
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_, ZSTD_c_compressionLevel, kCompressionLevel);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_windowLog, kWindowLog);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_hashLog, kHashLog);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~Compressor() { ZSTD_freeCCtx(context_); }

  // zstd sizes its tables at the first call, so they are small if that call ends the stream.
  void Compress(std::string_view bytes, Drain mode, Output& output) {
    ZSTD_EndDirective directive = ZSTD_e_continue;
    if (mode == Drain::kFlush) directive = ZSTD_e_flush;
    if (mode == Drain::kEnd) directive = ZSTD_e_end;
    ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
    size_t pending = 0;
    do {
      ZSTD_outBuffer out{block_.get(), kBufferSize, 0};
      pending = ZSTD_compressStream2(context_, &out, &in, directive);
      if (ZSTD_isError(pending) != 0) {
        output.status_ = IoError(output.name_, "compress", ENOMEM);
        throw std::bad_alloc();
      }
      output.Store({block_.get(), out.pos});
    } while (in.pos < in.size || (mode != Drain::kContinue && pending > 0));
  }

 private:
  std::unique_ptr<char[]> block_;
  ZSTD_CCtx* context_;
};

absl::StatusOr<std::unique_ptr<Output>> Output::Open(const std::string& path,
                                                     OutputOptions options) {
  const bool standard = path == "-" || path == "/dev/stdout";
  std::unique_ptr<Output> output(new Output(standard ? "<stdout>" : path, options));
  if (standard) {
    output->descriptor_ = STDOUT_FILENO;
  } else {
    XNF_RETURN_IF_ERROR(output->OpenFile(options.atomic && !NamesDescriptor(path)));
  }
  return output;
}

std::unique_ptr<Output> Output::ToString(std::string* bytes, OutputOptions options) {
  std::unique_ptr<Output> output(new Output("<memory>", options));
  output->string_ = bytes;
  return output;
}

Output::Output(std::string name, OutputOptions options)
    : name_(std::move(name)),
      compressor_(options.compress ? std::make_unique<Compressor>() : nullptr),
      buffer_(std::make_unique_for_overwrite<char[]>(kBufferSize)),
      cursor_(buffer_.get()),
      limit_(cursor_ + kBufferSize) {}

Output::~Output() {
  if (descriptor_ > STDERR_FILENO) close(descriptor_);
  if (!temporary_path_.empty()) unlink(temporary_path_.c_str());
}

absl::Status Output::OpenFile(bool atomic) {
  struct stat old {};
  const bool exists = stat(name_.c_str(), &old) == 0;
  if (atomic && (!exists || (S_ISREG(old.st_mode) && access(name_.c_str(), W_OK) == 0))) {
    static std::atomic<uint64_t> serial = 0;
    const fs::path target = ResolveLinks(name_);
    std::string temporary = target.parent_path() / Concat(".xnfkit-", getpid(), "-", serial++);
    const absl::StatusOr<int> opened = OpenDescriptor(temporary, O_WRONLY | O_CREAT | O_EXCL);
    // Where no new file can be made, the direct attempt below works or says why not.
    if (opened.ok()) {
      descriptor_ = *opened;
      temporary_path_ = std::move(temporary);
      final_path_ = target;
      if (exists) fchmod(descriptor_, old.st_mode & ACCESSPERMS);
      return absl::OkStatus();
    }
  }
  XNF_ASSIGN_OR_RETURN(descriptor_, OpenDescriptor(name_, O_WRONLY | O_CREAT | O_TRUNC));
  return absl::OkStatus();
}

void Output::Write(std::string_view bytes) {
  while (!bytes.empty()) {
    const size_t count = std::min(bytes.size(), kBufferSize);
    Commit(std::copy_n(bytes.data(), count, Reserve(count)));
    bytes.remove_prefix(count);
  }
}

void Output::MakeRoom(size_t count) {
  DrainBuffer(Drain::kContinue);
  if (static_cast<size_t>(limit_ - cursor_) >= count) return;
  buffer_ = std::make_unique_for_overwrite<char[]>(count);
  cursor_ = buffer_.get();
  limit_ = cursor_ + count;
}

void Output::Flush() { DrainBuffer(Drain::kFlush); }

void Output::DrainBuffer(Drain mode) {
  const std::string_view bytes(buffer_.get(), static_cast<size_t>(cursor_ - buffer_.get()));
  cursor_ = buffer_.get();
  if (!status_.ok() || closed_) return;
  if (compressor_ != nullptr) {
    compressor_->Compress(bytes, mode, *this);
  } else {
    Store(bytes);
  }
}

void Output::Store(std::string_view bytes) {
  if (!status_.ok()) return;
  if (string_ != nullptr) {
    string_->append(bytes);
  } else {
    status_ = WriteAll(descriptor_, name_, bytes);
  }
  stored_bytes_ += bytes.size();
}

absl::Status Output::Close() {
  if (closed_) return status_;
  Write(trailer_);
  DrainBuffer(Drain::kEnd);
  closed_ = true;
  if (descriptor_ > STDERR_FILENO && close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) {
    status_.Update(IoError(name_, "write", errno));
  }
  if (temporary_path_.empty()) return status_;
  if (status_.ok() && std::rename(temporary_path_.c_str(), final_path_.c_str()) != 0) {
    status_ = IoError(name_, "create", errno);
  }
  if (!status_.ok()) unlink(temporary_path_.c_str());
  temporary_path_.clear();
  return status_;
}

absl::Status CheckDistinctFiles(const std::vector<std::string>& inputs,
                                const std::vector<std::string>& outputs) {
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    return MalformedError("-", "only one input can come from standard input");
  }
  for (size_t i = 0; i < outputs.size(); ++i) {
    for (const std::string& input : inputs) {
      XNF_RETURN_IF_ERROR(CheckDistinct(outputs[i], input, true));
    }
    for (size_t j = 0; j < i; ++j) {
      XNF_RETURN_IF_ERROR(CheckDistinct(outputs[i], outputs[j], false));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit
