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
        if (has_begun_ && !SkipPadding())
          return encoded_->status().ok() ? Result(0) : encoded_->status();
        StartMember();
        in_member_ = has_begun_ = true;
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
  enum class Outcome {
    kMore,
    kMemberEnded,
    kDamaged,
    kNeedsDictionary,
    kDamagedOrNeedsDictionary,
    kUnknownOption,
    kWindowTooLarge,
    kOutOfMemory
  };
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
    const auto refuse = [&](const char* cause) {
      return MalformedError(encoded_->name(), Concat("the ", format_, " stream ", cause));
    };
    switch (outcome) {
      case Outcome::kDamaged:
        return refuse("is damaged");
      case Outcome::kNeedsDictionary:
        return refuse("was made with a dictionary; unpack it first, with zstd -d -D DICTIONARY");
      case Outcome::kDamagedOrNeedsDictionary:
        return refuse("was made with a dictionary that it does not name, or is damaged");
      case Outcome::kUnknownOption:
        return refuse("uses a filter or an option that our library lacks; unpack it first");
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
  bool has_begun_ = false;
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
  XzDecompressor(bool legacy_lzma, std::unique_ptr<Input> encoded)
      : Decompressor(legacy_lzma ? "lzma" : "xz", std::move(encoded)), legacy_lzma_(legacy_lzma) {}
  ~XzDecompressor() override { lzma_end(&stream_); }

 private:
  void StartMember() override {
    constexpr uint64_t kMemoryLimit = (uint64_t{1} << kMaxWindowLog) + (1 << 20);
    const lzma_ret code = legacy_lzma_ ? lzma_alone_decoder(&stream_, kMemoryLimit)
                                       : lzma_auto_decoder(&stream_, kMemoryLimit, 0);
    if (code != LZMA_OK) throw std::bad_alloc();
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
    if (code == LZMA_OPTIONS_ERROR) outcome = Outcome::kUnknownOption;
    if (code == LZMA_MEMLIMIT_ERROR) outcome = Outcome::kWindowTooLarge;
    if (code == LZMA_MEM_ERROR) outcome = Outcome::kOutOfMemory;
    return {outcome, from.size() - stream_.avail_in, to.size() - stream_.avail_out};
  }

  bool legacy_lzma_;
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
  void StartMember() override { has_output_ = false; }

  Progress Run(std::string_view from, std::span<char> to) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{to.data(), to.size(), 0};
    const size_t result = ZSTD_decompressStream(context_, &out, &in);
    const ZSTD_ErrorCode code = ZSTD_getErrorCode(result);
    Outcome outcome = Outcome::kDamaged;
    if (code == ZSTD_error_no_error) outcome = result == 0 ? Outcome::kMemberEnded : Outcome::kMore;
    if (code == ZSTD_error_dictionary_wrong) outcome = Outcome::kNeedsDictionary;
    // A frame need not name its dictionary. Its first block then refers to bytes that are not
    // there.
    if ((code == ZSTD_error_corruption_detected || code == ZSTD_error_dictionary_corrupted) &&
        !has_output_) {
      outcome = Outcome::kDamagedOrNeedsDictionary;
    }
    has_output_ |= out.pos > 0;
    if (code == ZSTD_error_frameParameter_windowTooLarge) outcome = Outcome::kWindowTooLarge;
    if (code == ZSTD_error_memory_allocation) outcome = Outcome::kOutOfMemory;
    return {outcome, in.pos, out.pos};
  }

  ZSTD_DCtx* context_;
  bool has_output_ = false;
};

// Only comments can hold more than ASCII, so surrogate halves are passed on one by one.
class Utf16Decoder final : public ByteSource {
 public:
  Utf16Decoder(Encoding encoding, std::unique_ptr<Input> encoded)
      : high_byte_(encoding == Encoding::kUtf16Big ? 0 : 1),
        unmarked_(encoding == Encoding::kUtf16Unmarked),
        encoded_(std::move(encoded)) {}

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
      // Read as ASCII, an unmarked file starts with "c" and may be all comment up to a line end
      // that hides in another character here. Another formula could follow.
      if (unmarked_ && high != 0 && (IsLineEnd(high) || IsLineEnd(low))) {
        return MalformedError(
            encoded_->name(),
            "ambiguous: without a byte-order mark this may be UTF-16 or not; save it as UTF-8");
      }
      out = PutUtf8(high << CHAR_BIT | low, out);
    }
    encoded_->Skip(2 * count);
    return static_cast<size_t>(out - bytes);
  }

 private:
  static bool IsLineEnd(unsigned byte) { return byte == '\n' || byte == '\r'; }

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
  bool unmarked_;
  std::unique_ptr<Input> encoded_;
};

}  // namespace

std::unique_ptr<ByteSource> MakeDecoder(Encoding encoding, std::unique_ptr<Input> encoded) {
  switch (encoding) {
    case Encoding::kGzip:
      return std::make_unique<GzipDecompressor>(std::move(encoded));
    case Encoding::kXz:
    case Encoding::kLzma:
      return std::make_unique<XzDecompressor>(encoding == Encoding::kLzma, std::move(encoded));
    case Encoding::kBzip2:
      return std::make_unique<Bzip2Decompressor>(std::move(encoded));
    case Encoding::kZstd:
      return std::make_unique<ZstdDecompressor>(std::move(encoded));
    default:
      return std::make_unique<Utf16Decoder>(encoding, std::move(encoded));
  }
}

}  // namespace xnfkit
