#include "common/decoders.h"

#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <climits>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "common/text.h"

namespace xnfkit {
namespace {

using std::string_view_literals::operator""sv;

// The libraries count bytes in 32 bits.
constexpr size_t kLargestChunk = size_t{1} << 30;

// Runs a library's decompressor over one member after another.
class Decompressor : public ByteSource {
 public:
  Decompressor(std::string_view format, std::unique_ptr<Input> encoded)
      : format_(format), encoded_(std::move(encoded)) {}

  absl::StatusOr<size_t> Read(char* bytes, size_t capacity) final {
    while (true) {
      if (!in_member_) {
        if (!SkipPadding()) return encoded_->status().ok() ? Result(0) : encoded_->status();
        StartMember();
        in_member_ = true;
      }
      const std::string_view chunk = encoded_->Peek().substr(0, kLargestChunk);
      const Progress progress = Run(chunk, {bytes, std::min(capacity, kLargestChunk)});
      XNF_RETURN_IF_ERROR(StatusOf(progress.outcome));
      encoded_->Skip(progress.consumed);
      in_member_ = progress.outcome != Outcome::kMemberEnded;
      if (progress.produced > 0) return progress.produced;
      if (in_member_ && chunk.empty()) {
        XNF_RETURN_IF_ERROR(encoded_->status());
        return CutOffError(encoded_->name(), Concat("the ", format_, " stream is cut off"));
      }
    }
  }

 protected:
  enum class Outcome { kMore, kMemberEnded, kDamaged, kWindowTooLarge, kOutOfMemory };
  struct Progress {
    Outcome outcome;
    size_t consumed;
    size_t produced;
  };

  virtual void StartMember() = 0;
  virtual Progress Run(std::string_view from, std::span<char> to) = 0;

 private:
  using Result = absl::StatusOr<size_t>;

  // Zero bytes may follow a member. False at the end of the input.
  bool SkipPadding() {
    while (encoded_->Peek().starts_with('\0')) encoded_->Skip(1);
    return !encoded_->Peek().empty();
  }

  absl::Status StatusOf(Outcome outcome) const {
    switch (outcome) {
      case Outcome::kDamaged:
        return MalformedError(encoded_->name(), Concat("the ", format_, " stream is damaged"));
      case Outcome::kWindowTooLarge:
        return LimitError(encoded_->name(),
                          Concat("the ", format_, " stream needs a decompression window above the ",
                                 "limit of ", 1 << (kMaxWindowLog - 20), " MiB"));
      case Outcome::kOutOfMemory:
        throw std::bad_alloc();
      default:
        return absl::OkStatus();
    }
  }

  std::string_view format_;
  std::unique_ptr<Input> encoded_;
  bool in_member_ = false;
};

class GzipDecompressor final : public Decompressor {
 public:
  explicit GzipDecompressor(std::unique_ptr<Input> encoded)
      : Decompressor("gzip", std::move(encoded)) {
    constexpr int kGzipWrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

 private:
  void StartMember() override { inflateReset(&stream_); }

  Progress Run(std::string_view from, std::span<char> to) override {
    stream_.next_in = reinterpret_cast<const Bytef*>(from.data());
    stream_.avail_in = static_cast<uInt>(from.size());
    stream_.next_out = reinterpret_cast<Bytef*>(to.data());
    stream_.avail_out = static_cast<uInt>(to.size());
    const int code = inflate(&stream_, Z_NO_FLUSH);
    Outcome outcome = Outcome::kDamaged;
    if (code == Z_OK || code == Z_BUF_ERROR) outcome = Outcome::kMore;
    if (code == Z_STREAM_END) outcome = Outcome::kMemberEnded;
    if (code == Z_MEM_ERROR) outcome = Outcome::kOutOfMemory;
    return {outcome, from.size() - stream_.avail_in, to.size() - stream_.avail_out};
  }

  z_stream stream_{};
};

class XzDecompressor final : public Decompressor {
 public:
  explicit XzDecompressor(std::unique_ptr<Input> encoded)
      : Decompressor("xz", std::move(encoded)) {}
  ~XzDecompressor() override { lzma_end(&stream_); }

