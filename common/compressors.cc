#include "common/compressors.h"

#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "absl/strings/match.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr std::array<std::pair<std::string_view, Compression>, 5> kSuffixes = {{
    {".gz", Compression::kGzip},
    {".xz", Compression::kXz},
    {".lzma", Compression::kLzma},
    {".bz2", Compression::kBzip2},
    {".zst", Compression::kZstd},
}};

// A proof is compressed while the solver waits, so gzip, xz and zstd run at their level 1.
constexpr int kLevel = 1;

// Calls a library until it has taken all bytes, and given back all that `then` asks for.
class StreamCompressor : public Compressor {
 public:
  bool Compress(std::string_view bytes, Then then, const Sink& sink) final {
    // The libraries count bytes in 32 bits.
    constexpr size_t kLargestChunk = size_t{1} << 30;
    for (; bytes.size() > kLargestChunk; bytes.remove_prefix(kLargestChunk)) {
      if (!Compress(bytes.substr(0, kLargestChunk), Then::kContinue, sink)) return false;
    }
    for (bool drained = then == Then::kContinue; !bytes.empty() || !drained;) {
      const std::optional<Progress> progress = Run(bytes, then, {block_.get(), kBlockSize});
      if (!progress) return false;
      bytes.remove_prefix(progress->consumed);
      sink({block_.get(), progress->produced});
      drained = then == Then::kContinue || progress->drained;
    }
    return true;
  }

 protected:
  struct Progress {
    size_t consumed;
    size_t produced;
    // The flush or the end is complete.
    bool drained;
  };

  // Absent on failure.
  virtual std::optional<Progress> Run(std::string_view from, Then then, std::span<char> to) = 0;

  template <typename Action>
  static Action Choose(Then then, Action to_continue, Action to_flush, Action to_end) {
    if (then == Then::kContinue) return to_continue;
    return then == Then::kFlush ? to_flush : to_end;
  }

 private:
  static constexpr size_t kBlockSize = size_t{1} << 16;

  std::unique_ptr<char[]> block_ = std::make_unique_for_overwrite<char[]>(kBlockSize);
};

