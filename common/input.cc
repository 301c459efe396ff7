#include "common/input.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "common/decoders.h"
#include "common/descriptor.h"
#include "common/signatures.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

constexpr size_t kReadSize = size_t{1} << 16;
// Decoders need room for at least a character.
constexpr size_t kSmallestRead = 16;
constexpr int kMaxLayers = 8;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

class FileSource final : public ByteSource {
 public:
  // Standard input if `file` is not open.
  FileSource(Descriptor file, std::string name) : file_(std::move(file)), name_(std::move(name)) {}

  int descriptor() const { return file_.is_open() ? file_.number() : STDIN_FILENO; }

  absl::StatusOr<size_t> Read(char* bytes, size_t capacity) override {
    return ReadSome(descriptor(), name_, bytes, capacity);
  }

 private:
  Descriptor file_;
  std::string name_;
};

class StringSource final : public ByteSource {
 public:
  explicit StringSource(std::string bytes) : bytes_(std::move(bytes)) {}

  absl::StatusOr<size_t> Read(char* bytes, size_t capacity) override {
    const size_t count = bytes_.copy(bytes, capacity, offset_);
    offset_ += count;
    return count;
  }

 private:
  std::string bytes_;
  size_t offset_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Input>> Input::Open(const std::string& path) {
  return OpenAs(path, path == "-" ? "<stdin>" : path);
}

absl::StatusOr<std::unique_ptr<Input>> Input::OpenAs(const std::string& path,
                                                     const std::string& name) {
  Descriptor descriptor;
  if (path != "-") {
    XNF_ASSIGN_OR_RETURN(descriptor, OpenDescriptor(path, O_RDONLY));
  }
  auto source = std::make_unique<FileSource>(std::move(descriptor), name);
  struct stat file {};
  if (fstat(source->descriptor(), &file) != 0) return IoError(name, "open", errno);
  if (S_ISDIR(file.st_mode)) return IoError(name, "read", EISDIR);
  const uint64_t size = S_ISREG(file.st_mode) ? static_cast<uint64_t>(file.st_size) : 0;
  return std::unique_ptr<Input>(new Input(name, std::move(source), size));
}

std::unique_ptr<Input> Input::FromBytes(std::string_view name, std::string bytes) {
  const uint64_t size = bytes.size();
  return std::unique_ptr<Input>(
      new Input(name, std::make_unique<StringSource>(std::move(bytes)), size));
}

Input::Input(std::string_view name, std::unique_ptr<ByteSource> source, uint64_t stored_size)
    : name_(Printable(name)), source_(std::move(source)), stored_size_(stored_size) {}

Input::~Input() = default;

uint64_t Input::stored_bytes_read() const {
  return lowest_layer_ != nullptr ? lowest_layer_->offset() : buffer_offset_ + end_;
}

void Input::Fill(size_t count) {
  // Not done by Open, which must not wait for the first bytes of a pipe.
  if (!has_decoders_) AddDecoders();
  ReadAtLeast(count);
}

void Input::ReadAtLeast(size_t count) {
  if (ended_ || end_ - begin_ >= count) return;
  const size_t unread = end_ - begin_;
  if (capacity_ < count + kSmallestRead) {
    capacity_ = count + kReadSize;
    auto larger = std::make_unique_for_overwrite<char[]>(capacity_);
    std::copy_n(buffer_.get() + begin_, unread, larger.get());
    buffer_ = std::move(larger);
  } else {
    std::memmove(buffer_.get(), buffer_.get() + begin_, unread);
  }
  buffer_offset_ += begin_;
  begin_ = 0;
  end_ = unread;
  while (end_ < count && !ended_) {
    const absl::StatusOr<size_t> added =
        StopRequested() ? StoppedError() : source_->Read(buffer_.get() + end_, capacity_ - end_);
    status_ = added.status();
    ended_ = added.value_or(0) == 0;
    end_ += added.value_or(0);
  }
}

void Input::AddDecoders() {
  has_decoders_ = true;
  for (int layers = 0; status_.ok(); ++layers) {
    ReadAtLeast(kSignatureLength);
    const std::string_view start(buffer_.get(), end_);
    const std::optional<Encoding> encoding = DetectEncoding(start);
    if (const auto description = DetectForeignFile(start)) {
      status_ = MalformedError(name_, Concat("this is ", *description));
    } else if (!encoding) {
      if (start.starts_with(kByteOrderMark)) Skip(kByteOrderMark.size());
      return;
    } else if (layers == kMaxLayers) {
      status_ = LimitError(name_, Concat("more layers of compression than the limit of ", layers));
    } else {
      source_ = MakeDecoder(*encoding, HandOverSource());
    }
  }
  ended_ = true;
  end_ = 0;
}

// Moves the source, with what was read from it, into an Input of its own.
std::unique_ptr<Input> Input::HandOverSource() {
  std::unique_ptr<Input> lower(new Input(name_, std::move(source_), stored_size_));
  lower->has_decoders_ = true;
  lower->buffer_ = std::move(buffer_);
  lower->capacity_ = std::exchange(capacity_, 0);
  lower->end_ = std::exchange(end_, 0);
  lower->ended_ = std::exchange(ended_, false);
  lower->status_ = std::exchange(status_, absl::OkStatus());
  if (lowest_layer_ == nullptr) lowest_layer_ = lower.get();
  return lower;
}

}  // namespace xnfkit