 private:
  void StartMember() override {
    constexpr uint64_t kMemoryLimit = (uint64_t{1} << kMaxWindowLog) + (1 << 20);
    if (lzma_auto_decoder(&stream_, kMemoryLimit, 0) != LZMA_OK) throw std::bad_alloc();
  }

  Progress Run(std::string_view from, std::span<char> to) override {
    stream_.next_in = reinterpret_cast<const uint8_t*>(from.data());
    stream_.avail_in = from.size();
    stream_.next_out = reinterpret_cast<uint8_t*>(to.data());
    stream_.avail_out = to.size();
    const lzma_ret code = lzma_code(&stream_, LZMA_RUN);
    Outcome outcome = Outcome::kDamaged;
    if (code == LZMA_OK || code == LZMA_BUF_ERROR) outcome = Outcome::kMore;
    if (code == LZMA_STREAM_END) outcome = Outcome::kMemberEnded;
    if (code == LZMA_MEMLIMIT_ERROR) outcome = Outcome::kWindowTooLarge;
    if (code == LZMA_MEM_ERROR) outcome = Outcome::kOutOfMemory;
    return {outcome, from.size() - stream_.avail_in, to.size() - stream_.avail_out};
  }

  lzma_stream stream_{};
};

class Bzip2Decompressor final : public Decompressor {
 public:
  explicit Bzip2Decompressor(std::unique_ptr<Input> encoded)
      : Decompressor("bzip2", std::move(encoded)) {}
  ~Bzip2Decompressor() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  void StartMember() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Progress Run(std::string_view from, std::span<char> to) override {
    stream_.next_in = const_cast<char*>(from.data());
    stream_.avail_in = static_cast<unsigned>(from.size());
    stream_.next_out = to.data();
    stream_.avail_out = static_cast<unsigned>(to.size());
    const int code = BZ2_bzDecompress(&stream_);
    Outcome outcome = Outcome::kDamaged;
    if (code == BZ_OK) outcome = Outcome::kMore;
    if (code == BZ_STREAM_END) outcome = Outcome::kMemberEnded;
    if (code == BZ_MEM_ERROR) outcome = Outcome::kOutOfMemory;
    return {outcome, from.size() - stream_.avail_in, to.size() - stream_.avail_out};
  }

  bz_stream stream_{};
};

class ZstdDecompressor final : public Decompressor {
 public:
  explicit ZstdDecompressor(std::unique_ptr<Input> encoded)
      : Decompressor("zstd", std::move(encoded)), context_(ZSTD_createDCtx()) {
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, kMaxWindowLog);
  }
  ~ZstdDecompressor() override { ZSTD_freeDCtx(context_); }

 private:
  void StartMember() override {}

  Progress Run(std::string_view from, std::span<char> to) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{to.data(), to.size(), 0};
    const size_t result = ZSTD_decompressStream(context_, &out, &in);
    const ZSTD_ErrorCode code = ZSTD_getErrorCode(result);
    Outcome outcome = Outcome::kDamaged;
    if (code == ZSTD_error_no_error) outcome = result == 0 ? Outcome::kMemberEnded : Outcome::kMore;
    if (code == ZSTD_error_frameParameter_windowTooLarge) outcome = Outcome::kWindowTooLarge;
    if (code == ZSTD_error_memory_allocation) outcome = Outcome::kOutOfMemory;
    return {outcome, in.pos, out.pos};
  }

  ZSTD_DCtx* context_;
};

// Only comments can hold more than ASCII, so surrogate halves are passed on one by one.
class Utf16Decoder final : public ByteSource {
 public:
  Utf16Decoder(bool big_endian, std::unique_ptr<Input> encoded)
      : high_byte_(big_endian ? 0 : 1), encoded_(std::move(encoded)) {}

