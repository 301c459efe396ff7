#include "common/output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <new>
#include <optional>
#include <utility>

#include "common/staged_file.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

constexpr size_t kBufferSize = size_t{1} << 16;

bool NamesDescriptor(std::string_view path) {
  return path.starts_with("/dev/fd/") || path.starts_with("/dev/std") || path.starts_with("/proc/");
}

// Equal for two names of one file. Absent for terminals, sockets and devices such as /dev/null,
// which can serve several purposes at once.
std::optional<std::string> IdentityOf(const std::string& path, int standard_stream) {
  struct stat file {};
  if (path.empty()) return std::nullopt;
  if ((path == "-" ? fstat(standard_stream, &file) : stat(path.c_str(), &file)) != 0) {
    return ResolveLinks(path);
  }
  if (S_ISCHR(file.st_mode) || S_ISSOCK(file.st_mode)) return std::nullopt;
  return Concat(file.st_dev, ":", file.st_ino);
}

absl::Status CheckDistinct(const std::string& output, const std::string& other, bool is_input) {
  const std::optional<std::string> identity = IdentityOf(output, STDOUT_FILENO);
  const bool same = identity == IdentityOf(other, is_input ? STDIN_FILENO : STDOUT_FILENO);
  if (!(identity && same) && (is_input || output != "-" || other != "-")) return absl::OkStatus();
  return MalformedError(output,
                        is_input ? Concat("the output would overwrite the input ", Printable(other))
                                 : Concat("the same file as the other output ", Printable(other)));
}

std::optional<Compression> CompressionFor(std::string_view path, OutputOptions options) {
  const std::optional<Compression> named = CompressionNamedBy(path);
  return !named && options.compress ? Compression::kZstd : named;
}

// Whether streams may follow one another in a file. The program xz reads only one of lzma.
bool HasMembers(std::optional<Compression> compression) {
  return compression && compression != Compression::kLzma;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Output>> Output::Open(const std::string& path,
                                                     OutputOptions options) {
  const bool standard = path == "-" || path == "/dev/stdout";
  std::unique_ptr<Output> output(
      new Output(standard ? "<stdout>" : path, CompressionFor(path, options)));
  if (!standard) XNF_RETURN_IF_ERROR(output->OpenFile(options.atomic && !NamesDescriptor(path)));
  return output;
}

std::unique_ptr<Output> Output::ToString(std::string* bytes, OutputOptions options) {
  std::unique_ptr<Output> output(new Output("<memory>", CompressionFor("", options)));
  output->string_ = bytes;
  return output;
}

std::unique_ptr<Output> Output::ToDescriptor(Descriptor file, std::string name) {
  std::unique_ptr<Output> output(new Output(std::move(name), std::nullopt));
  output->file_ = std::move(file);
  return output;
}

Output::Output(std::string name, std::optional<Compression> compression)
    : name_(std::move(name)),
      compression_(compression),
      compressor_(compression ? Compressor::Create(*compression) : nullptr),
      buffer_(std::make_unique_for_overwrite<char[]>(kBufferSize)),
      cursor_(buffer_.get()),
      limit_(cursor_ + kBufferSize) {}

Output::~Output() = default;

absl::Status Output::OpenFile(bool atomic) {
  struct stat old {};
  // Pipes and devices have no older content to keep, and cannot be replaced.
  if (atomic && (stat(name_.c_str(), &old) != 0 || S_ISREG(old.st_mode))) {
    XNF_ASSIGN_OR_RETURN(staged_, StagedFile::Create(name_));
    file_ = staged_->TakeDescriptor();
  } else {
    XNF_ASSIGN_OR_RETURN(file_, OpenDescriptor(name_, O_WRONLY | O_CREAT | O_TRUNC));
  }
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
  DrainBuffer(Compressor::Then::kContinue);
  if (static_cast<size_t>(limit_ - cursor_) >= count) return;
  buffer_ = std::make_unique_for_overwrite<char[]>(count);
  cursor_ = buffer_.get();
  limit_ = cursor_ + count;
}

void Output::Flush() { DrainBuffer(Compressor::Then::kFlush); }

void Output::DrainBuffer(Compressor::Then then) {
  const std::string_view bytes(buffer_.get(), static_cast<size_t>(cursor_ - buffer_.get()));
  cursor_ = buffer_.get();
  if (!status_.ok() || closed_) return;
  is_in_member_ = then != Compressor::Then::kEnd;
  if (compressor_ == nullptr) {
    Store(bytes);
  } else if (!compressor_->Compress(bytes, then,
                                    [this](std::string_view block) { Store(block); })) {
    status_ = IoError(name_, "compress", ENOMEM);
    throw std::bad_alloc();
  }
}

std::unique_ptr<Output> Output::MakePart() const {
  std::unique_ptr<Output> part(
      new Output("<memory>", HasMembers(compression_) ? compression_ : std::nullopt));
  part->string_ = &part->part_;
  return part;
}

std::string Output::TakePart() {
  EndMember();
  return std::exchange(part_, {});
}

void Output::AppendPart(std::string_view part) {
  if (compression_ && !HasMembers(compression_)) return Write(part);
  EndMember();
  Store(part);
}

void Output::EndMember() {
  if (!is_in_member_ && cursor_ == buffer_.get()) return;
  DrainBuffer(Compressor::Then::kEnd);
  // zstd begins its next frame by itself.
  if (compression_ && compression_ != Compression::kZstd) {
    compressor_ = Compressor::Create(*compression_);
  }
}

void Output::Store(std::string_view bytes) {
  if (!status_.ok()) return;
  if (string_ != nullptr) {
    string_->append(bytes);
  } else {
    status_ = WriteAll(file_.is_open() ? file_.number() : STDOUT_FILENO, name_, bytes);
  }
  stored_bytes_ += bytes.size();
}

absl::Status Output::Close() {
  if (closed_) return status_;
  Write(trailer_);
  DrainBuffer(Compressor::Then::kEnd);
  closed_ = true;
  if (const int error = file_.Close(); error != 0) status_.Update(IoError(name_, "write", error));
  if (staged_ != nullptr && status_.ok()) status_ = staged_->Publish();
  staged_.reset();
  return status_;
}

absl::Status CopyStoredBytes(const std::string& path, Output& output) {
  Descriptor file;
  if (path != "-") {
    XNF_ASSIGN_OR_RETURN(file, OpenDescriptor(path, O_RDONLY));
  }
  while (output.status().ok()) {
    char* room = output.Reserve(kBufferSize);
    XNF_ASSIGN_OR_RETURN(const size_t count, ReadSome(file.is_open() ? file.number() : STDIN_FILENO,
                                                      path, room, kBufferSize));
    if (count == 0) break;
    output.Commit(room + count);
  }
  return output.status();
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
