// The compressors behind an Output, and the file names that ask for them.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

namespace xnfkit {

enum class Compression { kGzip, kXz, kLzma, kBzip2, kZstd };

// By the suffix .gz, .xz, .lzma, .bz2 or .zst, in either case of letters.
std::optional<Compression> CompressionNamedBy(std::string_view path);
std::string_view WithoutCompressionSuffix(std::string_view path);

class Compressor {
 public:
  // What follows the bytes: more, more after all so far was handed over, or nothing.
  enum class Then { kContinue, kFlush, kEnd };
  using Sink = std::function<void(std::string_view)>;

  static std::unique_ptr<Compressor> Create(Compression compression);
  virtual ~Compressor() = default;

  // False if the library fails, which only a lack of memory makes it do. lzma and bzip2 may hold
  // bytes back even at kFlush.
  virtual bool Compress(std::string_view bytes, Then then, const Sink& sink) = 0;
};

}  // namespace xnfkit