class GzipCompressor final : public StreamCompressor {
 public:
  GzipCompressor() {
    constexpr int kGzipWrapper = 16;
    constexpr int kDefaultMemoryLevel = 8;
    if (deflateInit2(&stream_, kLevel, Z_DEFLATED, MAX_WBITS + kGzipWrapper, kDefaultMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipCompressor() override { deflateEnd(&stream_); }

 private:
  std::optional<Progress> Run(std::string_view from, Then then, std::span<char> to) override {
    stream_.next_in = reinterpret_cast<const Bytef*>(from.data());
    stream_.avail_in = static_cast<uInt>(from.size());
    stream_.next_out = reinterpret_cast<Bytef*>(to.data());
    stream_.avail_out = static_cast<uInt>(to.size());
    const int code = deflate(&stream_, Choose(then, Z_NO_FLUSH, Z_SYNC_FLUSH, Z_FINISH));
    if (code == Z_STREAM_ERROR) return std::nullopt;
    return Progress{from.size() - stream_.avail_in, to.size() - stream_.avail_out,
                    then == Then::kEnd ? code == Z_STREAM_END : stream_.avail_out > 0};
  }

  z_stream stream_{};
};

class XzCompressor final : public StreamCompressor {
 public:
  explicit XzCompressor(bool legacy_lzma) : can_flush_(!legacy_lzma) {
    lzma_options_lzma options;
    lzma_lzma_preset(&options, kLevel);
    const lzma_ret code = legacy_lzma ? lzma_alone_encoder(&stream_, &options)
                                      : lzma_easy_encoder(&stream_, kLevel, LZMA_CHECK_CRC64);
    if (code != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCompressor() override { lzma_end(&stream_); }

 private:
  std::optional<Progress> Run(std::string_view from, Then then, std::span<char> to) override {
    const lzma_action action =
        Choose(then, LZMA_RUN, can_flush_ ? LZMA_SYNC_FLUSH : LZMA_RUN, LZMA_FINISH);
    if (action == LZMA_RUN && from.empty()) return Progress{0, 0, true};
    stream_.next_in = reinterpret_cast<const uint8_t*>(from.data());
    stream_.avail_in = from.size();
    stream_.next_out = reinterpret_cast<uint8_t*>(to.data());
    stream_.avail_out = to.size();
    const lzma_ret code = lzma_code(&stream_, action);
    if (code != LZMA_OK && code != LZMA_STREAM_END) return std::nullopt;
    return Progress{from.size() - stream_.avail_in, to.size() - stream_.avail_out,
                    code == LZMA_STREAM_END};
  }

  bool can_flush_;
  lzma_stream stream_{};
};

class Bzip2Compressor final : public StreamCompressor {
 public:
  Bzip2Compressor() {
    // The default of the program bzip2, whose levels set the size of a block and hardly its speed.
    constexpr int kBzip2Level = 9;
    if (BZ2_bzCompressInit(&stream_, kBzip2Level, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Compressor() override { BZ2_bzCompressEnd(&stream_); }

 private:
  std::optional<Progress> Run(std::string_view from, Then then, std::span<char> to) override {
    stream_.next_in = const_cast<char*>(from.data());
    stream_.avail_in = static_cast<unsigned>(from.size());
    stream_.next_out = to.data();
    stream_.avail_out = static_cast<unsigned>(to.size());
    const int code = BZ2_bzCompress(&stream_, Choose(then, BZ_RUN, BZ_FLUSH, BZ_FINISH));
    if (code < 0) return std::nullopt;
    return Progress{from.size() - stream_.avail_in, to.size() - stream_.avail_out,
                    code == BZ_RUN_OK || code == BZ_STREAM_END};
  }

  bz_stream stream_{};
};

class ZstdCompressor final : public StreamCompressor {
 public:
  ZstdCompressor() : context_(ZSTD_createCCtx()) {
    // A proof repeats itself only at short range, so small tables lose about 2 % and stay in the
    // cache.
    constexpr int kWindowLog = 17;
    constexpr int kHashLog = 12;
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_, ZSTD_c_compressionLevel, kLevel);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_windowLog, kWindowLog);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_hashLog, kHashLog);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~ZstdCompressor() override { ZSTD_freeCCtx(context_); }

 private:
  // zstd sizes its tables at the first call, so they are small if that call ends the stream.
  std::optional<Progress> Run(std::string_view from, Then then, std::span<char> to) override {
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{to.data(), to.size(), 0};
    const size_t pending = ZSTD_compressStream2(
        context_, &out, &in, Choose(then, ZSTD_e_continue, ZSTD_e_flush, ZSTD_e_end));
    if (ZSTD_isError(pending) != 0) return std::nullopt;
    return Progress{in.pos, out.pos, pending == 0};
  }

  ZSTD_CCtx* context_;
};

}  // namespace

std::optional<Compression> CompressionNamedBy(std::string_view path) {
  for (const auto& [suffix, compression] : kSuffixes) {
    if (absl::EndsWithIgnoreCase(ToAbsl(path), ToAbsl(suffix))) return compression;
  }
  return std::nullopt;
}

std::string_view WithoutCompressionSuffix(std::string_view path) {
  return CompressionNamedBy(path) ? path.substr(0, path.rfind('.')) : path;
}

std::unique_ptr<Compressor> Compressor::Create(Compression compression) {
  switch (compression) {
    case Compression::kGzip:
      return std::make_unique<GzipCompressor>();
    case Compression::kXz:
    case Compression::kLzma:
      return std::make_unique<XzCompressor>(compression == Compression::kLzma);
    case Compression::kBzip2:
      return std::make_unique<Bzip2Compressor>();
    case Compression::kZstd:
      break;
  }
  return std::make_unique<ZstdCompressor>();
}

}  // namespace xnfkit