  absl::StatusOr<size_t> Read(char* bytes, size_t capacity) override {
    const std::string_view units = encoded_->Peek(2);
    if (units.size() < 2) {
      XNF_RETURN_IF_ERROR(encoded_->status());
      if (units.empty()) return 0;
      return CutOffError(encoded_->name(), "the UTF-16 text ends in the middle of a character");
    }
    constexpr size_t kLongestSequence = 3;
    const size_t count = std::min(units.size() / 2, capacity / kLongestSequence);
    char* out = bytes;
    for (size_t i = 0; i < count; ++i) {
      const unsigned high = static_cast<uint8_t>(units[2 * i + high_byte_]);
      const unsigned low = static_cast<uint8_t>(units[2 * i + 1 - high_byte_]);
      out = PutUtf8(high << CHAR_BIT | low, out);
    }
    encoded_->Skip(2 * count);
    return static_cast<size_t>(out - bytes);
  }

 private:
  static char* PutUtf8(unsigned unit, char* out) {
    if (unit < 0x80) {
      *out++ = static_cast<char>(unit);
      return out;
    }
    if (unit < 0x800) {
      *out++ = static_cast<char>(0xc0 | unit >> 6);
    } else {
      *out++ = static_cast<char>(0xe0 | unit >> 12);
      *out++ = static_cast<char>(0x80 | (unit >> 6 & 0x3f));
    }
    *out++ = static_cast<char>(0x80 | (unit & 0x3f));
    return out;
  }

  size_t high_byte_;
  std::unique_ptr<Input> encoded_;
};

// Two ASCII characters, each followed by a zero byte. Binary proofs start with 'a' or 'd'.
bool IsUnmarkedUtf16(std::string_view start) {
  return start.size() >= 4 && start[0] > 0 && start[1] == 0 && start[2] > 0 && start[3] == 0 &&
         start[0] != 'a' && start[0] != 'd';
}

bool IsZstdSkippableFrame(std::string_view start) {
  return start.size() >= 4 && (start[0] & 0xf0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18";
}

}  // namespace

std::optional<Encoding> DetectEncoding(std::string_view start) {
  if (start.starts_with("\x1f\x8b")) return Encoding::kGzip;
  if (start.starts_with("\xfd\x37zXZ\0"sv) || start.starts_with("\x5d\0\0"sv)) return Encoding::kXz;
  if (start.starts_with("BZh")) return Encoding::kBzip2;
  if (start.starts_with("\x28\xb5\x2f\xfd") || IsZstdSkippableFrame(start)) return Encoding::kZstd;
  if (start.starts_with("\xff\xfe") || IsUnmarkedUtf16(start)) return Encoding::kUtf16Little;
  if (start.starts_with("\xfe\xff")) return Encoding::kUtf16Big;
  if (start.starts_with('\0') && IsUnmarkedUtf16(start.substr(1))) return Encoding::kUtf16Big;
  return std::nullopt;
}

std::optional<std::string_view> DetectForeignFile(std::string_view start) {
  if (start.starts_with("PK\3\4")) return "a zip archive; unpack it first";
  if (start.starts_with("7z\xbc\xaf")) return "a 7-Zip archive; unpack it first";
  if (start.starts_with("Rar!\x1a")) return "a RAR archive; unpack it first";
  if (start.starts_with("\x04\x22\x4d\x18")) return "an LZ4 stream; unpack it first";
  if (start.starts_with("\x1f\x9d")) return "a .Z file; unpack it first";
  if (start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv)) {
    return "UTF-32 text; save it as UTF-8";
  }
  return std::nullopt;
}

std::unique_ptr<ByteSource> MakeDecoder(Encoding encoding, std::unique_ptr<Input> encoded) {
  switch (encoding) {
    case Encoding::kGzip:
      return std::make_unique<GzipDecompressor>(std::move(encoded));
    case Encoding::kXz:
      return std::make_unique<XzDecompressor>(std::move(encoded));
    case Encoding::kBzip2:
      return std::make_unique<Bzip2Decompressor>(std::move(encoded));
    case Encoding::kZstd:
      return std::make_unique<ZstdDecompressor>(std::move(encoded));
    default:
      return std::make_unique<Utf16Decoder>(encoding == Encoding::kUtf16Big, std::move(encoded));
  }
}

}  // namespace xnfkit
